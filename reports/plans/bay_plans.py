"""A hold drawn in SVG, coloured by destination. It holds numbers only, and none of a user's text."""

from itertools import groupby

import numpy as np
from markupsafe import Markup, escape

from ...policies.stowage.problem import StowageProblem
from ..wording.translation import _

_ACROSS = 72
"""Stacks in one row of the drawing."""
_NUMBERED_SLOTS = 1000


def port_colours(ports: int) -> list[str]:
    """Hues a golden angle apart, so that neighbouring ports never look alike."""
    return [f"hsl({(205 + 137.5 * port) % 360:.0f} 62% {(72, 58, 82)[port % 3]}%)" for port in range(ports)]


def port_label(name: str) -> str:
    """A benchmark's ports have only numbers."""
    return _("Port {number}", number=name) if name.isdecimal() else name


def port_name(name: str) -> str:
    """The same, inside a sentence."""
    return _("port {number}", number=name) if name.isdecimal() else name


def bay_plan(problem: StowageProblem, hold: np.ndarray, lifted: np.ndarray) -> Markup:
    """Bays stand side by side, and wrap into rows. A cross marks each box that the next port rehandles."""
    tiers, width = problem.tiers, min(problem.stacks, _ACROSS)
    pieces = -(-problem.stacks // width)
    abreast = min(max((_ACROSS + 1) // (width + 1), 1), problem.bays * pieces)
    bay, column = np.divmod(np.arange(len(hold)), problem.stacks)
    row, place = np.divmod(bay * pieces + column // width, abreast)
    left, floor = (place * (width + 1) + column % width).tolist(), (row * (tiers + 1) + tiers).tolist()
    ports = np.array([-1, *problem.route])[hold]

    shapes: dict[int, list[str]] = {}
    for x, y, stack in zip(left, floor, ports.tolist(), strict=True):
        for port, run in groupby(stack):
            height = len(list(run))
            shapes.setdefault(port, []).append(f"M{x} {y}h1v-{height}h-1z")
            y -= height
    colours = [*port_colours(len(problem.ports)), "#eef1f4"]
    parts = [f'<path fill="{colours[port]}" d="{"".join(shape)}"/>' for port, shape in shapes.items()]
    across, down = abreast * (width + 1) - 1, floor[-1]
    grid = "".join([*(f"M{x} 0v{down}" for x in range(across + 1)), *(f"M0 {y}h{across}" for y in range(down + 1))])
    parts.append(f'<path class="grid" d="{grid}"/>')
    for stack, tier in np.argwhere((hold > 0) & ~lifted) if hold.size <= _NUMBERED_SLOTS else ():
        parts.append(
            f'<text x="{left[stack] + 0.5}" y="{floor[stack] - tier - 0.3:.1f}">{ports[stack, tier] + 1}</text>'
        )
    for stack, tier in np.argwhere(lifted):
        parts.append(
            f'<path class="lifted" d="M{left[stack] + 0.15:.2f} {floor[stack] - tier - 0.15:.2f}l.7-.7m-.7 0l.7.7"/>'
        )
    size = f'viewBox="0 0 {across} {down}" width="{min(22 * across, 940)}"'
    label = escape(_("Bay plan"))
    return Markup(f'<svg class="bays" role="img" aria-label="{label}" {size}>{"".join(parts)}</svg>')
