"""The page's controls, as keys of a scenario."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count
from typing import Any

from ...policies.errors import refusal
from ...policies.notices import Term, term
from ...reports.wording.titles import Titles, policy_title, scale_title
from ...scenarios import Scenario
from ...scenarios.schema.calibration import CalibrationKeys
from ...scenarios.tables.formats.text import folded
from ...sim.agents.finding import BERTH
from .context import Context, Form
from .scenario_text import edited, loaded, loaded_unseen, with_what_if

_Keys = dict[tuple[str, ...], Any]


@dataclass(frozen=True)
class Change:
    port: _Keys
    """The what-if, with its title and cost. Empty if the port is as it was."""
    traffic_scale: float | None
    policy: str | None

    @classmethod
    def of(cls, scenario: Scenario, form: Form) -> "Change":
        keys: _Keys = {}
        titles = [*_berths(scenario, form, keys), *_handling(scenario, form, keys), *_closure(scenario, form, keys)]
        if keys:
            keys = {("title",): Titles.together(titles)} | keys
            if cost := form.number("cost", term("field-cost")):
                keys["yearly_cost",] = scenario.yearly_cost + cost
        growth, policy = form.number("traffic", term("field-traffic")), form.text("policy")
        if policy and policy not in BERTH.built_in:
            raise refusal("policy-not-on-page")
        scale = round(scenario.traffic_scale * (1 + growth / 100), 9) if growth else None
        return cls(keys, scale, policy if policy and policy != scenario.run.policies[0] else None)

    @property
    def is_empty(self) -> bool:
        return not (self.port or self.traffic_scale or self.policy)

    def alone(self, text: str, scenario: Scenario) -> str:
        """The scenario with this change as its only what-if. Other traffic holds for both sides, like with like."""
        keys: _Keys = {
            ("what_if",): None,
            ("vary",): None,
            ("run", "policies"): [scenario.run.policies[0], *filter(None, [self.policy])],
        }
        keys |= {("run", "stowage"): scenario.run.stowage[:1]} if scenario.run.stowage[1:] else {}
        if self.traffic_scale and not (self.port or self.policy):
            title = _traffic_title(scenario, self.traffic_scale)
            return with_what_if(
                edited(text, keys), "change", {("title",): title, ("traffic_scale",): self.traffic_scale}
            )
        keys |= {("traffic_scale",): self.traffic_scale} if self.traffic_scale else {}
        return with_what_if(edited(text, keys), "change", self.port) if self.port else edited(text, keys)

    def kept(self, text: str, scenario: Scenario) -> str:
        """The scenario with this change beside its other what-ifs, policies and levels of traffic."""
        keys: _Keys = {}
        if self.policy:
            keys["run", "policies"] = list(dict.fromkeys([*scenario.run.policies, self.policy]))
        if self.traffic_scale:
            levels = scenario.vary.get("traffic_scale", [scenario.traffic_scale])
            keys["vary", "traffic_scale"] = sorted({*levels, self.traffic_scale})
        text = edited(text, keys)
        if not self.port:
            return text
        spelt = self.port["title",].replace("+", "plus ").replace("−", "minus ")
        wish = "-".join(re.findall(r"\w+", folded(spelt)))[:50]
        names = (wish + f"-{number}" * (number > 1) for number in count(1))
        kept = with_what_if(text, name := next(name for name in names if name not in scenario.what_if), self.port)
        ports = {key: case.model_dump(exclude={"yearly_cost"}) for key, case in loaded_unseen(kept).cases().items()}
        if same := next((other for other in scenario.what_if if ports[other] == ports[name]), None):
            cost = self.port.get(("yearly_cost",))
            return text if cost is None else edited(text, {("what_if", same, "yearly_cost"): cost})
        return kept


def place_titles(scenario: Scenario) -> dict[str, str]:
    return {name: (scenario.calibration or CalibrationKeys()).title_of(name) for name in scenario.places}


def _traffic_title(scenario: Scenario, level: float) -> str:
    return scale_title("traffic_scale", level / scenario.traffic_scale)


def _berths(scenario: Scenario, form: Form, keys: _Keys) -> Iterator[Term]:
    for name, group in scenario.berths.items():
        if (wanted := form.number(f"berths:{name}", place_titles(scenario)[name], group.count)) != group.count:
            keys["berths", name, "count"] = wanted
            yield Titles.of(scenario).terms.berths(name, int(wanted) - group.count)
    for name, quay in scenario.quays.items():
        if (wanted := form.number(f"quay:{name}", name, quay.length_m)) != quay.length_m:
            keys["quays", name, "length_m"] = wanted
            is_longer, metres = wanted > quay.length_m, abs(wanted - quay.length_m)
            if len(scenario.quays) == 1:
                yield term("change-quay-longer" if is_longer else "change-quay-shorter", metres=metres)
            else:
                yield term(
                    "change-named-quay-longer" if is_longer else "change-named-quay-shorter", name=name, metres=metres
                )


def _handling(scenario: Scenario, form: Form, keys: _Keys) -> Iterator[Term]:
    if (faster := form.number("speed", term("field-speed"))) <= -100:
        raise refusal("speed-falls-too-far", term("field-speed"))
    if faster:
        keys["handling_scale",] = round(scenario.handling_scale / (1 + faster / 100), 6)
        yield term("change-handling-faster" if faster > 0 else "change-handling-slower", percent=abs(faster))


def _closure(scenario: Scenario, form: Form, keys: _Keys) -> Iterator[Term]:
    name, days = form.text("closed"), form.number("closed_days", term("field-days-closed"))
    if name in scenario.places and days:
        section = "berths" if name in scenario.berths else "quays"
        closures = scenario.to_dict()[section][name].get("closures", [])
        keys[section, name, "closures"] = [*closures, {"start_day": min(100, int(scenario.days // 4)), "days": days}]
        group = Titles.of(scenario).group(name)
        yield term(
            "change-port-closed" if len(scenario.places) == 1 else "change-berths-closed", group=group, days=days
        )


def kept_cases(scenario: Scenario) -> list[tuple[str, str]]:
    """Each as the name by which it can be dropped, and its title."""
    levels = [level for level in scenario.vary.get("traffic_scale", ()) if level != scenario.traffic_scale]
    return [
        *((f"what_if:{name}", Titles.of(scenario).what_if(name)) for name in scenario.what_if),
        *((f"policy:{name}", policy_title(name)) for name in scenario.run.policies[1:]),
        *((f"traffic:{level}", _traffic_title(scenario, level)) for level in levels),
    ]


def show_controls(context: Context) -> None:
    scenario = loaded(context.text("scenario"))
    policies = {name: policy_title(name) for name in (scenario.run.policies[0], *BERTH.built_in)}
    context.show(
        "controls.html", scenario=scenario, titles=place_titles(scenario), policies=policies, cases=kept_cases(scenario)
    )


def keep_case(context: Context) -> None:
    scenario = loaded(text := context.text("scenario"))
    loaded_unseen(text := Change.of(scenario, context.form("controls")).kept(text, scenario))
    context.save(data={"scenario": text})


def drop_case(context: Context) -> None:
    scenario, (kind, _, name) = loaded(text := context.text("scenario")), context.text("case").partition(":")
    levels = [level for level in scenario.vary.get("traffic_scale", ()) if str(level) != name]
    keys: dict[str, _Keys] = {
        "what_if": {("what_if", name): None},
        "policy": {("run", "policies"): [policy for policy in scenario.run.policies if policy != name]},
        "traffic": {("vary", "traffic_scale"): levels if levels != [scenario.traffic_scale] else None},
    }
    loaded_unseen(text := edited(text, keys.get(kind, {})))
    context.save(data={"scenario": text})
