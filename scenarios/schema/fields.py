"""The building blocks of the schema, and its faults as notices."""

from collections.abc import Mapping
from dataclasses import replace
from numbers import Integral
from typing import Annotated, Any

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, ValidationError, model_validator

from ...policies.errors import InputError, refusal, suggest
from ...policies.limits import MAX_DAYS, MAX_HOURS
from ...policies.notices import Notice, Place, at, blocking, setting, term


def _whole(value: Any) -> Any:
    is_whole = isinstance(value, Integral) or (isinstance(value, float) and value.is_integer())
    return int(value) if is_whole and not isinstance(value, bool) else value


Number = Annotated[float, Field(strict=True, allow_inf_nan=False, ge=-1e12, le=1e12)]
NonNegative = Annotated[float, Field(strict=True, allow_inf_nan=False, ge=0, le=1e12)]
Positive = Annotated[float, Field(strict=True, allow_inf_nan=False, gt=0, le=1e12)]
Scale = Annotated[Number, Field(ge=0.001, le=1000)]
Hours = Annotated[float, Field(strict=True, allow_inf_nan=False, ge=0, le=MAX_HOURS)]
Days = Annotated[NonNegative, Field(le=MAX_DAYS)]
Metres = Annotated[Number, Field(ge=-100, le=1000)]
HoursOfDay = Annotated[list[Annotated[Number, Field(ge=0, le=24)]], Field(min_length=2, max_length=2)]
Months = Annotated[list[NonNegative], Field(min_length=12, max_length=12)]
Whole = Annotated[int, Field(strict=True), BeforeValidator(_whole)]


_OF_WHAT_IFS = ("capital_cost", "life_years", "earliest_year", "requires", "excludes")


class Section(BaseModel):
    """A table of a scenario file. It is read-only, and refuses keys that it does not know."""

    model_config = ConfigDict(frozen=True, extra="forbid")

    @model_validator(mode="before")
    @classmethod
    def _refuse_unknown_keys(cls, keys: Any) -> Any:
        if isinstance(keys, Mapping):
            known = [*cls.model_fields, *_OF_WHAT_IFS * ("what_if" in cls.model_fields)]
            for key in (str(key) for key in keys if key not in cls.model_fields):
                if key in known:
                    raise refusal("key-of-a-what-if", Place(key=key), remedy=setting(f"what_if.NAME.{key}"), key=key)
                raise refusal("unknown-key", Place(key=key), hint=suggest(key, known))
        return keys


_MOST_FAULTS = 5
_NEEDS = {
    "int_type": "needs-whole-number",
    "float_type": "needs-number",
    "finite_number": "needs-finite-number",
    "greater_than": "needs-more-than",
    "greater_than_equal": "needs-at-least",
    "less_than_equal": "needs-at-most",
    "string_type": "needs-text",
    "list_type": "needs-list",
    "too_short": "needs-longer-list",
    "too_long": "needs-shorter-list",
    "dict_type": "needs-table",
    "model_type": "needs-table",
    "literal_error": "needs-one-of",
}
"""The term for what a value should have been, by pydantic's type of error."""


def explain(error: ValidationError, table: str = "") -> Notice:
    """The first few faults as one notice, whose places are those of the first. `table` is the key that holds them."""
    *faults, notice = (_fault(fault, table) for fault in error.errors()[:_MOST_FAULTS])
    for fault in reversed(faults):
        notice = replace(blocking("several-faults", first=replace(fault, places=()), rest=notice), places=fault.places)
    return notice


def _fault(fault: Mapping[str, Any], table: str) -> Notice:
    """A validator names a key from its own table on, and here that becomes the whole dotted key."""
    key = table + "".join(f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in fault["loc"])
    context, given = fault.get("ctx", {}), fault["input"]
    if isinstance(cause := context.get("error"), InputError):
        notice = cause.notice
        if notice.places and notice.places[0].key is not None:
            key, notice = f"{key}.{notice.places[0].key}", replace(notice, places=notice.places[1:])
    elif fault["type"] == "missing":
        notice = blocking("missing-key")
    elif fault["type"] in _NEEDS:
        shown = term("given-list", items=given) if isinstance(given, list) else f"{given!r:.60}"
        notice = blocking("invalid-key-value", need=term(_NEEDS[fault["type"]], **context), given=shown)
    else:
        notice = blocking("unreadable-key-value", cause=str(cause) if isinstance(cause, ValueError) else fault["msg"])
    return at(Place(key=key.lstrip(".")), notice) if key.lstrip(".") else notice
