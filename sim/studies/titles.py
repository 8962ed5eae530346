"""What people call a study's cases and policies. Their keys stay as they are in JSON and files."""

from collections.abc import Iterable, Mapping
from typing import Any

from ...policies.errors import capitalised
from ...scenarios.scenario import Scenario, variants_of
from ...scenarios.schema.calibration import title_from
from ...scenarios.schema.keys import BASE_CASE
from ...scenarios.schema.parameter_grid import shown

AS_IT_IS = "As it is"
_POLICIES = {
    "fcfs": "First come, first served",
    "fcfs-load": "First come, least loaded berth",
    "aloca-berco": "Earliest finish first (Aloca-Berço)",
    "shortest-first": "Shortest job first",
    "priority": "Highest priority first",
    "windows": "Keeping berth windows",
    "anneal": "Planning ahead by annealing",
    "exact": "Planning ahead exactly",
    "atp-lp": "Planning ahead by column generation",
    "jit-beam": "Planning ahead for agreed departures",
}
_STOWAGE = {f"rule-{number}": f"Stowage rule {number}" for number in range(1, 9)} | {
    "beam": "Stowage by beam search",
    "descent": "Stowage by local search",
    "grasp": "Stowage by GRASP",
    "ils": "Stowage by iterated local search",
    "anneal": "Stowage by annealing",
}
_NUMBERS = ("No", "One", "Two", "Three", "Four", "Five", "Six")
_NEED_NO_ARTICLE = {"a", "an", "the", "more", "some", "today's", *map(str.lower, _NUMBERS)}
_OWNED_SECTIONS = ("berths", "quays", "ships", "services", "cranes", "pools", "fairway", "yards", "stoppages")
_UNITS = {"_t_per_h": "t/h", "_t_per_day": "t a day", "_h": "h", "_m": "m", "_t": "t", "_kn": "knots", "_nm": "miles"}
_KEY_WORDS = {"interarrival": "time between arrivals", "cv": "variation in", "sd": "spread of", "count": "number"}
_STATISTICS = ("mean", "cv", "sd", "min", "max", "mode")
SCALES = {"traffic_scale": "traffic", "handling_scale": "handling time"}
_READ = {"berths", "quays", "what_if", "calibration", *SCALES}


def policy_title(name: str) -> str:
    return _POLICIES.get(name, name)


def stowage_title(name: str) -> str:
    return _STOWAGE.get(name) or capitalised(f"{name_in_words(name)} stowage")


def name_in_words(name: str) -> str:
    return " ".join(name.replace("-", " ").replace("_", " ").split()) or name


def quoted(title: str) -> str:
    return f"“{title}”"


def joined(items: list[str]) -> str:
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def in_sentence(title: str) -> str:
    """A title as it stands inside a sentence: "the third berth", "one more crane", "traffic +20%"."""
    first = next(iter(title.split()), "")
    if not first[:1].isalpha() or ":" in title or "," in title:
        return quoted(title)
    if len(first) == 1 and first.lower() != "a":
        return f"option {title}"
    words = title if first[1:] != first[1:].lower() else title[0].lower() + title[1:]
    is_action = first.endswith("ing") and title.split()[1:2] in (["for"], ["the"], ["a"])
    return words if first.lower() in _NEED_NO_ARTICLE or is_action or title.endswith("%") else f"the {words}"


def as_subject(title: str) -> str:
    """Before a verb in the singular, a title that may be a plural is quoted."""
    may_be_plural = any(word.endswith("s") and not word.endswith(("ss", "'s")) for word in title.split())
    return quoted(title) if may_be_plural else in_sentence(title)


def scale_title(key: str, scale: float) -> str:
    """Of `traffic_scale` or `handling_scale`: "Traffic +20%"."""
    if scale == 1:
        return f"Today's {SCALES[key]}"
    return capitalised(f"{SCALES[key]} {round(100 * (scale - 1), 4):+,g}%".replace("-", "−"))


def key_title(key: str) -> tuple[str, str]:
    """A dotted key in words, and its unit: "Mean handling of bulk" and "h"."""
    if key in SCALES:
        return capitalised(SCALES[key]), ""
    parts, owner, unit = [part.strip() for part in key.split(".")], "", ""
    if parts[0] in _OWNED_SECTIONS and parts[2:]:
        section, owner, *parts = parts
        if parts == ["count"] and section in ("berths", "quays"):
            return f"{section.capitalize()} at {name_in_words(owner)}", ""
    if parts[1:] and parts[-1] in _STATISTICS:
        parts.insert(0, parts.pop())
    words = []
    for part in parts:
        suffix = next((suffix for suffix in _UNITS if part.endswith(suffix) and not part.endswith("s_per_h")), "")
        unit = _UNITS[suffix] if suffix and parts[0] != "cv" else unit
        words.append(_KEY_WORDS.get(stem := part.removesuffix(suffix), name_in_words(stem)))
    what = capitalised(" ".join(words))
    return f"{what} of {name_in_words(owner)}" if owner else what, unit


def berths_title(group: str, more: int, is_only_group: bool, title: str | None = None) -> str:
    """`title` is the log's own words for the group, if they say more than its key."""
    count = _NUMBERS[abs(more)] if abs(more) < len(_NUMBERS) else str(abs(more))
    noun = "berth" if abs(more) == 1 else "berths"
    if not is_only_group and title and title != title_from(group):
        noun = f"{noun} at {title}"
    elif not is_only_group:
        is_adjective = group.isalpha() and not group.startswith("berth")
        noun = f"{group} {noun}" if is_adjective else f"{noun} at {name_in_words(group) if '_' in group else group}"
    return f"{count} more {noun}" if more > 0 else f"{count} {noun} fewer"


class Titles:
    """Of one study. `keys` is its scenario as plain data, and `cases` is as in its summary."""

    def __init__(self, keys: Mapping[str, Any], cases: Iterable[Mapping[str, Any]]) -> None:
        self._keys, self._cases = keys, {case["case"]: case for case in cases}
        self._fitted = (keys.get("calibration") or {}).get("groups", {})

    @classmethod
    def of(cls, scenario: Scenario) -> "Titles":
        cases = [
            {"case": name, "what_if": variant.what_if, "vary": variant.values}
            for name, variant in variants_of(scenario).items()
        ]
        return cls(scenario.model_dump(include=_READ, exclude_unset=True, exclude_none=True), cases)

    def group(self, name: str) -> str:
        """A calibrated group of berths goes by the log's words for it, and any other by the name that it was given."""
        return title_from(name, self._fitted[name].get("title")) if name in self._fitted else name

    def member(self, name: str) -> str:
        """A berth or a class of ship, which a calibration names after its group."""
        group = max((own for own in self._fitted if f"{name}-".startswith(f"{own}-")), key=len, default=None)
        if group is None or name == group:
            return self.group(name)
        rest = name_in_words(name.removeprefix(f"{group}-"))
        return f"{self.group(group)}, berth {rest}" if rest.isdigit() else f"{self.group(group)}, {rest}"

    def berths(self, group: str, more: int) -> str:
        """For a change in the number of a group's berths: "One more grain berth"."""
        is_only_group = len(self._keys.get("berths", ())) + len(self._keys.get("quays", ())) == 1
        return berths_title(group, more, is_only_group, self.group(group) if group in self._fitted else None)

    def what_if(self, name: str) -> str:
        """Its own title; else, for one that a calibration wrote, what it adds; else its name in words."""
        keys = self._keys.get("what_if", {}).get(name, {})
        if title := " ".join(str(keys.get("title") or "").split()):
            return capitalised(title)
        for group, fitted in self._fitted.items():
            if fitted.get("what_if") == name and (count := keys.get("berths", {}).get(group, {}).get("count")):
                return self.setting(f"berths.{group}.count", count)
        return capitalised(name_in_words(name))

    def setting(self, key: str, value: Any) -> str:
        """One value of a key of the grid."""
        is_number, section, *rest = type(value) in (int, float), *key.split(".")
        if key in SCALES and is_number:
            return scale_title(key, value)
        berths = self._keys.get("berths", {})
        if section == "berths" and rest[1:] == ["count"] and rest[0] in berths and is_number:
            if more := int(value) - berths[rest[0]].get("count", 1):
                return self.berths(rest[0], more)
            return f"Today's berths at {self.group(rest[0]) if rest[0] in self._fitted else name_in_words(rest[0])}"
        (what, unit), text = key_title(key), shown(value)
        if text in ("true", "false"):
            return f"{what.removesuffix(' enabled')} switched {'on' if text == 'true' else 'off'}"
        amount = f"{value:,.12g} {unit}".strip() if is_number else text.replace("=", " ").strip("{}[]")
        return f"{what} at {amount}"

    def settings(self, point: Mapping[str, Any]) -> list[str]:
        """Those of a point of the grid that are not the base case's."""
        base = self._cases.get(BASE_CASE, {}).get("vary", {})
        return [self.setting(key, value) for key, value in point.items() if key not in base or base[key] != value]

    def changes(self, case: str) -> list[str]:
        """All that sets a case apart from the base case."""
        own = self._cases[case]
        what_if = [] if own["what_if"] == BASE_CASE else [self.what_if(own["what_if"])]
        return what_if + self.settings(own["vary"])

    def scales(self) -> list[str]:
        """A base case whose traffic or handling is scaled is not the port as it is."""
        return [scale_title(key, self._keys[key]) for key in SCALES if self._keys.get(key, 1) != 1]

    def case(self, case: str) -> str:
        """For a table or a chart: "Third berth, traffic +20%"."""
        return self.together(self.changes(case) or [AS_IT_IS, *self.scales()])

    @staticmethod
    def together(titles: list[str]) -> str:
        return ", ".join([*titles[:1], *(title[0].lower() + title[1:] for title in titles[1:])])

    def with_case(self, case: str) -> str:
        """To open a sentence: "With the third berth and traffic +20%", or "As it is"."""
        changes = self.changes(case) or self.scales()
        return f"With {joined([in_sentence(title) for title in changes])}" if changes else AS_IT_IS

    def with_result(self, result: Mapping[str, Any]) -> str:
        """To open a sentence: "With the third berth, under “Shortest job first”"."""
        policies = [policy_title(result["policy"]), *map(stowage_title, filter(None, [result.get("stowage")]))]
        rules = joined([quoted(title) for title in policies])
        return (
            f"{self.with_case(result['case'])}, under {rules}"
            if self._cases.keys() - {BASE_CASE} or self.scales()
            else f"Under {rules}"
        )

    def listed(self, cases: Iterable[str], most: int = 4) -> str:
        names = [quoted(self.case(case)) for case in cases]
        return joined(names if len(names) <= most else [*names[:most], f"{len(names) - most:,} more"])
