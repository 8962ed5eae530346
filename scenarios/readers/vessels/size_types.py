"""A container's size and type from its code: ISO 6346 of 1995 (45G1) or 1984 (4510), or the trade's own (40HC)."""

import re
from functools import lru_cache
from typing import NamedTuple


class SizeType(NamedTuple):
    length_ft: int
    is_high_cube: bool
    is_refrigerated: bool


_LENGTHS_FT = {"2": 20, "4": 40, "L": 45, "9": 45}
_ISO = re.compile(r"[24L9][0-9CDEFLMNP](\d\d|[ABGHKNPRSTUVW][0-9A-Z])")
_HIGH, _COLD = {"HC", "HQ", "HW", "PW", "RH", "HR", "RQ"}, {"RF", "RE", "RT", "RC", "RH", "HR", "RQ"}
_WORDS = {"REEFER": "RF", "HIGHCUBE": "HC", "OPENTOP": "OT", "FLATRACK": "FR", "TANK": "TK"}
_PLAIN = {"", "DV", "DC", "DRY", "GP", "SD", "ST", "OT", "FR", "FL", "PF", "TK", "TN", "BK", "BU", "VH"}


@lru_cache(maxsize=1000)
def size_type(code: str) -> SizeType | None:
    """None for an unknown code. In ISO's codes 45 is a 40 ft high cube, so 45G1 is 40 ft long and 45HC is 45."""
    code = re.sub(r"(?<=\d\d)(FT|FEET)|[\s'’/-]", "", code.upper())
    feet, kind = code[:2], _WORDS.get(code[2:], code[2:])
    if feet in ("20", "40") and kind in _HIGH | _COLD | _PLAIN:
        return SizeType(int(feet), kind in _HIGH, kind in _COLD)
    if feet == "45" and kind in {"", *_HIGH - _COLD}:
        return SizeType(45, True, False)
    if _ISO.fullmatch(code):
        return SizeType(_LENGTHS_FT[code[0]], code[1] in "456EFNP", code[2] in "R3" or kind in _COLD)
    return None


def iso_code(code: str, size: SizeType) -> str:
    """The code itself if it is ISO's and says the same of the size, or else the usual one for such a box."""
    is_trade = code[2:] in _HIGH | _COLD | _PLAIN and code[:2] in ("20", "40", "45") and code not in ("45GP", "45RT")
    if _ISO.fullmatch(code) and not is_trade and (stated := size_type(code)) and stated[:2] == size[:2]:
        return code
    kind = {"OT": "U1", "FR": "P1", "FL": "P1", "PF": "P0", "TK": "T1", "TN": "T1"}.get(code[-2:].upper(), "G1")
    length = {20: "2", 40: "4", 45: "L"}[size.length_ft]
    is_refrigerated = size.is_refrigerated or (size_type(code) or size).is_refrigerated
    return f"{length}{5 if size.is_high_cube else 2}{'R1' if is_refrigerated else kind}"
