"""The one place that imports onnxruntime."""

import os
import sys
from collections.abc import Sequence
from functools import cache
from importlib.util import find_spec
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:  # a run that finds all in the cache never loads numpy
    from eigenword.arrays import Array

SWITCH = "EIGENWORD_ARITHMETIC"
"""Set to `numpy`, it leaves the runtime unused."""
_FATAL_ONLY = 4


def is_wanted() -> bool:
    return os.environ.get(SWITCH) != "numpy" and find_spec("onnxruntime") is not None


def is_usable() -> bool:
    return is_wanted() and _runtime() is not None


@cache
def _runtime() -> Any:
    # Its official builds report to Microsoft unless this is set before they load.
    os.environ["ORT_DISABLE_TELEMETRY"] = "1"
    is_ours = "onnxruntime" not in sys.modules
    try:
        import onnxruntime
    except (ImportError, OSError):  # such as Windows without the Visual C++ libraries
        return None
    if is_ours:
        onnxruntime.disable_telemetry_events()
        onnxruntime.set_default_logger_severity(_FATAL_ONLY)
    return onnxruntime


class Session:
    """A graph that is ready to run. It starts no thread, so it outlives a fork, and many threads may call it."""

    def __init__(self, model: bytes) -> None:
        runtime = _runtime()
        options = runtime.SessionOptions()
        options.intra_op_num_threads = options.inter_op_num_threads = 1
        options.log_severity_level = _FATAL_ONLY
        # The graphs are written as they are to run, and each call has another shape.
        options.graph_optimization_level = runtime.GraphOptimizationLevel.ORT_DISABLE_ALL
        options.enable_mem_pattern = False
        self._session = runtime.InferenceSession(model, options, ["CPUExecutionProvider"], enable_fallback=False)
        self._session._model_bytes = None  # kept only for a change of providers, at the cost of a second copy
        self._inputs = [each.name for each in self._session.get_inputs()]
        self._outputs = [each.name for each in self._session.get_outputs()]

    def __call__(self, *inputs: "Array") -> Sequence["Array"]:
        outputs: list[Array] = self._session.run(self._outputs, dict(zip(self._inputs, inputs, strict=True)))
        return outputs
