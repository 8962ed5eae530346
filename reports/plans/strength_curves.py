"""Shear and bending along the hull, against their limits, in SVG."""

from collections.abc import Iterable, Sequence
from math import floor, log10

from markupsafe import Markup, escape

from ..wording.numbers import number
from ..wording.translation import _

_WIDTH, _HEIGHT, _LEFT, _TOP, _BOTTOM = 420, 210, 44, 8, 38


def strength_curve(
    label: str,
    lcg_m: Sequence[float],
    bay_numbers: Sequence[int | None],
    lines: Sequence[tuple[str, Iterable[float]]],
) -> Markup:
    """Each line has its class in the style sheet, and a value for each bay. The axis counts thousands."""
    curves = [(style, [value / 1000 for value in values]) for style, values in lines]
    low, high = (extreme([0, *(value for _style, values in curves for value in values)]) for extreme in (min, max))
    power = 10 ** floor(log10((high - low) / 6))
    step = next(power * factor for factor in (1, 2, 5, 10) if (high - low) / (power * factor) <= 7)
    across = [
        _LEFT + (_WIDTH - _LEFT - 10) * (centre_m - lcg_m[-1]) / (lcg_m[0] - lcg_m[-1] or 1) for centre_m in lcg_m
    ]

    def down(value: float) -> float:
        return _TOP + (_HEIGHT - _TOP - _BOTTOM) * (high - value) / (high - low)

    parts = []
    for tick in (step * at for at in range(-floor(-low / step), floor(high / step) + 1)):
        parts.append(f'<path class="grid" d="M{_LEFT} {down(tick):.0f}H{_WIDTH - 10}"/>')
        parts.append(f'<text x="{_LEFT - 6}" y="{down(tick) + 4:.0f}" text-anchor="end">{number(tick)}</text>')
    numbered = [(x, bay) for x, bay in zip(across, bay_numbers, strict=True) if bay]
    parts += [
        f'<text x="{x:.0f}" y="{_HEIGHT - 20}">{bay:02}</text>' for x, bay in numbered[:: len(numbered) // 13 + 1]
    ]
    axis = escape(_("Bay"))
    parts.append(f'<text x="{(_WIDTH + _LEFT) // 2}" y="{_HEIGHT - 4}">{axis}</text>')
    for style, values in curves:
        points = "L".join(f"{x:.1f} {down(value):.1f}" for x, value in zip(across, values, strict=True))
        parts.append(f'<path class="{style}" d="M{points}"/>')
    box = f'viewBox="0 0 {_WIDTH} {_HEIGHT}"'
    return Markup(f'<svg class="curve" role="img" aria-label="{escape(label)}" {box}>{"".join(parts)}</svg>')
