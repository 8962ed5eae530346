"""The simulated port, and studies of it."""

from .folder import load_study, save_study
from .planning import plan_berths, plan_stowage
from .replaying import replay
from .runner import run_study
from .study import Study

__all__ = ["Study", "load_study", "plan_berths", "plan_stowage", "replay", "run_study", "save_study"]
