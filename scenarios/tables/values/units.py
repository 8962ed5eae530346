"""Units of measure, as a header or a user names them."""

import re
from typing import Literal, NamedTuple

from ....policies.notices import Term, term
from ..formats.text import folded

Quantity = Literal["length", "mass", "duration"]


class Unit(NamedTuple):
    name: str
    factor: float
    """How many metres, tonnes or hours one of it is."""


METRES, TONNES, HOURS = Unit("metres", 1.0), Unit("tonnes", 1.0), Unit("hours", 1.0)
_SPELLINGS: dict[Quantity, dict[Unit, str]] = {
    "length": {
        METRES: "m; metres; metre; meters; meter; metros; metro; metri; mtr; mtrs; mts; mt",
        Unit("decimetres", 0.1): "dm; decimetres; decimeters",
        Unit("centimetres", 0.01): "cm; centimetres; centimetre; centimeters; centimeter; centimetros; zentimeter",
        Unit("millimetres", 0.001): "mm; millimetres; millimetre; millimeters; millimeter; milimetros",
        Unit("feet", 0.3048): "ft; feet; foot; pies; pes; pieds",
        Unit("inches", 0.0254): "inches; inch",
    },
    "mass": {
        TONNES: "t; tonnes; tonne; tons; ton; mt; mts; tm; tn; toneladas; tonnen; metric tons; metric tonnes",
        Unit("kilograms", 0.001): "kg; kgs; kilograms; kilos; quilos",
        Unit("thousands of tonnes", 1000.0): (
            "kt; kilotonnes; kilotons; 000 t; 000t; 000 mt; 000 tonnes; 000 tons; 000s t; 000s tonnes; 1000 t; 1000t; "
            "1000 mt; 1000 tonnes; 1000 tons; thousand tonnes; thousand tons; thousands of tonnes; mil t; mil toneladas"
        ),
        Unit("pounds", 0.00045359237): "lb; lbs; pounds",
        Unit("long tons", 1.0160469088): "long tons; long ton; lt; l t; ltons",
        Unit("short tons", 0.90718474): "short tons; short ton; st; s t; stons; us tons",
    },
    "duration": {
        HOURS: "h; hours; hour; hr; hrs; horas; heures; stunden",
        Unit("minutes", 1 / 60): "min; minutes; minute; mins; minutos; minuten",
        Unit("seconds", 1 / 3600): "s; seconds; sec; secs; segundos",
        Unit("days", 24.0): "d; days; day; dias; jours; tage",
    },
}
_UNITS = {
    quantity: {spelling: unit for unit, spellings in units.items() for spelling in spellings.split("; ")}
    for quantity, units in _SPELLINGS.items()
}
_LONGEST = 3
"""The most words in a spelling."""


def unit_terms(names: str) -> list[Term]:
    """For a sentence, from the name of a unit or an entry of a table's `units`, which may have several."""
    return [term(f"measured-in-{name.replace(' ', '-')}") for name in names.split(" and ")]


def unit_named(word: str, quantity: Quantity) -> Unit | None:
    """The unit that `word`, such as "ft" or "long tons", stands for."""
    return _UNITS[quantity].get(folded(word))


def unit_in(title: str, quantity: Quantity) -> Unit | None:
    """The unit that a title names: in brackets, after "in", or as its last words. A rate such as t/h has none."""
    if re.search(r"(?:/|\bper\b|\bpor\b)\s*(?:h|hr|hour|hora|d|day|dia|s|sec|cm)\b", title, re.IGNORECASE):
        return None
    for bracketed in re.findall(r"[(\[]([^()\[\]]*)[)\]]", title):
        words = folded(bracketed).split()
        if unit := _leading(words, quantity) or _after_in(words, quantity) or _trailing(words, quantity):
            return unit
    bare = re.sub(r"[(\[][^()\[\]]*[)\]]", " ", title)
    words = folded(re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", bare)).split()
    if unit := _after_in(words, quantity) or _trailing(words, quantity):
        return unit
    # As in "level_ft_mllw". Single letters and words such as "min" mean too many other things inside a title.
    inner = (unit_named(word, quantity) for word in words[1:] if word in ("ft", "feet", "cm", "mm", "kg", "lbs"))
    return next(filter(None, inner), None)


def symbols(quantity: Quantity) -> list[str]:
    """One spelling of each unit, for a message."""
    return [spellings.partition(";")[0] for spellings in _SPELLINGS[quantity].values()]


def _leading(words: list[str], quantity: Quantity) -> Unit | None:
    found = (_UNITS[quantity].get(" ".join(words[:count])) for count in range(_LONGEST, 0, -1))
    return next(filter(None, found), None)


def _trailing(words: list[str], quantity: Quantity) -> Unit | None:
    found = (_UNITS[quantity].get(" ".join(words[-count:])) for count in range(_LONGEST, 0, -1))
    return next(filter(None, found), None)


def _after_in(words: list[str], quantity: Quantity) -> Unit | None:
    found = (_leading(words[at + 1 :], quantity) for at, word in enumerate(words) if word in ("in", "en", "em"))
    return next(filter(None, found), None)
