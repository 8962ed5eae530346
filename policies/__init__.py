"""Decision methods, free of the simulator and of files. Berth methods are in `portcall.policies.berth`."""

from .errors import InputError, PolicyError

__all__ = ["InputError", "PolicyError"]
