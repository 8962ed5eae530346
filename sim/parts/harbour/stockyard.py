"""The stock of one cargo, as a level that changes at a steady rate between events."""

from math import inf

from ....scenarios.schema.parts import Yard


class Stock:
    def __init__(self, yard: Yard, now_h: float) -> None:
        self.yard, self.level_t = yard, yard.opening_t
        self.hours, self.levels_t = [now_h], [self.level_t]
        self.by_land_t = 0.0
        """Brought by rail or truck, less taken away."""
        self._rate = self._land_rate = 0.0
        self._grain_t = 1e-9 * yard.capacity_t

    def level_at(self, now_h: float) -> float:
        return self.level_t + self._rate * (now_h - self.hours[-1])

    def advance(self, now_h: float) -> None:
        hours = now_h - self.hours[-1]
        self.level_t += self._rate * hours
        self.by_land_t += self._land_rate * hours
        if hours:
            self.hours.append(now_h)
            self.levels_t.append(self.level_t)

    def settle(self, discharging: float, loading: float) -> tuple[float, float]:
        """The shares of these rates that ships can keep up. At a full or empty yard, the land flow gives way first."""
        by_land_in, by_land_out = self.yard.inflow_t_per_h, self.yard.outflow_t_per_h
        coming, going = discharging, loading
        if self.level_t >= self.yard.capacity_t - self._grain_t:
            coming = min(discharging, loading + by_land_out)
            by_land_in = min(by_land_in, loading + by_land_out - coming)
        elif self.level_t <= self._grain_t:
            going = min(loading, discharging + by_land_in)
            by_land_out = min(by_land_out, discharging + by_land_in - going)
        self._land_rate = by_land_in - by_land_out
        self._rate = coming - going + self._land_rate
        if abs(self._rate) < 1e-12 * (coming + going + by_land_in + by_land_out):
            self._rate = 0.0
        return coming / discharging if discharging else 1.0, going / loading if loading else 1.0

    def hours_to_limit(self) -> float:
        room_t = self.yard.capacity_t - self.level_t if self._rate > 0 else self.level_t
        return room_t / abs(self._rate) if self._rate and room_t > self._grain_t else inf
