"""Scenarios, and the readers of users' files."""

from ..policies.errors import InputError
from .loading import load_scenario
from .readers.logs import Log, read_log
from .schema import Scenario

__all__ = ["InputError", "Log", "Scenario", "load_scenario", "read_log"]
