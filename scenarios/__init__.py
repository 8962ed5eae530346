"""Scenarios, and the readers of users' files."""

from ..policies.errors import InputError
from .loading import load_scenario
from .readers.lineups import Lineup, read_lineup
from .readers.logs import Log, read_log
from .schema import Scenario

__all__ = ["InputError", "Lineup", "Log", "Scenario", "load_scenario", "read_lineup", "read_log"]
