"""Seeded ports with random parts, quays and liners, for relations that must hold in all of them."""

import random

from helpers import erlang, exponential
from portcall.scenarios import Scenario
from portcall.scenarios.world.estimates.load import preview

PARTS = ("quay", "speeds", "downtime", "cranes", "nights", "weather", "maintenance", "tide", "liners", "closures")


def random_keys(seed, never=(), always=()):
    """A port with two places, `north` and `south`, and two classes, `bulk` and `small`."""
    luck = random.Random(seed)
    has = {part for part in PARTS if (luck.random() < 0.4 or part in always) and part not in never}
    north, south = {"count": luck.randint(1, 2), "changeover_h": luck.choice([0, 1])}, {}
    bulk = {"interarrival_h": exponential(20), "cargo": "ore", "cargo_t": erlang(3, 20_000), "rate_t_per_h": 900}
    bulk |= {"length_m": 190, "draught_m": {"dist": "uniform", "min": 9, "max": 10.7}}
    small = {"interarrival_h": erlang(2, 30), "handling_h": erlang(2, luck.choice([6, 14])), "length_m": 190}
    keys = {"berths": {"north": north}, "ships": {"bulk": bulk, "small": small}, "stoppages": {}}
    keys.setdefault("quays" if "quay" in has else "berths", {})["south"] = south
    south |= {"length_m": 390, "clearance_m": 10} if "quay" in has else {}
    south |= {"speed": luck.choice([0.8, 1.4])} if "speeds" in has else {}
    north |= {"downtime": {"chance": 0.2, "lasts_h": exponential(10)}} if "downtime" in has else {}
    north |= {"closures": [{"start_day": 3, "days": 1, "every_days": 14}]} if "closures" in has else {}
    if "cranes" in has:
        del bulk["rate_t_per_h"]
        keys["cranes"] = {
            "grabs": {"count": luck.randint(4, 6), "most_per_ship": 3, "rate_per_h": {"ore": 500, "boxes": 1}}
        }
        keys["stoppages"]["faults"] = {"cranes": "grabs", "every_h": exponential(150), "lasts_h": 15}
    if "nights" in has:
        keys["stoppages"]["nights"] = {
            "daily_h": [luck.choice([18, 22]), 6],
            "berths": [luck.choice(["north", "south"])],
        }
    if "weather" in has:
        keys["stoppages"]["rain"] = {"every_h": exponential(60), "lasts_h": exponential(6)}
    if "maintenance" in has:
        keys["stoppages"]["service"] = {"kind": "maintenance", "every_h": 96, "lasts_h": 8}
    if "liners" in has:
        keys["berths"]["far"] = {"port": "Away"}
        for table in (north, south, bulk, small):
            table["port"] = "Home"
        if "cranes" in has:
            keys["cranes"]["grabs"]["berths"] = ["north", "south"]
        keys["sea"] = [{"between": ["Home", "Away"], "distance_nm": 600}]
        line = {"rotation": ["Home", "Away"], "every_h": 79, "stacks": 4, "tiers": 4, "moves_per_h": 2, "ships": 3}
        keys["services"] = {"loop": line | {"length_m": 190, "boxes": {"Home": {"Away": 10}, "Away": {"Home": 10}}}}
    elif "tide" in has:
        keys["fairway"] = {"bar": {"passage_h": 1, "depth_m": 10}}
        keys["tide"] = {"constituents": {"M2": {"amplitude_m": 1.5}}}
    return keys | {"run": {"days": 40, "warmup_days": 10, "replications": 1, "seed": seed, "stowage": ["rule-1"]}}


SHARED = ("tugs", "one-way", "shore-power", "yard", "readiness", "cap", "diverting", "slowing")


def with_shared_parts(port, seed, never=()):
    """The same port with some more of what ships share, or of what acts on them before they berth."""
    luck, changes = random.Random(-seed), {}
    has = {part for part in SHARED if luck.random() < 0.4 and part not in never}
    has -= {"tugs", "one-way", "shore-power", "yard"} if port.ports else set()
    has -= {"diverting"} if "slowing" in has else set()
    if has & {"tugs", "one-way"}:
        changes |= {"fairway.bar.passage_h": 1.5, "fairway.bar.one_way": "one-way" in has}
    changes |= {"pools.tugs": {"count": 2, "need": {"bulk": 2, "small": 1}, "return_h": 0.5}} if "tugs" in has else {}
    changes |= {"pools.power": {"count": 1, "need": {"small": 1}, "held": "stay"}} if "shore-power" in has else {}
    changes |= {"yards.ore": {"capacity_t": 40_000, "outflow_t_per_h": 1200}} if "yard" in has else {}
    changes |= {"ships.small.readiness_h": exponential(5)} if "readiness" in has else {}
    changes |= {"planning.max_passed_over_h": 12} if "cap" in has else {}
    changes |= {"ships.bulk.diverts_after_h": 15} if "diverting" in has else {}
    if "slowing" in has:
        voyage = {"distance_nm": 500, "speed_kn": 14, "engine_t_per_day": 30, "auxiliary_t_per_day": 3}
        changes |= {"just_in_time.enabled": True, "ships.bulk.voyage": voyage, "ships.bulk.notice_h": 30}
    return port.changed(changes)


def random_port(seed, load=None, **parts):
    """With its traffic scaled to about this load, or to a random one."""
    port = Scenario(**random_keys(seed, **parts))
    for _ in range(2):
        factor = preview(port).peak_load / (load or random.Random(seed).uniform(0.3, 0.8))
        port = port.changed(
            {
                f"ships.{name}.interarrival_h.mean": factor * own.interarrival_h.average
                for name, own in port.ships.items()
            }
        )
    return port
