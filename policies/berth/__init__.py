"""Berth policies, and what they see of the port."""

from .rules import DispatchRule
from .view import Berth, BerthPolicy, PortView, Ship

__all__ = ["Berth", "BerthPolicy", "DispatchRule", "PortView", "Ship"]
