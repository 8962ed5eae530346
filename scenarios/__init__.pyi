from .errors import InputError
from .loading import load_scenario
from .readers.cargo.voyage_cargo import Cargo, read_cargo
from .readers.lineups.lineup import Lineup, read_lineup
from .readers.logs.log import Log, read_log
from .readers.vessels.load_lists import LoadList, read_load_list
from .scenario import Scenario
from .schema.distributions import Amount

__all__ = [
    "Amount",
    "Cargo",
    "InputError",
    "Lineup",
    "LoadList",
    "Log",
    "Scenario",
    "load_scenario",
    "read_cargo",
    "read_lineup",
    "read_load_list",
    "read_log",
]
