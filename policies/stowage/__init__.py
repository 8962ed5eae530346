"""Stowage: which box goes where in a ship, so that few have to be rehandled."""

from .generators import random_boxes
from .methods import Beam, Grasp, Ils, StowagePolicy
from .own_rules import LoadingRule, UnloadingRule
from .problem import StowagePlan, StowageProblem

__all__ = [
    "Beam",
    "Grasp",
    "Ils",
    "LoadingRule",
    "StowagePlan",
    "StowagePolicy",
    "StowageProblem",
    "UnloadingRule",
    "random_boxes",
]
