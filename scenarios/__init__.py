"""Scenarios, and the readers of users' files."""

from ..policies.errors import InputError
from .loading import load_scenario
from .readers.cargo import Cargo, read_cargo
from .readers.lineups import Lineup, read_lineup
from .readers.logs import Log, read_log
from .readers.vessels.load_lists import LoadList, read_load_list
from .scenario import Scenario

__all__ = [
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
