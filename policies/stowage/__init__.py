"""Stowage: which box goes where in a ship, so that few have to be rehandled."""

from .generators import random_boxes
from .methods import Beam, Grasp, Ils, StowagePolicy
from .own_rules import LoadingRule, UnloadingRule
from .problem import StowagePlan, StowageProblem
from .vessel.audit import ship_faults
from .vessel.blocks import BlockStowage
from .vessel.problem import LoadingPlan, LoadingProblem
from .vessel.profile import Slot

__all__ = [
    "Beam",
    "BlockStowage",
    "Grasp",
    "Ils",
    "LoadingPlan",
    "LoadingProblem",
    "LoadingRule",
    "Slot",
    "StowagePlan",
    "StowagePolicy",
    "StowageProblem",
    "UnloadingRule",
    "random_boxes",
    "ship_faults",
]
