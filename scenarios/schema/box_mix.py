"""The keys for the kinds of box that a real vessel carries."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from ...policies.errors import refusal
from ...policies.notices import Place
from .distributions import Amount, Triangular
from .fields import NonNegative, Section

TARE_20FT_T, TARE_40FT_T, MOST_T = 2.2, 3.9, 32.5
"""What a box weighs empty, and the most that it may weigh."""

Share = Annotated[NonNegative, Field(le=1)]


class BoxMix(Section):
    """The kinds of container on a service with a `vessel`. Shares are by number of boxes, from 0 to 1."""

    share_20ft: Share = 0.4
    """The share of boxes that are 20 ft long"""
    share_45ft: Share = 0
    """The share of boxes that are 45 ft dry high cubes. Boxes that are neither 20 nor 45 ft are 40 ft."""
    high_cubes: Share = 0.6
    """The share of the 40 ft boxes that are high cubes"""
    reefers: Share = 0.08
    """The share of the 20 and 40 ft boxes that are refrigerated and need a plug"""
    empties: Share = 0.15
    """The share of boxes that are empty"""
    weight_20ft_t: Amount = Triangular(dist="triangular", min=5, mode=20, max=29)
    """The gross weight of a laden 20 ft box, kept within 2.2 to 32.5. By default, triangular (5, 20, 29)."""
    weight_40ft_t: Amount = Triangular(dist="triangular", min=7, mode=22, max=31)
    """The gross weight of a laden 40 or 45 ft box, kept within 3.9 to 32.5. By default, triangular (7, 22, 31)."""

    @property
    def teu_per_box(self) -> float:
        return 2 - self.share_20ft

    @property
    def mean_weight_t(self) -> float:
        short_t = self.empties * TARE_20FT_T + (1 - self.empties) * self.weight_20ft_t.average
        long_t = self.empties * TARE_40FT_T + (1 - self.empties) * self.weight_40ft_t.average
        return self.share_20ft * max(short_t, TARE_20FT_T) + (1 - self.share_20ft) * max(long_t, TARE_40FT_T)

    @model_validator(mode="after")
    def _shares_add_up(self) -> Self:
        for one, other in (("share_20ft", "share_45ft"), ("reefers", "empties")):
            if (total := getattr(self, one) + getattr(self, other)) > 1 + 1e-9:
                raise refusal("box-shares-over-one", one=one, other=other, total=total)
        for key in ("weight_20ft_t", "weight_40ft_t"):
            if (mean_t := getattr(self, key).average) > MOST_T:
                raise refusal("box-mix-too-heavy", Place(key=key), mean_t=mean_t, most_t=MOST_T)
        return self
