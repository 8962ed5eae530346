"""The syntax of UN/EDIFACT: segments, their elements and components, and the characters that part them."""

import re
from bisect import bisect_right
from collections.abc import Iterable, Sequence
from itertools import accumulate

from ....policies.errors import InputError

Segment = tuple[tuple[str, ...], ...]
"""Its elements, each with its components. The first is the tag."""

_USUAL = ":+.? '"
"""In the order of UNA: between components, between elements, the decimal mark, release, unused, and the end."""
_RELEASED = "\ue000"
_STAND_INS = "\ue001\ue002\ue003\ue004"
_TAG = re.compile("[A-Z][A-Z0-9]{2}")


def is_edifact(head: str) -> bool:
    return bool(re.match(r"\s*(UNA[^\w\s]{2}|UN[BH]\+)", head))


class Interchange:
    """Line ends mean nothing, so a file may be one line, have a segment on each, or be wrapped at any column."""

    def __init__(self, source: str, text: str) -> None:
        self.source = source
        advice = re.match(r"\s*UNA(.{6})", text, re.DOTALL)
        component, element, _, release, _, end = list(advice[1] if advice else _USUAL)
        marks = component + element + end + release.strip()
        if len(set(marks)) < len(marks) or any(mark.isalnum() for mark in marks):
            raise InputError(f"{source}, segment 1: UNA must name different signs, as in UNA{_USUAL}. Correct it.")
        skipped = advice.end() if advice else 0
        lines = (re.sub(".", " ", text[:skipped]) + text[skipped:]).split("\n")
        joint = "\n" * (end == "\n")
        self._line_starts = [0, *accumulate(len(line) + len(joint) for line in lines)]
        text = joint.join(lines)
        if release in marks and release in text:  # Two characters stand in for two, so places stay as they are.
            hidden = dict(zip(marks, _STAND_INS, strict=False))
            text = re.sub(f"{re.escape(release)}(.)", lambda own: _RELEASED + hidden.get(own[1], own[1]), text)
        shown = str.maketrans(_STAND_INS[: len(marks)], marks, _RELEASED)

        *pieces, tail = text.split(end)
        self.segments: list[Segment] = []
        self._starts: list[int] = []
        known: dict[str, Segment] = {}
        for piece, after in zip(pieces, accumulate(len(piece) + 1 for piece in pieces), strict=True):
            if not (piece := piece.lstrip()):
                continue
            self._starts.append(after - 1 - len(piece))
            if piece not in known:
                own = tuple(tuple(part.split(component)) for part in piece.split(element))
                if _RELEASED in piece:
                    own = tuple(tuple(word.translate(shown) for word in part) for part in own)
                if not _TAG.fullmatch(own[0][0]):
                    raise InputError(
                        f"{self.place(len(self.segments))}: '{piece[:30]}' does not start with a segment's tag. "
                        f"Inside a text, {end} must be written as {release}{end}."
                    )
                known[piece] = own
            self.segments.append(known[piece])
        self.tail = tail.strip()
        """What follows the last whole segment."""

    def place(self, index: int) -> str:
        return f"{self.source}, segment {index + 1:,} (line {bisect_right(self._line_starts, self._starts[index]):,})"


def value(segment: Segment, element: int, component: int = 0) -> str:
    """Empty where the segment leaves it out."""
    return segment[element][component].strip() if len(segment) > element and len(segment[element]) > component else ""


def segment_of(*elements: str | Sequence[str]) -> Segment:
    return tuple((element,) if isinstance(element, str) else tuple(element) for element in elements)


def as_edifact(segments: Iterable[Segment]) -> str:
    """With the usual signs, and a segment on each line."""
    released = str.maketrans({mark: f"?{mark}" for mark in ":+?'"} | dict.fromkeys("\r\n", " "))
    return "".join(
        "+".join(":".join(word.translate(released) for word in element) for element in segment) + "'\n"
        for segment in segments
    )
