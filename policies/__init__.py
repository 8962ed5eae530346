"""Decision methods, free of the simulator and of files. Berth methods are in `portcall.policies.berth`."""

from .budget import Budget
from .errors import InputError, PolicyError
from .notices import Notice

__all__ = ["Budget", "InputError", "Notice", "PolicyError"]
