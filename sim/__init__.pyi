from .calibration.backtest import backtest
from .calibration.calibrate import Calibration, calibrate
from .calibration.replay import replay
from .engine.phases import Call
from .learning.berth_env import BerthEnv
from .operations import Operations, operations_of
from .parts.part import Part
from .planning.plans import plan_berths, plan_loading, plan_stowage
from .simulation import Simulation
from .studies.questions.bottlenecks import find_bottlenecks
from .studies.questions.capacity import Capacity, find_capacity
from .studies.questions.investment.appraisal import Investment, appraise
from .studies.runner import run_study
from .studies.storage.folder import load_study, save_study
from .studies.study import Study

__all__ = [
    "BerthEnv",
    "Calibration",
    "Call",
    "Capacity",
    "Investment",
    "Operations",
    "Part",
    "Simulation",
    "Study",
    "appraise",
    "backtest",
    "calibrate",
    "find_bottlenecks",
    "find_capacity",
    "load_study",
    "operations_of",
    "plan_berths",
    "plan_loading",
    "plan_stowage",
    "replay",
    "run_study",
    "save_study",
]
