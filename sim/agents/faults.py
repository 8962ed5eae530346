"""Tells a user where their policy failed."""

import traceback
from pathlib import Path

from ...policies.errors import InputError, PolicyError


def blame(error: Exception, what: str) -> PolicyError:
    """An error in a policy's code, told with the line of that code."""
    ours = {Path(__file__).parents[1], Path(__file__).parents[2] / "policies"}
    theirs = [
        frame
        for frame in traceback.extract_tb(error.__traceback__)
        if not ours & set(Path(frame.filename).parents) and "site-packages" not in frame.filename
    ]
    place = f" ({Path(theirs[-1].filename).name}, line {theirs[-1].lineno})" if theirs else ""
    kind = "" if isinstance(error, InputError) else f"{type(error).__name__}: "
    return PolicyError(f"{what}: {kind}{error}{place}")
