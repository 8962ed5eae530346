"""Tells a user where their own code failed."""

import traceback
from pathlib import Path

from ...policies.errors import InputError, PolicyError
from ...policies.notices import Notice, Place, as_given, at, blocking


def cause_of(error: Exception) -> Notice:
    """What the error says, at the line of the user's code that raised it."""
    ours = {Path(__file__).parents[1], Path(__file__).parents[2] / "policies"}
    theirs = [
        frame
        for frame in traceback.extract_tb(error.__traceback__)
        if not ours & set(Path(frame.filename).parents) and "site-packages" not in frame.filename
    ]
    cause = error.notice if isinstance(error, InputError) else as_given(f"{type(error).__name__}: {error}")
    return at(Place(Path(theirs[-1].filename).name, theirs[-1].lineno), cause) if theirs else cause


def failed_to_rank(error: Exception) -> PolicyError:
    return PolicyError(blocking("policy-failed-to-rank", cause=cause_of(error)))
