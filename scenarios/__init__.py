"""Scenarios, and the readers of users' files."""

from typing import TYPE_CHECKING

from ..policies.lazy_names import lazy_names

if TYPE_CHECKING:
    from ..policies.errors import InputError
    from .loading import load_scenario
    from .readers.cargo.voyage_cargo import Cargo, read_cargo
    from .readers.lineups.lineup import Lineup, read_lineup
    from .readers.logs.log import Log, read_log
    from .readers.vessels.load_lists import LoadList, read_load_list
    from .scenario import Scenario
else:
    __getattr__, __dir__ = lazy_names(__name__)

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
