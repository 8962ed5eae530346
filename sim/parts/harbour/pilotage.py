"""Each call's passages in and out: its routes, what limits it on them, and its booking with traffic control."""

from ....policies.berth.model.ships_and_berths import Berth
from ....scenarios.schema.keys import pools_held_for
from ....scenarios.world.calendars import ByKind
from ....scenarios.world.waterway import ShipRoute, soonest_passage_h, with_closures, with_stoppages
from ...engine.logbook import Spell
from ...engine.phases import Call
from ..built_in import RunContext
from .passages import Passage, TrafficControl


class Pilotage:
    def __init__(self, run: RunContext, stoppages: list[ByKind]) -> None:
        scenario, traffic = run.case.scenario, run.traffic
        assert run.case.waterway
        self._run, self._waterway, self._stoppages = run, run.case.waterway, stoppages
        self._until_h, pools = run.case.period.last_h + 1, pools_held_for(scenario, "passage")
        self.control = TrafficControl(pools, scenario.fairway, self._until_h)
        self._classes = list(scenario.ships.values())
        self._needs = [{key: n for key, pool in pools.items() if (n := pool.need_of(name))} for name in scenario.ships]
        self._kind, self._laden_m, self._cargo_t = (
            c.tolist() for c in (traffic.ship_class, traffic.draught_m, traffic.cargo_t)
        )
        self._places = [site.group_name for site in run.case.sites]
        self.has_tides = any(part.depth_m is not None for part in scenario.fairway.values())
        self.has_tides |= any(ships.daylight_only for ships in self._classes)
        """Without them, or limits of daylight, all ships have the same routes."""
        self._with_all_limits: dict[tuple[int, int, object], list[ShipRoute]] = {}

    def routes(self, call: int, berth: Berth, inbound: bool) -> tuple[float, list[ShipRoute]]:
        """The ship's draught on this passage, and its routes with the limits of nature."""
        ships = self._classes[self._kind[call]]
        draught_m = ships.draughts_m(self._laden_m[call], self._cargo_t[call])[not inbound]
        routes = self._waterway.options(self._places[berth.index], draught_m, inbound, ships.daylight_only)
        assert routes, "The scenario's checks have tried the deepest ship."
        return draught_m, routes

    def by_tide_h(self, call: int, berth: Berth, inbound: bool, from_h: float) -> tuple[float, float]:
        """The start and end of its first passage, with no other ship or stoppage in the way."""
        return soonest_passage_h(self.routes(call, berth, inbound)[1], from_h, self._until_h)

    def tide_is_near_h(self, call: Call) -> float:
        """From when a berth would be kept for it."""
        assert call.berth
        return self.by_tide_h(call.number, call.berth, True, self._run.env.now)[0] - self._waterway.tide.hold_h

    def book(self, call: Call, inbound: bool, spells: list[Spell]) -> Passage:
        """What puts the passage off is added to `spells`."""
        number, berth = call.number, call.berth
        assert berth
        draught_m, routes = self.routes(number, berth, inbound) if self.has_tides else (0.0, None)
        closures = self._run.calls.closures(number, berth) if inbound else None
        if not (limited := self._with_all_limits.get(key := (id(routes), berth.index, closures))):
            routes = routes or self.routes(number, berth, inbound)[1]
            routes = with_closures(routes, closures) if closures else routes
            limited = self._with_all_limits[key] = with_stoppages(routes, self._stoppages[berth.index])
        needs = self._needs[self._kind[number]]
        return self.control.book(number, self._run.env.now, draught_m, needs, limited, spells)

    def holders(self, spell: Spell) -> list[int]:
        """The calls under way meanwhile, or whose pilots and tugs were not back yet."""
        needs = self._needs[self._kind[spell.call]].keys()
        return [
            passage.call
            for passage in self.control.passages
            if spell.cause == "fairway" or (spell.cause == "pools" and needs & passage.needs.keys())
            if passage.start_h < spell.to_h and spell.from_h < passage.end_h + self.control.margin_h
        ]
