"""The building blocks of the schema, and its errors in plain words."""

from collections.abc import Mapping
from numbers import Integral
from typing import Annotated, Any

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, ValidationError, model_validator

from ...policies.errors import listed, suggest
from ...policies.limits import MAX_DAYS, MAX_HOURS


def _whole(value: Any) -> Any:
    is_whole = isinstance(value, Integral) or (isinstance(value, float) and value.is_integer())
    return int(value) if is_whole and not isinstance(value, bool) else value


Number = Annotated[float, Field(strict=True, allow_inf_nan=False, ge=-1e12, le=1e12)]
NonNegative = Annotated[float, Field(strict=True, allow_inf_nan=False, ge=0, le=1e12)]
Positive = Annotated[float, Field(strict=True, allow_inf_nan=False, gt=0, le=1e12)]
Scale = Annotated[Number, Field(ge=0.001, le=1000)]
Hours = Annotated[float, Field(strict=True, allow_inf_nan=False, ge=0, le=MAX_HOURS)]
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
            for key in keys:
                if key not in cls.model_fields and key in _OF_WHAT_IFS and "what_if" in cls.model_fields:
                    raise ValueError(f"'{key}' belongs to a what-if. Write it as what_if.NAME.{key}.")
                if key not in cls.model_fields:
                    raise ValueError(f"unknown key '{key}'. {suggest(str(key), known)}")
        return keys


_NEEDS = {
    "int_type": "a whole number",
    "float_type": "a number, without quotes",
    "finite_number": "a finite number",
    "greater_than": "more than {gt:,.15g}",
    "greater_than_equal": "{ge:,.15g} or more",
    "less_than_equal": "at most {le:,.15g}",
    "string_type": "text in quotes",
    "list_type": "a list in square brackets",
    "too_short": "a list of at least {min_length}",
    "too_long": "a list of at most {max_length}",
    "dict_type": "a table of keys",
    "model_type": "a table of keys",
    "literal_error": "one of {expected}",
}


def explain(error: ValidationError) -> str:
    """Each fault as its dotted key and its cause."""
    faults = []
    for fault in error.errors()[:5]:
        place = "".join(f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in fault["loc"])
        if fault["type"] == "missing":
            cause = "is missing. Add this key."
        elif fault["type"] in _NEEDS:
            given = fault["input"]
            shown = f"[{listed(given, most=4)}]" if isinstance(given, list) else f"{given!r:.60}"
            cause = f"must be {_NEEDS[fault['type']].format(**fault.get('ctx', {}))}, not {shown}."
        else:
            cause = fault["msg"].removeprefix("Value error, ")
        faults.append(f"{place[1:]}: {cause}" if place else cause)
    return "\n  ".join(faults)


Days = Annotated[NonNegative, Field(le=MAX_DAYS)]
