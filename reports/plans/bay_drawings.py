"""A ship's side view and its bay plans, in SVG. They hold numbers and single letters, and none of a user's text."""

from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from string import ascii_lowercase, ascii_uppercase, digits
from typing import NamedTuple

from markupsafe import Markup, escape

from ...scenarios.readers.vessels.bay_plan import LOWEST_DECK_TIER, Position
from ..wording.translation import _

_CELL = 10
_COLOURS = (
    "#6fb1e8", "#f6a94a", "#6cc795", "#e58fc4", "#f1dd5c", "#a99be8", "#c9a27c", "#63d3d6", "#f08a80", "#b5cf5f",
    "#aab4be", "#c5defa", "#fcd9b0", "#c4ecd0", "#f7d3e8",
)  # fmt: skip


class DrawnBox(NamedTuple):
    position: Position
    port: int
    is_reefer: bool
    is_restow: bool
    is_loaded_here: bool = False


class PortKey(NamedTuple):
    name: str
    letter: str
    colour: str


def port_keys(route: Sequence[str]) -> list[PortKey]:
    """A port's letter comes from its name if it can. In a UN/LOCODE, the first two are the country's."""
    free, keys = dict.fromkeys(ascii_uppercase + digits + ascii_lowercase), []
    for at, name in enumerate(route):
        stem = name[2:] if len(name) == 5 and name.isupper() else "" if name.isdecimal() and int(name) > 9 else name
        letter = next(letter for letter in (*stem.upper(), *free) if letter in free)
        del free[letter]
        keys.append(PortKey(name, letter, _COLOURS[at % len(_COLOURS)]))
    return keys


def side_view(boxes: Sequence[DrawnBox], cells: Collection[Position], keys: Sequence[PortKey]) -> Markup:
    """From starboard. Each tier of each bay is a bar, shared among its ports, and full if it is as wide as any."""
    positions = {*cells, *(box.position for box in boxes)}
    long_bays = {position.bay for position in positions if position.bay % 2 == 0}
    columns = sorted({_long_bay(position.bay, long_bays) for position in positions}, reverse=True)
    levels, deck_line, height = _levels(positions, 1)
    teu: dict[tuple[int, int], Counter[int]] = defaultdict(Counter)
    for box in boxes:
        teu[_long_bay(box.position.bay, long_bays), box.position.tier][box.port] += len(box.position.odd_bays)
    room = Counter((cell.bay, cell.tier) for cell in cells)
    widest = max([*(ports.total() for ports in teu.values()), *(2 * count for count in room.values()), 1])
    pitch, rise, paths = 900 / max(len(columns), 1), min(250 / height, 16), defaultdict[str, list[str]](list)
    left = {bay: 30 + pitch * at for at, bay in enumerate(columns)}

    def bar(colour: str, bay: int, tier: int, start: int, size: int, whole: int) -> None:
        scale = 0.9 * pitch / widest
        x, y = left[bay] + scale * (start + (widest - whole) / 2), 22 + rise * levels[tier]
        paths[colour].append(f"M{x:.1f} {y:.1f}h{scale * size:.1f}v{rise - 1:.1f}h{-scale * size:.1f}z")

    for (bay, tier), count in room.items():
        bar("#e6eaee", bay, tier, 0, 2 * count, 2 * count)
    for (bay, tier), by_port in teu.items():
        start = 0
        for port, size in sorted(by_port.items()):
            bar(keys[port].colour, bay, tier, start, size, 2 * room[bay, tier] or by_port.total())
            start += size
    deck, keel = 22 + rise * deck_line - 0.5, 27 + rise * height
    parts = [f'<path class="hull" d="M6 {deck:.0f}H994L940 {keel:.0f}H26L6 {(deck + keel) / 2:.0f}z"/>']
    parts += [f'<path fill="{colour}" d="{"".join(bars)}"/>' for colour, bars in paths.items()]
    restows = Counter(_long_bay(box.position.bay, long_bays) for box in boxes if box.is_restow)
    for at, bay in enumerate(columns):
        x = left[bay] + 0.45 * pitch
        parts.append(f'<text x="{x:.0f}" y="{keel + 24:.0f}" class="n{at % 2 * (len(columns) > 14)}">{bay:02}</text>')
        parts += [f'<text x="{x:.0f}" y="17" class="restows">{restows[bay]}</text>'] * (bay in restows)
    style = "side long" if len(columns) > 14 else "side"
    label = escape(_("The ship from the side, with its boxes coloured by port of discharge"))
    return Markup(
        f'<svg class="{style}" role="img" aria-label="{label}" viewBox="0 -6 1000 '
        f'{keel + 38:.0f}">{"".join(parts)}</svg>'
    )


def bay_sections(
    boxes: Sequence[DrawnBox], cells: Collection[Position], keys: Sequence[PortKey]
) -> list[tuple[str, Markup]]:
    """Each bay from astern, with its title. A long box is drawn in its forward bay, and crossed out in the aft one."""
    by_bay, cells_by_bay = defaultdict[int, list[DrawnBox]](list), defaultdict[int, list[Position]](list)
    for box in boxes:
        by_bay[box.position.bay].append(box)
    for cell in cells:
        cells_by_bay[cell.bay].append(cell)
    positions = {*cells, *(box.position for box in boxes)}
    long_bays = {position.bay for position in positions if position.bay % 2 == 0}
    views = {bay for bay in long_bays if bay - 1 not in by_bay and bay + 1 not in by_bay}
    views |= {bay + step for bay in long_bays - views for step in (-1, 1)} | {bay for bay in by_bay if bay % 2}
    sections, frame = [], _Frame(positions)
    for bay in sorted(views):
        title, shown, crossed, room = _("Bay {bay:02}", bay=bay), by_bay.get(bay, []), [], cells_by_bay[bay]
        if bay % 2:
            title += f" ({bay + 1:02})" * (bay + 1 in long_bays)
            shown, crossed = shown + by_bay.get(bay + 1, []), by_bay.get(bay - 1, [])
            room = cells_by_bay[bay + 1] + cells_by_bay[bay - 1]
        sections.append((title, frame.draw(title, shown, crossed, room, keys)))
    return sections


class _Frame:
    """The rows and tiers that all bays of a ship are drawn on."""

    def __init__(self, positions: Collection[Position]) -> None:
        used = {position.row for position in positions}
        pairs = (max(used, default=0) + 1) // 2
        rows = [*range(2 * pairs, 0, -2), *[0] * (0 in used), *range(1, min(2 * pairs, 100), 2)]
        levels, deck_line, height = _levels(positions, 0.6)
        self.x = {row: 14 + _CELL * at for at, row in enumerate(rows)}
        self.y = {tier: round(10 + _CELL * level) for tier, level in levels.items()}
        self.width, self.height, self.deck = 16 + _CELL * len(rows), 21 + _CELL * height, 10 + _CELL * deck_line

    def draw(
        self, title: str, shown: list[DrawnBox], crossed: list[DrawnBox], room: list[Position], keys: Sequence[PortKey]
    ) -> Markup:
        paths, letters = defaultdict[str, list[str]](list), defaultdict[int, dict[int, str]](dict)
        taken = {box.position[1:] for box in (*shown, *crossed)}
        square = f"h{_CELL}v{_CELL}h-{_CELL}z"
        paths['class="free"'] = [f"M{self.x[c.row]} {self.y[c.tier]}{square}" for c in room if c[1:] not in taken]
        for box in crossed:
            corner = f"M{self.x[box.position.row]} {self.y[box.position.tier]}"
            paths[f'class="aft" fill="{keys[box.port].colour}"'].append(f"{corner}{square}l10 10m0-10l-10 10")
        marks = defaultdict[str, list[str]](list)
        for box in shown:
            x, y = self.x[box.position.row], self.y[box.position.tier]
            paths[f'class="box" fill="{keys[box.port].colour}"'].append(f"M{x} {y}{square}")
            letters[y + 7][x + 5] = keys[box.port].letter
            marks['class="reefer"'] += [f"M{x} {y}h4.5l-4.5 4.5z"] * box.is_reefer
            marks['class="loaded"'] += [f"M{x + 2} {y + 8.5}h6"] * box.is_loaded_here
            marks['class="restow"'] += [f"M{x + 0.5} {y + 0.5}h9v9h-9z"] * box.is_restow
        parts = [f'<path {style} d="{"".join(shapes)}"/>' for style, shapes in (paths | marks).items() if shapes]
        parts.append(f'<path class="hatch" d="M14 {self.deck:.0f}H{self.width - 2}"/>')
        parts += [
            f'<text x="{" ".join(map(str, at))}" y="{y}">{"".join(at.values())}</text>' for y, at in letters.items()
        ]
        numbers = [(x + 5, y, row) for row, x in self.x.items() for y in (7, round(self.height - 3))]
        numbers += [(7, y + 7, tier) for tier, y in self.y.items()]
        spans = "".join(f'<tspan x="{x}" y="{y}">{number:02}</tspan>' for x, y, number in numbers)
        size = f'viewBox="0 0 {self.width} {self.height:.0f}" width="{1.8 * self.width:.0f}"'
        return Markup(
            f'<svg class="section" role="img" aria-label="{escape(title)}" {size}>{"".join(parts)}'
            f'<text class="numbers">{spans}</text></svg>'
        )


def _levels(positions: Collection[Position], gap: float) -> tuple[dict[int, float], float, float]:
    """How many tiers each lies below the top, with a gap for the hatch covers; where that gap is; and the height."""
    used = {position.tier for position in positions}
    deck, hold = (
        sorted({*tiers, *range(min(tiers), max(tiers), 2)} if tiers else (), reverse=True)
        for tiers in ({tier for tier in used if (tier >= LOWEST_DECK_TIER) == side} for side in (True, False))
    )
    levels = {tier: at + gap * (at >= len(deck)) for at, tier in enumerate(deck + hold)}
    return levels, len(deck) + gap / 2, len(levels) + gap


def _long_bay(bay: int, long_bays: Collection[int]) -> int:
    """The even bay that an odd one is half of, if it has one."""
    if bay % 2 == 0:
        return bay
    usual, other = (bay + 1, bay - 1) if bay % 4 == 1 else (bay - 1, bay + 1)
    if usual in long_bays or other in long_bays:
        return usual if usual in long_bays else other
    return bay if usual - 2 in long_bays or usual + 2 in long_bays else usual
