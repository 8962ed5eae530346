"""A log with a row for each event, turned into one with a row for each stay."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd

from ....policies.errors import refusal
from ....policies.notices import doubt, term
from ...schema.distributions import Floats
from ...tables.formats.sheets import Cell, as_text
from ...tables.headers import words_of
from ...tables.table import Table
from ...tables.times import read_times
from ...tables.values.cells import is_blank
from ..common.headers import ESTIMATED
from .anchorages import is_anchorage
from .columns import ROLES, find_ships, spare_times

_MEANINGS = (
    ("", r"\b(cargo|oper\w*|work\w*|pilot\w*|tug\w*|gangway|bunker\w*|weigh\w*|aweigh|anchor up|notice|nor)\b"),
    ("", r"(?=.*\b(anchor\w*|fonde\w*))(?=.*\b(depart\w*|end\w*|le(ft|av)\w*|out|exit\w*|stop\w*))"),
    (
        "departed",
        r"\b(un(berth|moor|dock)\w*|depart\w*|dep|atd|sail\w*|cast off|last line|le(ft|av\w*)|exit\w*|out\w*|"
        r"desatra\w*|sa[il]+da|zarpe|end)\b",
    ),
    ("berthed", r"\b(berth\w*|atb|moor\w*|dock\w*|alongside|all fast|atra[cq]\w*|start)\b"),
    ("arrived", r"\b(arriv\w*|arr|ata|anchor\w*|fonde\w*|eosp|enter\w*|entr\w*|in|inbound|llegada|chegada)\b"),
)
"""The first that matches an event's name gives its meaning. Some have none that we use."""
_TIME_WORDS = {"date", "time", "datetime", "utc", "local", "actual", "when", "fecha", "data", "hora"}
_PORT_WORDS = {"port", "terminal", "harbour", "harbor", "locode", "unlocode"}
_OTHER_PORTS = {"origin", "destination", "last", "next", "prev", "previous", "from", "to", "home", "registry", "leg"}
_OTHER_PORTS |= {"type", "id", "no", "number", "agent"}
"""With these, a title names something other than the port of the call."""


def stays_from_events(table: Table) -> Table:
    """Any other log is returned as it is."""
    named = [name for name in (*ROLES, "entered", "started") if name in table.cells]
    spare = spare_times(table) or [title for title in table.others if table.kinds[title] == "time"]
    estimates = [t for t in table.others if table.kinds[t] == "time" and ESTIMATED.search(" ".join(words_of(t)))]
    if len(estimates) > 1 and not any(set(words_of(title)) <= _TIME_WORDS for title in spare):
        spare = list(dict.fromkeys(spare + estimates * (not named)))  # A schedule, whose status is no event.
    if "event time" not in table.cells and (len(named) + len(spare) != 1):
        is_stamp = [title for title in spare if re.search("time ?stamp|event", " ".join(words_of(title)))]
        if named or len(is_stamp) != 1:
            return table
        spare = is_stamp
    for column in sorted(table.cells.keys() & {"status", "class", "remarks"}):
        if "event" not in table.cells and _is_enough({_meaning(text) for text in set(table.text(column))}):
            table.release(column)
    titles = [
        title for title in table.others if table.kinds[title] != "time" and 2 <= len(set(table.others[title])) <= 40
    ]
    by_name = [title for title in titles if _is_enough({_meaning(as_text(cell)) for cell in set(table.others[title])})]
    if "event" not in table.cells and by_name:
        table.take("event", by_name[0])
    find_ships(table)
    if "event" in table.cells and all(map(is_blank, table.text("ship") + table.text("call"))):
        raise refusal("events-without-ships", table.source, remedy=table.options.hint_columns({"ship": "HEADER"}))
    if not table.cells.keys() & {"ship", "call"} or not ("event" in table.cells or titles):
        return table
    if "event time" not in table.cells:
        title = table.headers[named[0]] if named else spare[0]
        for name in named:
            table.release(name)
        table.take("event time", title)
    hours = read_times(table, ["event time"]).hours["event time"]
    who = _whose(table)
    meanings = {text: _meaning(text) for text in set(table.text("event"))}
    if not _is_enough(set(meanings.values())):
        meanings = _by_turns(table, [title for title in titles if title in table.others], who, hours)
    roles = [meanings[text] for text in table.text("event")]
    rank = [ROLES.index(role) if role else 0 for role in roles]
    stays = _stays(table, np.lexsort((np.array(rank), hours, who)).tolist(), who.tolist(), roles)
    _find_ports(table, stays)
    said = [
        term("event-meaning", event=text, column=role) if role else term("event-not-used", event=text)
        for text, role in sorted(meanings.items())
        if text
    ]
    table.notes.append(doubt("log-of-events", events=len(table), stays=len(stays), meanings=said))
    return _joined(table, stays, [role for role in ROLES if role in meanings.values()])


def _whose(table: Table) -> np.ndarray:
    """A number for each ship. An event that names neither a ship nor a call is joined to no other."""
    names = (
        ship if not is_blank(ship) else f"call {call}" if not is_blank(call) else f"row {row}"
        for row, (ship, call) in enumerate(zip(table.text("ship"), table.text("call"), strict=True))
    )
    return np.asarray(pd.factorize(pd.Series(names))[0])


def _find_ports(table: Table, stays: list[dict[str, int]]) -> None:
    """Events may follow ships from port to port. Its name stays the same during a call, and not for a ship."""
    whole = [(min(stay.values()), max(stay.values())) for stay in stays if len(stay) > 1]
    fitting = []
    for title, cells in table.others.items() if whole and "terminal" not in table.cells else ():
        words = set(words_of(title))
        if table.kinds[title] == "text" and words & _PORT_WORDS and not words & _OTHER_PORTS:
            names = {cells[first] for first, _ in whole}
            is_steady = np.mean([cells[first] == cells[last] for first, last in whole]) >= 0.9
            if is_steady and len(names) > 1 and not any(is_anchorage(as_text(name), ()) for name in names):
                fitting.append(title)
    if len(fitting) == 1:
        table.take("terminal", fitting[0])


def _meaning(text: str) -> str:
    words = " ".join(words_of(text))
    return "" if ESTIMATED.search(words) else next((role for role, stems in _MEANINGS if re.search(stems, words)), "")


def _is_enough(meanings: set[str]) -> bool:
    return "departed" in meanings and bool(meanings & {"arrived", "berthed"})


def _by_turns(table: Table, titles: list[str], who: np.ndarray, hours: Floats) -> dict[str, str]:
    """Two or three events that come in turn for each ship. A call begins with the one after the longest gap."""
    found = {}
    for title, cells in (
        {"": table.cells["event"]} if "event" in table.cells else {t: table.others[t] for t in titles}
    ).items():
        rows = (
            pd.DataFrame({"who": who, "hour": hours, "event": list(map(as_text, cells))})
            .dropna()
            .sort_values(["who", "hour"])
        )
        before = rows.groupby("who").shift()
        turns = pd.crosstab(before["event"], rows["event"])
        following = turns.idxmax(axis=1).to_dict() if len(turns) else {}
        is_steady = turns.max(axis=1).sum() >= 0.85 * turns.sum(axis=None) if len(turns) else False
        if rows["event"].nunique() in (2, 3) and is_steady:
            in_turn = [(rows["hour"] - before["hour"]).fillna(np.inf).groupby(rows["event"]).median().idxmax()]
            while len(in_turn) < rows["event"].nunique() and following.get(in_turn[-1], in_turn[0]) not in in_turn:
                in_turn.append(following[in_turn[-1]])
            if len(in_turn) == rows["event"].nunique():
                found[title] = dict(zip(in_turn, ROLES if len(in_turn) == 3 else ROLES[::2], strict=True))
    if len(found) != 1:
        raise refusal(
            "events-not-named",
            table.source,
            remedy=table.options.hint_columns({"event": "HEADER"}),
            title=table.headers["event time"],
            two_times=table.options.hint_columns({"berthed": "HEADER", "departed": "HEADER"}),
        )
    ((title, meanings),) = found.items()
    if title:
        table.take("event", title)
    return dict.fromkeys(table.text("event"), "") | meanings


def _stays(table: Table, order: list[int], who: list[int], roles: list[str]) -> list[dict[str, int]]:
    """The row of each stay's events. A shift of berth shares its call's arrival, and a repeated event counts once."""
    stays: list[dict[str, int]] = []
    calls, has_berthings = table.text("call"), "berthed" in roles
    calls = calls if len(set(calls)) < 0.75 * len(calls) else [""] * len(calls)
    places, times, last = table.text("berth"), table.cells["event time"], None
    for row in (row for row in order if roles[row]):
        role, is_same = roles[row], last is not None and (who[last], calls[last]) == (who[row], calls[row])
        stay = stays[-1] if is_same else {}
        if role in stay and times[stay[role]] == times[row]:
            continue
        if (
            role == "berthed"
            and "berthed" in stay
            and (calls[row] or roles[last or 0] == "departed" or places[stay["berthed"]] != places[row])
        ):
            stay.setdefault("departed", row)
            is_shift = "arrived" in stay and not stay.get("left")
            stays.append({"berthed": row} | ({"arrived": stay["arrived"]} if is_shift else {}))
        elif stay and role == "departed" and "departed" in stay and has_berthings:
            stay["left"] = 1
        elif (
            stay
            and role == "arrived"
            and has_berthings
            and stay.keys() == {"arrived"}
            and table.cells["event"][stay["arrived"]] != table.cells["event"][row]
        ):
            pass  # Such as anchoring, after arriving.
        elif stay and not stay.keys() & set(ROLES[ROLES.index(role) :]):
            stay[role] = row
        else:
            stays.append({role: row})
        last = row
    return [{role: row for role, row in stay.items() if role in ROLES} for stay in stays]


def _joined(table: Table, stays: list[dict[str, int]], roles: list[str]) -> Table:
    """A stay's other cells are those of its berthing, or else of its first event that has them."""
    stays.sort(key=lambda stay: min(stay.values()))
    rows = [[stay[role] for role in ("berthed", "arrived", "departed") if role in stay] for stay in stays]

    def gathered(cells: list[Cell]) -> list[Cell]:
        return [next((cells[row] for row in events if not is_blank(cells[row])), "") for events in rows]

    times, title = table.cells.pop("event time"), table.headers.pop("event time")
    cells = {name: gathered(column) for name, column in table.cells.items()}
    return replace(
        table,
        cells=cells | {role: [times[stay[role]] if role in stay else "" for stay in stays] for role in roles},
        headers=table.headers | dict.fromkeys(roles, title),
        others={name: gathered(column) for name, column in table.others.items() if table.kinds[name] != "time"},
        files=[table.files[events[0]] for events in rows],
        lines=[table.lines[events[0]] for events in rows],
        fingerprints=[hash(tuple(table.fingerprints[row] for row in events)) for events in rows],
        selected=[any(table.selected[row] for row in events) for events in rows],
    )
