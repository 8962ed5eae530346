"""`InputError` under the name that this package has released."""

from ..policies.errors import InputError

__all__ = ["InputError"]
