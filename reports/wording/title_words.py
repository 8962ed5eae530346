"""The words of which titles are made. Keys and policies' names stay as they are in JSON and files."""

from collections.abc import Iterable
from typing import Any

from ...policies.notices import Term
from .marks import N_
from .translation import _, ngettext, translate

AS_IT_IS = N_("As it is")
SCALES = {"traffic_scale": N_("traffic"), "handling_scale": N_("handling time")}
_POLICIES = {
    "fcfs": N_("First come, first served"),
    "fcfs-load": N_("First come, least loaded berth"),
    "aloca-berco": N_("Earliest finish first (Aloca-Berço)"),
    "shortest-first": N_("Shortest job first"),
    "priority": N_("Highest priority first"),
    "windows": N_("Keeping berth windows"),
    "anneal": N_("Planning ahead by annealing"),
    "exact": N_("Planning ahead exactly"),
    "atp-lp": N_("Planning ahead by column generation"),
    "jit-beam": N_("Planning ahead for agreed departures"),
}
_STOWAGE_RULES = {f"rule-{number}": number for number in range(1, 9)}
_STOWAGE = {
    "beam": N_("Stowage by beam search"),
    "descent": N_("Stowage by local search"),
    "grasp": N_("Stowage by GRASP"),
    "ils": N_("Stowage by iterated local search"),
    "anneal": N_("Stowage by annealing"),
}
_NUMBERS = {1: N_("One"), 2: N_("Two"), 3: N_("Three"), 4: N_("Four"), 5: N_("Five"), 6: N_("Six")}
_OWNED_SECTIONS = ("berths", "quays", "ships", "services", "cranes", "pools", "fairway", "yards", "stoppages")
_UNITS = {
    "_t_per_h": "t/h",
    "_t_per_day": N_("t a day"),
    "_h": "h",
    "_m": "m",
    "_t": "t",
    "_kn": N_("knots"),
    "_nm": N_("miles"),
}
_KEY_WORDS = {
    "interarrival": N_("time between arrivals"),
    "cv": N_("variation in"),
    "sd": N_("spread of"),
    "count": N_("number"),
}
_STATISTICS = ("mean", "cv", "sd", "min", "max", "mode")


def _as_title(words: str) -> str:
    return words[:1].upper() + words[1:]


def name_in_words(name: str) -> str:
    return " ".join(name.replace("-", " ").replace("_", " ").split()) or name


def quoted(title: str) -> str:
    return _("“{title}”", title=title)


def joined(items: Iterable[str]) -> str:
    """All of them, with "and" before the last."""
    *rest, last = list(items) or [""]
    return _("{items} and {last}", items=", ".join(rest), last=last) if rest else last


def together(titles: Iterable[object]) -> str:
    """Several changes as one title: "Third berth, traffic +20%"."""
    words = list(map(str, titles))
    return ", ".join([*words[:1], *(title[0].lower() + title[1:] for title in words[1:])])


def as_phrase(change: Term) -> str:
    """A change inside a sentence, in the singular: "the option “Faster”", "one more berth", "traffic +20%"."""
    title = str(change)
    if change.code == "what-if-title":
        return _("the option “{title}”", title=title)
    if change.code == "setting-title":
        return _("the setting “{title}”", title=title)
    return title[0].lower() + title[1:]


def policy_title(name: str) -> str:
    return translate(_POLICIES[name]) if name in _POLICIES else name


def stowage_title(name: str) -> str:
    if name in _STOWAGE_RULES:
        return _("Stowage rule {number}", number=_STOWAGE_RULES[name])
    return translate(_STOWAGE[name]) if name in _STOWAGE else _as_title(_("{name} stowage", name=name_in_words(name)))


def what_if_title(name: str, title: str | None) -> str:
    return _as_title(title or name_in_words(name))


def scale_title(key: str, scale: float) -> str:
    """Of `traffic_scale` or `handling_scale`: "Traffic +20%"."""
    change = f"{round(100 * (scale - 1), 4):+,g}%".replace("-", "−")
    if key == "traffic_scale":
        return _("Today's traffic") if scale == 1 else _("Traffic {change}", change=change)
    return _("Today's handling time") if scale == 1 else _("Handling time {change}", change=change)


def key_title(key: str) -> tuple[str, str]:
    """A dotted key in words, and its unit: "Mean handling of bulk" and "h"."""
    if key in SCALES:
        return _as_title(translate(SCALES[key])), ""
    parts, owner, unit = [part.strip() for part in key.split(".")], "", ""
    if parts[0] in _OWNED_SECTIONS and parts[2:]:
        section, owner, *parts = parts
        owner = name_in_words(owner)
        if parts == ["count"] and section in ("berths", "quays"):
            return _("Berths at {name}", name=owner) if section == "berths" else _("Quays at {name}", name=owner), ""
    if parts[1:] and parts[-1] in _STATISTICS:
        parts.insert(0, parts.pop())
    words = []
    for part in parts:
        suffix = next((suffix for suffix in _UNITS if part.endswith(suffix) and not part.endswith("s_per_h")), "")
        unit = translate(_UNITS[suffix]) if suffix and parts[0] != "cv" else unit
        stem = part.removesuffix(suffix)
        words.append(translate(_KEY_WORDS[stem]) if stem in _KEY_WORDS else name_in_words(stem))
    what = _as_title(" ".join(words))
    return _("{key} of {owner}", key=what, owner=owner) if owner else what, unit


def setting_title(key: str, value: Any) -> str:
    """The value is a number, or any other as a case's name shows it."""
    what, unit = key_title(key)
    if value in ("true", "false"):
        what = what.removesuffix(" enabled")
        return _("{key} switched on", key=what) if value == "true" else _("{key} switched off", key=what)
    amount = value.replace("=", " ").strip("{}[]") if isinstance(value, str) else f"{value:,.12g} {unit}".strip()
    return _("{key} at {amount}", key=what, amount=amount)


def berths_title(group: str, more: int, is_only_group: bool, title: str | None = None) -> str:
    """`title` is the log's words for the group, if they say more than its key."""
    if not more:
        return _("Today's berths at {group}", group=title or name_in_words(group))
    count = abs(more)
    values = {
        "number": translate(_NUMBERS[count]) if count in _NUMBERS else count,
        "group": title or (name_in_words(group) if "_" in group else group),
    }
    is_cargo = not title and group.isalpha() and not group.startswith("berth")
    if more > 0:
        if is_only_group:
            return ngettext("{number} more berth", "{number} more berths", count, **values)
        if is_cargo:
            return ngettext("{number} more {group} berth", "{number} more {group} berths", count, **values)
        return ngettext("{number} more berth at {group}", "{number} more berths at {group}", count, **values)
    if is_only_group:
        return ngettext("{number} berth fewer", "{number} berths fewer", count, **values)
    if is_cargo:
        return ngettext("{number} {group} berth fewer", "{number} {group} berths fewer", count, **values)
    return ngettext("{number} berth at {group} fewer", "{number} berths at {group} fewer", count, **values)
