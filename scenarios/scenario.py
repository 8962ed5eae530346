"""The scenario: a port, its traffic, and the what-ifs to try on it."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cached_property, reduce
from typing import Any, NamedTuple, Self

from pydantic import ValidationError, model_validator

from ..policies.errors import InputError, refusal, within
from ..policies.notices import Place, setting, term
from .readers.named_files import with_tables_read
from .schema.consistency import check_closures, check_diversions, check_names, check_ports, check_sizes
from .schema.fields import explain
from .schema.investment import annuity, check_growth, check_options, options_of, port_changes, prerequisites
from .schema.keys import BASE_CASE, FORMAT, ScenarioKeys, utc_offset_of
from .schema.overlay import flattened, nested, overlaid
from .schema.parameter_grid import SHARED_KEYS, check_grid, name_of, points_of
from .schema.part_checks import check_parts, check_tide_dates
from .schema.time_zones import likely_offset_h
from .world.berth_windows.checks import check_windows
from .world.traffic.rotations import rotations_of


class Variant(NamedTuple):
    """A case, and how it came from the scenario."""

    scenario: Scenario
    what_if: str
    values: dict[str, Any]
    """Its point in the grid, if it has one."""


class Scenario(ScenarioKeys):
    """A validated scenario. Its keyword arguments are the keys of a scenario file.

    Raises `InputError`, with the dotted key and the cause, if it or one of its what-ifs is invalid.
    """

    def __init__(self, /, **keys: Any) -> None:
        written_in = keys.get("format", FORMAT)
        if isinstance(written_in, int) and written_in != FORMAT:
            raise refusal(
                "scenario-format",
                Place(key="format"),
                remedy=setting("format", FORMAT, in_scenario=True),
                known=FORMAT,
                given=written_in,
            )
        try:
            super().__init__(**with_tables_read(keys))
        except ValidationError as error:
            raise InputError(explain(error)) from None
        rotations_of(self)
        check_windows(self)
        self.cases()

    def to_dict(self) -> dict[str, Any]:
        """The keys that were given, as plain data. `Scenario(**keys)` makes the same scenario again."""
        return {"format": self.format, **self.model_dump(mode="json", exclude_unset=True, exclude_none=True)}

    def changed(self, changes: Mapping[str, Any]) -> Scenario:
        """A copy with `changes` laid over it, such as `{"berths.pier.count": 3}`."""
        return Scenario(**overlaid(self.to_dict(), nested(changes))) if changes else self

    def cases(self) -> dict[str, Scenario]:
        """The base case, each what-if and each point of the grid, as scenarios without any of these."""
        return {name: variant.scenario for name, variant in variants_of(self).items()}

    @cached_property
    def _expanded(self) -> dict[str, Variant]:
        base = {key: value for key, value in self.to_dict().items() if key not in ("what_if", "vary", "investment")}
        # Paired runs need the same period, even where a what-if brings another table.
        base["run"] = base.get("run", {}) | {"days": self.days} | ({"start": self.start} if self.start else {})
        variants = {}
        options = options_of(self.what_if)
        for what_if in (BASE_CASE, *options):
            built = [*prerequisites(options, what_if), what_if] if what_if in options else []
            steps = [port_changes(self.what_if[name]) for name in built]
            plain = self._case(Place(key=f"what_if.{what_if}"), base, *steps, self._yearly_cost(built))
            changes = {key: None for step in steps for key, _ in flattened(step)}
            variants[what_if] = Variant(plain, what_if, {})
            for point in points_of(self.vary, changes):
                name = name_of(point) if what_if == BASE_CASE else f"{what_if}, {name_of(point)}"
                case = self._case(
                    Place(key="vary", subject=term("grid-case", name=name)), plain.to_dict(), nested(point)
                )
                is_same = not variants[what_if].values and case.model_dump() == plain.model_dump()
                if not is_same and name in self.what_if:
                    raise refusal("what-if-named-as-grid-point", Place(key=f"what_if.{name}"))
                variants[what_if if is_same else name] = Variant(case, what_if, point)
        return _on_one_clock(variants)

    def _yearly_cost(self, built: list[str]) -> dict[str, float]:
        """Of these what-ifs together, with their capital spread over their lives. Empty if that is the last's own."""
        options = options_of({name: self.what_if[name] for name in built})
        if len(built) < 2 and not any(option.capital_cost for option in options.values()):
            return {}
        rate, cost = self.investment.discount_rate if self.investment else 0, self.yearly_cost
        for name, option in options.items():
            stated = self.what_if[name].get("yearly_cost", self.yearly_cost)
            if isinstance(stated, bool) or not isinstance(stated, int | float):
                return {"yearly_cost": stated}  # The case's own check names it.
            cost += stated - self.yearly_cost + annuity(option.capital_cost, rate, option.life_years)
        return {"yearly_cost": cost}

    def _case(self, place: Place, keys: Mapping[str, Any], *changes: Mapping[str, Any]) -> Scenario:
        with within(place):
            case = Scenario(**reduce(overlaid, changes, dict(keys)))
            if case.start != self.start:
                raise refusal("case-brings-dates", remedy=setting("run.start", f"{case.start:%Y-%m-%d}"))
        return case

    @model_validator(mode="after")
    def _what_ifs_keep_the_run(self) -> Self:
        check_grid(self.vary, self.what_if, {key: names for key, names in self if isinstance(names, dict)})
        if BASE_CASE in self.what_if:
            raise refusal("what-if-named-base", Place(key=f"what_if.{BASE_CASE}"))
        check_options(options_of(self.what_if), self.investment)
        if self.investment:
            check_growth(self.investment, self.classes)
        for name, changes in self.what_if.items():
            for key in changes.keys() & SHARED_KEYS:
                raise refusal("key-shared-by-all-cases", Place(key=f"what_if.{name}.{key}"), key=key)
        return self

    @model_validator(mode="after")
    def _parts_agree(self) -> Self:
        check_names(self)
        check_ports(self)
        check_sizes(self)
        check_closures(self)
        check_parts(self)
        check_diversions(self)
        check_tide_dates(self)
        if self.just_in_time.enabled and not any(ships.voyage and ships.notice_h for ships in self.ships.values()):
            raise refusal("none-can-slow-down", Place(key="just_in_time"))
        return self


def _on_one_clock(variants: dict[str, Variant]) -> dict[str, Variant]:
    """A case that brings a file from another time zone keeps the clock of the base case."""
    offsets_h = {name: utc_offset_of(variant.scenario) for name, variant in variants.items()}
    shared_h = likely_offset_h(offsets_h.values()) if offsets_h[BASE_CASE] is None else offsets_h[BASE_CASE]
    return {
        name: variant._replace(scenario=variant.scenario.changed({"run.utc_offset_h": shared_h}))
        if offsets_h[name] not in (None, shared_h)
        else variant
        for name, variant in variants.items()
    }


def variants_of(scenario: Scenario) -> dict[str, Variant]:
    """Each case, with the what-if and the point of the grid that it came from."""
    if scenario.what_if or scenario.vary:
        return scenario._expanded  # noqa: SLF001
    return {BASE_CASE: Variant(scenario, BASE_CASE, {})}
