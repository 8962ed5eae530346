"""The simulated port, and studies of it."""

import lazy_loader

# The public names are in `__init__.pyi`. Each is imported on first use, so a light command does not wait for pandas.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
