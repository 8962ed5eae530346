"""Whether a saved summary has all its parts, of the right types, and agrees with itself."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Annotated, Any, Literal, Self

from pydantic import BaseModel, ConfigDict, Field, ValidationError, model_validator

from ....policies.errors import InputError, refusal
from ....policies.notices import Notice, Place, Severity, as_given, blocking
from ....policies.plain_data import notice_from_json
from ....scenarios.scenario import Scenario
from ....scenarios.schema.fields import explain

_Days = Annotated[float, Field(gt=0)]
_CodePath = Annotated[str, Field(pattern=r"^code/[0-9a-f]+(/\.*[^./\x00][^/\x00]*)+$")]
"""It cannot lead out of the folder."""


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


class _Notice(_Part):
    text: str
    severity: Literal["note", "doubt", "blocking"]


class _Recipe(_Part):
    label: str
    name: str | None
    file: _CodePath | None = None
    digests: dict[_CodePath, str] | None = None

    @model_validator(mode="after")
    def _files_lie_together(self) -> Self:
        for path in self.digests or ():
            if not path.startswith(f"{(self.file or '').rpartition('/')[0]}/") or "\\" in path:
                raise refusal("saved-code-elsewhere", file=path)
        return self


class _Provenance(_Part):
    versions: dict[str, str]
    policies: list[_Recipe]
    stowage: list[_Recipe]
    parts: list[_Recipe]


class _Summary(_Part):
    format: int
    version: str
    seed: int
    results: Annotated[list[_Result], Field(min_length=1)]
    warnings: list[str]
    notices: list[_Notice] | None = None
    cases: list[_Case]
    days: _Days
    traced_days: _Days
    identity: dict[str, str]
    scenario: dict[str, Any]
    question: str = ""
    reading: Annotated[list[str], Field(default_factory=list)]
    precision: _Precision | None = None
    provenance: _Provenance | None = None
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
        raise InputError(_cause(error, "observed")) from None
    try:
        scenario = Scenario(**saved.scenario)
    except (InputError, TypeError) as error:
        cause = error.notice if isinstance(error, InputError) else str(error)
        raise refusal("damaged-saved-scenario", cause=cause) from None
    cases = list(scenario.cases())
    for key, given, expected in (
        ("seed", [saved.seed], [scenario.run.seed]),
        ("days", [saved.days], [scenario.days]),
        ("cases", [case.case for case in saved.cases], cases),
        ("results.case", list(dict.fromkeys(result.case for result in saved.results)), cases),
        (
            "results.replications",
            sorted({result.replications for result in saved.results}),
            [scenario.run.replications],
        ),
    ):
        if given != expected:
            raise refusal("summary-contradicts-scenario", Place(key=key), given=given or "–", expected=expected)
    for case in (case for case in saved.cases if case.what_if not in cases):
        raise refusal("summary-has-unknown-what-if", Place(key="cases"), case=case.case, what_if=case.what_if)
    return scenario


def saved_notices(summary: Mapping[str, Any]) -> list[Notice]:
    """Of a checked summary. Those of 0.3 and before have only `warnings`."""
    if summary.get("notices") is None:
        return [as_given(text) for text in summary["warnings"]]
    return [_revived(saved) for saved in summary["notices"]]


def _revived(saved: Mapping[str, Any]) -> Notice:
    """One whose data this version cannot word still has its text."""
    try:
        notice = notice_from_json(saved)
        str(notice)
    except (ArithmeticError, AttributeError, LookupError, TypeError, ValueError):
        return as_given(saved["text"], Severity(saved["severity"]))
    return notice


def _cause(error: ValidationError, table: str = "") -> Notice:
    """The first fault. Nobody is asked to add a key to a summary."""
    fault = explain(error, table)
    first = fault.values["first"] if fault.code == "several-faults" else fault
    return replace(blocking("summary-lacks-key") if first.code == "missing-key" else first, places=fault.places)
