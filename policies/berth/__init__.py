"""Berth policies, what they see of the port, and the problem that planners solve."""

from .dispatch.rules import DispatchRule
from .model.problem import BerthPlan, BerthProblem
from .model.ships_and_berths import Berth, Ship
from .model.view import BerthPolicy, PortView
from .optimisers.planners import Anneal, AtpLp, Exact, JitBeam
from .planner import Planner

__all__ = [
    "Anneal",
    "AtpLp",
    "Berth",
    "BerthPlan",
    "BerthPolicy",
    "BerthProblem",
    "DispatchRule",
    "Exact",
    "JitBeam",
    "Planner",
    "PortView",
    "Ship",
]
