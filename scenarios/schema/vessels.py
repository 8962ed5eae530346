"""The keys of a vessel file. What it leaves out is estimated from the main dimensions."""

from itertools import pairwise
from typing import Annotated, Self

import numpy as np
from pydantic import Field, model_validator

from ...policies.errors import refusal
from ...policies.limits import MAX_SLOTS, MAX_TIERS
from ...policies.notices import Place
from .fields import NonNegative, Number, Positive, Section, Whole

VESSEL_FORMAT = 1
_TYPICAL = np.array(
    [
        (300, 92, 16.5, 8.0, 6.2),
        (1_000, 140, 23.0, 11.8, 8.7),
        (1_700, 168, 27.6, 14.4, 10.2),
        (2_500, 197, 30.2, 16.6, 11.5),
        (4_500, 245, 37.4, 19.6, 12.6),
        (8_500, 318, 43.0, 24.6, 14.5),
        (14_000, 350, 51.2, 29.9, 15.6),
        (20_000, 383, 58.6, 30.6, 16.0),
        (25_000, 390, 61.4, 33.2, 16.6),
    ]
)
"""TEU, length, beam, depth and draught: round figures for each size of ship."""

Offset = Annotated[Number, Field(ge=-300, le=300)]
Tier = Annotated[Whole, Field(ge=0, le=MAX_TIERS)]


class StackKeys(Section):
    """A set of identical stacks in one bay, either on deck or in the hold."""

    rows: Annotated[list[Annotated[Whole, Field(ge=0, le=39)]], Field(min_length=1, max_length=40)]
    """The rows in which the stacks stand, counted across the whole ship from 0 on the port side"""
    on_deck: bool = False
    """Whether the stacks are on deck and not in the hold"""
    hatch: Annotated[Whole, Field(ge=0, le=99)] = 1
    """The number of the hatch cover. Deck stacks stand over the bay's hold stacks that have the same number."""
    tiers: Annotated[Tier, Field(ge=1)]
    """The number of cells in each stack. A cell takes one 40 or 45 ft box, or two 20 ft boxes."""
    floor_m: Annotated[NonNegative, Field(le=100)]
    """The height of the stacks' floor above the keel"""
    first_tier: Tier | None = None
    """The tier of the lowest cell, from 0 at the bottom of the ship. By default, it follows from `floor_m`."""
    tcg_m: list[Offset] | None = None
    """Each row's distance to starboard of the centre line. By default, the rows are 2.5 m apart and centred."""
    plugs: list[Annotated[Whole, Field(ge=0, le=2)]] = Field(default_factory=list)
    """The number of reefer plugs in each cell, from the bottom up"""
    max_height_m: Positive | None = None
    """The greatest height of a stack. By default, there is room for a high cube in every tier."""
    max_20_t: Positive | None = None
    """Weight limit of a half stack: its 20 ft boxes plus half the long ones. Default: 24 a tier, or 90 on deck."""
    max_40_t: Positive | None = None
    """Weight limit of a stack: its long boxes plus half the 20 ft ones. Default: 30.5 a tier, or 130 on deck."""
    takes_45_from: Tier | None = None
    """The lowest cell that has room for a 45 ft box, counted from 0 at the stack's floor"""

    @model_validator(mode="after")
    def _lists_fit(self) -> Self:
        if len(self.plugs) > self.tiers:
            raise refusal("more-plugs-than-tiers", Place(key="plugs"), cells=len(self.plugs), tiers=self.tiers)
        if self.tcg_m is not None and len(self.tcg_m) != len(self.rows):
            raise refusal("one-value-for-each-row", Place(key="tcg_m"), count=len(self.rows))
        return self


class BayKeys(Section):
    """A 40 ft length of the hull, with or without cargo space. List the bays from the bow, over the whole length."""

    lcg_m: Offset
    """The distance of the bay's centre forward of midships"""
    number: Annotated[Whole, Field(ge=1, le=998)] | None = None
    """The bay's even number in a bay plan. By default, the bays with stacks are 2, 6, 10 and so on."""
    stacks: Annotated[list[StackKeys], Field(max_length=80)] = Field(default_factory=list)
    """The stacks that make up the bay's cargo space"""
    lightship_t: NonNegative | None = None
    """The bay's share of the weight of the empty ship, including fuel and stores"""
    lightship_vcg_m: NonNegative | None = None
    """The height above the keel of the centre of gravity of `lightship_t`"""
    buoyancy_t: list[NonNegative] | None = None
    """The bay's buoyancy on an even keel, with one value for each row of `hydrostatics`"""
    max_shear_t: Positive | None = None
    """The upper limit on the still-water shear force at the bay's aft end"""
    min_shear_t: Annotated[Number, Field(le=-1e-6)] | None = None
    """The lower limit on that shear force. By default, it is minus `max_shear_t`."""
    max_bending_tm: Positive | None = None
    """The limit on the still-water bending moment at the bay"""


class HydrostaticKeys(Section):
    """One row of the ship's hydrostatic table. List the rows in order of displacement."""

    displacement_t: Positive
    """The displacement for this row. The last row gives the ship's maximum displacement."""
    min_lcg_m: Offset
    """The longitudinal centre of gravity at the greatest allowed trim by the stern"""
    max_lcg_m: Offset
    """The longitudinal centre of gravity at the greatest allowed trim by the head"""
    km_m: Positive
    """The height of the metacentre above the keel (KM)"""
    draught_m: Positive | None = None
    """The draught on an even keel at this displacement"""
    mtc_tm_per_cm: Positive | None = None
    """The moment to change trim by one centimetre (MTC)"""

    @model_validator(mode="after")
    def _window_is_open(self) -> Self:
        if self.min_lcg_m > self.max_lcg_m:
            raise refusal("trim-limits-swapped")
        return self


class TankKeys(Section):
    """A ballast tank."""

    capacity_t: Positive
    """The tonnes of sea water that the tank holds"""
    bays: Annotated[list[Annotated[Whole, Field(ge=0)]], Field(min_length=1)]
    """The bays that carry the tank's weight, counted from 0 at the bow"""
    shares: list[Positive] | None = None
    """The share of the weight that each of those bays carries. By default, the shares are equal."""
    lcg_m: Offset | None = None
    """The distance of the tank's centre forward of midships. By default, it is the centre of its bays."""
    tcg_m: Offset = 0
    """The distance of the tank's centre to starboard of the centre line"""
    vcg_empty_m: NonNegative
    """The height of the tank's floor above the keel"""
    vcg_full_m: NonNegative
    """The height of the water's centre of gravity above the keel when the tank is full"""


_OF_TABLES = ("lightship_t", "lightship_vcg_m", "buoyancy_t", "max_shear_t", "max_bending_tm")


class VesselKeys(Section):
    """A container ship. It needs `teu`, or `length_m` and `beam_m`, or both `bays` and `hydrostatics`."""

    format: Whole = VESSEL_FORMAT
    """The version of the vessel file format"""
    name: str = ""
    """The vessel's name. By default, it is the file's name."""
    teu: Annotated[Whole, Field(ge=300, le=25_000)] | None = None
    """The nominal capacity in TEU. It gives typical main dimensions, and sets the height of the deck stacks."""
    length_m: Annotated[Number, Field(ge=60, le=450)] | None = None
    """The length between perpendiculars"""
    beam_m: Annotated[Number, Field(ge=12, le=70)] | None = None
    """The moulded breadth"""
    depth_m: Annotated[Number, Field(ge=5, le=40)] | None = None
    """The depth from the keel to the main deck"""
    draught_m: Annotated[Number, Field(ge=3, le=25)] | None = None
    """The deepest draught to which the ship may load"""
    block_coefficient: Annotated[Number, Field(ge=0.5, le=0.8)] = 0.67
    """The block coefficient at the deepest draught"""
    lightship_t: Positive | None = None
    """The weight of the empty ship with fuel and stores. By default, it is 29% of the maximum displacement."""
    reefer_plugs: Annotated[Whole, Field(ge=0)] | None = None
    """The number of reefer plugs, for a ship without `bays`. By default, there is one for every 6 TEU."""
    max_tcg_m: Annotated[Positive, Field(le=10)] = 0.1
    """How far the ship's centre of gravity may be from the centre line"""
    bays: Annotated[list[BayKeys], Field(max_length=60)] = Field(default_factory=list)
    """The bays and their stacks"""
    hydrostatics: Annotated[list[HydrostaticKeys], Field(max_length=200)] = Field(default_factory=list)
    """The ship's own hydrostatic table. Each bay then needs its weight, buoyancy and limits."""
    tanks: Annotated[list[TankKeys], Field(max_length=200)] | None = None
    """The ballast tanks. If you leave them out, they are estimated only when the hydrostatics are estimated too."""

    @property
    def dimensions_m(self) -> tuple[float, float, float, float]:
        """Length, beam, depth and draught. One that is not given is typical of the beam, or else of the capacity."""
        known, column = (self.beam_m, 2) if self.beam_m else (self.teu or 0, 0)
        typical = (float(np.interp(known, _TYPICAL[:, column], sizes_m)) for sizes_m in _TYPICAL.T[1:])
        length_m, beam_m, depth_m, draught_m = typical
        ratio = draught_m / depth_m
        depth_m = self.depth_m or (self.draught_m or draught_m) / ratio
        return self.length_m or length_m, self.beam_m or beam_m, depth_m, self.draught_m or ratio * depth_m

    @property
    def size_at_berth_m(self) -> tuple[float, float]:
        """The length overall, taken as 5% more than between perpendiculars, and the deepest draught or else 0."""
        length_m, _, _, draught_m = self.dimensions_m
        if self.hydrostatics:
            length_m = self.length_m or (self.bays[0].lcg_m - self.bays[-1].lcg_m) / (1 - 1 / len(self.bays))
            draught_m = self.draught_m or self.hydrostatics[-1].draught_m or 0
        return float(round(1.05 * length_m)), round(float(draught_m), 1)

    @model_validator(mode="after")
    def _describes_a_ship(self) -> Self:
        if self.format != VESSEL_FORMAT:
            raise refusal("vessel-format", Place(key="format"), known=VESSEL_FORMAT, given=self.format)
        if self.hydrostatics:
            self._check_tables()
        elif not self.teu and not (self.length_m and self.beam_m):
            raise refusal("vessel-without-size")
        elif at := next((at for at, bay in enumerate(self.bays, 1) if bay.buoyancy_t), None):
            raise refusal("buoyancy-without-hydrostatics", Place(key=f"bays[{at}].buoyancy_t"))
        if self.bays:
            self._check_bays()
        for at, tank in enumerate(self.tanks or (), 1):
            if max(tank.bays) >= len(self.bays):
                raise refusal("tank-in-unknown-bay", Place(key=f"tanks[{at}].bays"), bay=max(tank.bays))
            if tank.shares and len(tank.shares) != len(tank.bays):
                raise refusal("one-share-for-each-bay", Place(key=f"tanks[{at}].shares"), count=len(tank.bays))
        return self

    def _check_bays(self) -> None:
        teu = sum(2 * len(stacks.rows) * stacks.tiers for bay in self.bays for stacks in bay.stacks)
        if len(self.bays) < 3 or not 0 < teu <= MAX_SLOTS:
            raise refusal("vessel-bays-out-of-range", Place(key="bays"), most=MAX_SLOTS)
        for at, (ahead, bay) in enumerate(pairwise(self.bays), 2):
            if bay.lcg_m >= ahead.lcg_m:
                raise refusal("bays-out-of-order", Place(key=f"bays[{at}].lcg_m"))
        numbers = [bay.number for bay in self.bays if bay.stacks]
        if any(numbers) and (None in numbers or len(set(numbers)) < len(numbers)):
            raise refusal("bay-numbers-incomplete", Place(key="bays"))
        for at, bay in enumerate(self.bays, 1):
            places = [(row, stacks.on_deck) for stacks in bay.stacks for row in stacks.rows]
            for row, on_deck in (place for place in places if places.count(place) > 1):
                raise refusal(
                    "deck-row-twice" if on_deck else "hold-row-twice", Place(key=f"bays[{at}].stacks"), row=row
                )

    def _check_tables(self) -> None:
        table = [row.displacement_t for row in self.hydrostatics]
        if len(table) < 2 or any(low >= high for low, high in pairwise(table)):
            raise refusal("hydrostatics-out-of-order", Place(key="hydrostatics"))
        if not self.bays:
            raise refusal("hydrostatics-without-bays", Place(key="hydrostatics"))
        for at, bay in enumerate(self.bays, 1):
            for key in (key for key in _OF_TABLES if getattr(bay, key) is None):
                raise refusal("bay-lacks-key", Place(key=f"bays[{at}].{key}"))
            if len(bay.buoyancy_t or ()) != len(table):
                raise refusal("one-buoyancy-for-each-row", Place(key=f"bays[{at}].buoyancy_t"), count=len(table))
        totals_t = map(sum, zip(*(bay.buoyancy_t or () for bay in self.bays), strict=True))
        for at, (total_t, stated_t) in enumerate(zip(totals_t, table, strict=True), 1):
            if abs(total_t - stated_t) > 0.05 * stated_t:
                raise refusal(
                    "buoyancy-disagrees",
                    Place(key=f"hydrostatics[{at}].displacement_t"),
                    stated_t=stated_t,
                    total_t=total_t,
                )
        if not 0 < sum(bay.lightship_t or 0 for bay in self.bays) < table[-1]:
            raise refusal("bays-lightship-out-of-range", Place(key="bays"))


class NamedVessel(VesselKeys):
    """A vessel in a scenario."""

    file: str | None = None
    """The file or the bundled vessel that its keys were read from."""
