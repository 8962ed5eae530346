"""Berth policies, what they see of the port, and the problem that planners solve."""

from .optimisers import Anneal, AtpLp, Exact, JitBeam
from .planner import Planner
from .problem import BerthPlan, BerthProblem
from .rules import DispatchRule
from .ships_and_berths import Berth, Ship
from .view import BerthPolicy, PortView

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
