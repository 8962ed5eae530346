"""The errors that a user can mend. Every layer raises them, so they live in the lowest."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches
from typing import Any

from .notices import Notice, Setting, Severity, Where, as_given, at, blocking, note


class InputError(ValueError):
    """Bad input. The message names the place, the cause and the likely fix, and `notice` has them as data."""

    def __init__(self, *args: object) -> None:
        if len(args) == 1 and isinstance(args[0], Notice):
            super().__init__(args[0].text)
            self.notice = args[0]
        else:
            super().__init__(*args)
            self.notice = as_given(str(self), Severity.BLOCKING)


class PolicyError(InputError):
    """A policy failed or made an illegal decision. The message names the policy."""


def refusal(code: str, where: Where = None, /, *, remedy: Setting | None = None, **values: Any) -> InputError:
    return InputError(blocking(code, where, remedy=remedy, **values))


def policy_fault(code: str, where: Where = None, /, *, remedy: Setting | None = None, **values: Any) -> PolicyError:
    return PolicyError(blocking(code, where, remedy=remedy, **values))


@contextmanager
def within(where: Where) -> Iterator[None]:
    """Any bad input that is found meanwhile lies inside this place."""
    try:
        yield
    except InputError as error:
        error.notice = at(where, error.notice)
        error.args = (error.notice.text,)
        raise


def suggest(word: str, known: Iterable[str]) -> Notice:
    """The nearest known word, or the choices when none is near. It is a whole sentence, to stand in a notice."""
    choices = {choice.lower(): choice for choice in known}
    word = word.lower()
    near = [choice for choice in choices if choice.startswith(f"{word}_")]
    near = near or get_close_matches(word, choices, n=1, cutoff=0.7)
    return note("did-you-mean", word=choices[near[0]]) if near else note("choices", choices=list(choices.values()))


def require_plan(plan: object, problem: object, kind: type) -> None:
    if not isinstance(plan, kind) or getattr(plan, "problem", None) is not problem:
        raise policy_fault("not-a-plan", returned=f"{plan!r:.80}", kind=kind.__name__)
