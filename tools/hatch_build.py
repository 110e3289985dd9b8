"""Makes a wheel need the extra `fast`, if it is built on a system that onnxruntime has wheels for.

An environment marker cannot tell musl from glibc, nor an old glibc or macOS from a new one, and there a plain
dependency would make `pip install` fail. The wheel is tagged for this kind of system, so that it goes to no other.
With HATCH_BUILD_NO_HOOKS=1 the wheel is for any system, and leaves the extra to whoever installs it.
"""

from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface
from packaging.requirements import Requirement
from packaging.tags import sys_tags

PLATFORMS = ("manylinux_2_28_x86_64", "manylinux_2_28_aarch64", "macosx_14_0_arm64", "win_amd64", "win_arm64")


class RuntimeHook(BuildHookInterface):  # type: ignore[type-arg]  # its parameters differ between releases
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        requirements = self.metadata.core.optional_dependencies["fast"]
        markers = [Requirement(each).marker for each in requirements]
        # A build of Python without the GIL has an ABI of its own, which ends in "t".
        ours = (tag for tag in sys_tags() if tag.abi.startswith("cp") and not tag.abi.endswith("t"))
        platform = next((tag.platform for tag in ours if tag.platform in PLATFORMS), None)
        if platform and all(marker is None or marker.evaluate() for marker in markers):
            build_data["dependencies"] += requirements
            build_data["tag"] = f"py3-none-{platform}"
