"""The page's controls, as keys of a scenario."""

import re
from dataclasses import dataclass
from itertools import count
from typing import Any

from ...policies.errors import InputError, counted
from ...scenarios import Scenario
from ...scenarios.schema.calibration import CalibrationKeys
from ...scenarios.tables.formats.text import folded
from ...sim.agents.finding import BERTH
from ...sim.studies.titles import Titles, policy_title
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
        words = [*_berths(scenario, form, keys), *_handling(scenario, form, keys), *_closure(scenario, form, keys)]
        if keys:
            title = ", ".join([words[0], *(own[0].lower() + own[1:] for own in words[1:])])
            keys = {("title",): title} | keys
            if cost := form.number("cost", "The cost a year"):
                keys["yearly_cost",] = scenario.yearly_cost + cost
        growth, policy = form.number("traffic", "Traffic"), form.text("policy")
        if policy and policy not in BERTH.built_in:
            raise InputError("The page offers only the built-in policies.")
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
            title = f"Traffic {self.traffic_scale / scenario.traffic_scale - 1:+.0%}".replace("-", "−")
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
        wish = "-".join(re.findall(r"\w+", folded(self.port["title",].replace("+", "plus ").replace("−", "minus "))))[
            :50
        ]
        names = (wish + f"-{number}" * (number > 1) for number in count(1))
        kept = with_what_if(text, name := next(name for name in names if name not in scenario.what_if), self.port)
        ports = {own: case.model_dump(exclude={"yearly_cost"}) for own, case in loaded_unseen(kept).cases().items()}
        if same := next((other for other in scenario.what_if if ports[other] == ports[name]), None):
            cost = self.port.get(("yearly_cost",))
            return text if cost is None else edited(text, {("what_if", same, "yearly_cost"): cost})
        return kept


def place_titles(scenario: Scenario) -> dict[str, str]:
    return {name: (scenario.calibration or CalibrationKeys()).title_of(name) for name in scenario.places}


def _berths(scenario: Scenario, form: Form, keys: _Keys) -> list[str]:
    words = []
    for name, group in scenario.berths.items():
        if (wanted := form.number(f"berths:{name}", place_titles(scenario)[name], group.count)) != group.count:
            keys["berths", name, "count"] = wanted
            words.append(Titles.of(scenario).berths(name, int(wanted) - group.count))
    for name, quay in scenario.quays.items():
        if (wanted := form.number(f"quay:{name}", name, quay.length_m)) != quay.length_m:
            keys["quays", name, "length_m"] = wanted
            which = "Quay" if len(scenario.quays) == 1 else f"Quay {name}"
            words.append(
                f"{which} {abs(wanted - quay.length_m):g} m {'longer' if wanted > quay.length_m else 'shorter'}"
            )
    return words


def _handling(scenario: Scenario, form: Form, keys: _Keys) -> list[str]:
    if not (faster := form.number("speed", "Handling speed")):
        return []
    if faster <= -100:
        raise InputError("Handling speed: cannot fall by 100% or more.")
    keys["handling_scale",] = round(scenario.handling_scale / (1 + faster / 100), 6)
    return [f"Handling {abs(faster):g}% {'faster' if faster > 0 else 'slower'}"]


def _closure(scenario: Scenario, form: Form, keys: _Keys) -> list[str]:
    name, days = form.text("closed"), form.number("closed_days", "Days closed")
    if name not in scenario.places or not days:
        return []
    section = "berths" if name in scenario.berths else "quays"
    closures = scenario.to_dict()[section][name].get("closures", [])
    keys[section, name, "closures"] = [*closures, {"start_day": min(100, int(scenario.days // 4)), "days": days}]
    return [
        f"{'Closed' if len(scenario.places) == 1 else f'Berths at {Titles.of(scenario).group(name)} closed'} for "
        f"{counted(days, 'day')}"
    ]


def kept_cases(scenario: Scenario) -> list[tuple[str, str]]:
    """Each as the name by which it can be dropped, and its title."""
    levels = [own for own in scenario.vary.get("traffic_scale", ()) if own != scenario.traffic_scale]
    return [
        *((f"what_if:{name}", Titles.of(scenario).what_if(name)) for name in scenario.what_if),
        *((f"policy:{name}", policy_title(name)) for name in scenario.run.policies[1:]),
        *((f"traffic:{own}", f"Traffic {own / scenario.traffic_scale - 1:+.0%}".replace("-", "−")) for own in levels),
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
    levels = [own for own in scenario.vary.get("traffic_scale", ()) if str(own) != name]
    keys: dict[str, _Keys] = {
        "what_if": {("what_if", name): None},
        "policy": {("run", "policies"): [own for own in scenario.run.policies if own != name]},
        "traffic": {("vary", "traffic_scale"): levels if levels != [scenario.traffic_scale] else None},
    }
    loaded_unseen(text := edited(text, keys.get(kind, {})))
    context.save(data={"scenario": text})
