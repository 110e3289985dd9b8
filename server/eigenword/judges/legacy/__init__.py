"""Parts that earlier releases wrote, upgraded to their current versions as they are read.

What those releases had in their code is written down here, and never changes. Only `current_part` imports this.
"""

import numpy as np

from eigenword.judges.legacy import calibrators
from eigenword.pack import Pack, Part


def _cohorts_2(pack: Pack, name: str, part: Part) -> Part:
    """Version 2 only added slips."""
    return Part(2, part.arrays, part.settings)


def _cohorts_3(pack: Pack, name: str, part: Part) -> Part:
    """Unless the part says, no word is known to be written in lower case."""
    return Part(3, {"is_lower_case": np.zeros(len(part.arrays["counts"]), np.uint8), **part.arrays}, part.settings)


def _net_2(pack: Pack, name: str, part: Part) -> Part:
    return Part(2, part.arrays, {"empty_gaps": 0.03, **part.settings})


_OF_CALIBRATORS = (calibrators.with_names, calibrators.with_gates)
_UPGRADES = {
    "cohorts": (_cohorts_2, _cohorts_3),
    "net": (_net_2,),
    "combined": _OF_CALIBRATORS,
    "deep": _OF_CALIBRATORS,
    "deep_with_edits": _OF_CALIBRATORS,
}
"""For each part, in order: the first takes version 1 to version 2."""


def upgraded(pack: Pack, name: str, part: Part) -> Part:
    for upgrade in _UPGRADES[name][part.version - 1 :]:
        part = upgrade(pack, name, part)
    return part
