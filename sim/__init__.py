"""The simulated port, and studies of it."""

from .calibration.backtest import backtest
from .calibration.calibrate import Calibration, calibrate
from .folder import load_study, save_study
from .operations import Operations, operations_of
from .planning import plan_berths, plan_stowage
from .replaying import replay
from .runner import run_study
from .study import Study

__all__ = [
    "Calibration",
    "Operations",
    "Study",
    "backtest",
    "calibrate",
    "load_study",
    "operations_of",
    "plan_berths",
    "plan_stowage",
    "replay",
    "run_study",
    "save_study",
]
