"""The errors that a user can mend. Every layer raises them, so they live in the lowest."""

from collections.abc import Iterable
from difflib import get_close_matches


class InputError(ValueError):
    """Bad input. The message names the place, the cause and the likely fix."""


class PolicyError(InputError):
    """A policy failed or made an illegal decision. The message names the policy."""


def suggest(word: str, known: Iterable[str]) -> str:
    """A sentence that offers the nearest known word, or lists the choices when none is near."""
    choices = {choice.lower(): choice for choice in known}
    word = word.lower()
    near = [choice for choice in choices if choice.startswith(f"{word}_")]
    near = near or get_close_matches(word, choices, n=1, cutoff=0.7)
    if near:
        return f"Did you mean '{choices[near[0]]}'?"
    return f"The choices are: {listed(choices.values(), most=30)}."


def listed(items: Iterable[object], most: int = 8) -> str:
    """Items joined by commas, cut short when there are many."""
    words = [str(item) for item in items]
    more = f" and {len(words) - most:,} more" if len(words) > most else ""
    return ", ".join(words[:most]) + more


def counted(count: float, noun: str) -> str:
    """A number with its noun, in the plural unless it is one."""
    return f"{count:,g} {noun}{'s' * bool(count != 1)}" if count < 1e6 else f"{count:,.0f} {noun}s"


def capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]


def require_plan(plan: object, problem: object, kind: type) -> None:
    if not isinstance(plan, kind) or getattr(plan, "problem", None) is not problem:
        raise PolicyError(f"returned {plan!r:.80}. Return a {kind.__name__} for the problem that it was given.")
