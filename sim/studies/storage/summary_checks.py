"""Whether a saved summary has all its parts, of the right types, and agrees with itself."""

from collections.abc import Mapping
from typing import Annotated, Any

from pydantic import BaseModel, ConfigDict, Field, ValidationError

from ....policies.errors import InputError, listed
from ....scenarios.scenario import Scenario
from ....scenarios.schema.fields import explain

_Days = Annotated[float, Field(gt=0)]


class _Part(BaseModel):
    """Keys that are not named here are let through, since a later version may add some."""

    model_config = ConfigDict(strict=True, allow_inf_nan=False)


class _Estimate(_Part):
    mean: float | None
    low: float | None
    high: float | None


class _Result(_Part):
    case: str
    policy: str
    stowage: str | None = None
    replications: Annotated[int, Field(ge=1)]
    kpis: Annotated[dict[str, _Estimate], Field(min_length=1)]


class _Case(_Part):
    case: str
    load: float
    overloaded: bool
    what_if: str
    vary: dict[str, Any]
    traffic_scale: float
    yearly_cost: float


class _Precision(_Part):
    asked: str
    reached: bool


class _Observed(_Part):
    calls: int
    berths: int
    rows_left_out: int
    mean_wait_h: float


class _Summary(_Part):
    format: int
    version: str
    seed: int
    results: Annotated[list[_Result], Field(min_length=1)]
    warnings: list[str]
    cases: list[_Case]
    days: _Days
    traced_days: _Days
    identity: dict[str, str]
    scenario: dict[str, Any]
    question: str = ""
    reading: Annotated[list[str], Field(default_factory=list)]
    precision: _Precision | None = None
    observed: Annotated[dict[str, float], Field(default_factory=dict)]


def checked_scenario(summary: Mapping[str, Any]) -> Scenario:
    """The summary's scenario. Raises `InputError`, with the key and the cause, if any part is damaged."""
    try:
        saved = _Summary.model_validate(summary)
    except ValidationError as error:
        raise InputError(_cause(error)) from None
    try:
        if "observed" in summary:
            _Observed.model_validate(summary["observed"])
    except ValidationError as error:
        raise InputError(f"observed.{_cause(error)}") from None
    try:
        scenario = Scenario(**saved.scenario)
    except (InputError, TypeError) as error:
        raise InputError(f"its scenario is damaged: {error}") from None
    cases = list(scenario.cases())
    for key, own, expected in (
        ("seed", [saved.seed], [scenario.run.seed]),
        ("days", [saved.days], [scenario.days]),
        ("cases", [case.case for case in saved.cases], cases),
        ("results' cases", list(dict.fromkeys(result.case for result in saved.results)), cases),
        ("replications", sorted({result.replications for result in saved.results}), [scenario.run.replications]),
    ):
        if own != expected:
            raise InputError(
                f"it gives {listed(own) or 'none'} for the {key}, and its scenario has {listed(expected)}."
            )
    for case in (case for case in saved.cases if case.what_if not in cases):
        raise InputError(f"cases: '{case.case}' comes from the what-if '{case.what_if}', which its scenario lacks.")
    return scenario


def _cause(error: ValidationError) -> str:
    return explain(error).partition("\n")[0].removesuffix(" Add this key.").removesuffix(".") + "."
