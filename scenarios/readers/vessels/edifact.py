"""The syntax of UN/EDIFACT: segments, their elements and components, and the characters that part them."""

import re
from bisect import bisect_right
from collections.abc import Iterable, Sequence
from itertools import accumulate

from ....policies.errors import refusal
from ....policies.notices import Place, term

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
        self._starts: list[int] = []
        advice = re.match(r"\s*UNA(.{6})", text, re.DOTALL)
        component, element, _, release, _, end = list(advice[1] if advice else _USUAL)
        marks = component + element + end + release.strip()
        if len(set(marks)) < len(marks) or any(mark.isalnum() for mark in marks):
            raise refusal("edifact-signs", self.place(0), usual=_USUAL)
        skipped = advice.end() if advice else 0
        lines = (re.sub(".", " ", text[:skipped]) + text[skipped:]).split("\n")
        joint = "\n" * (end == "\n")
        self._line_starts = [0, *accumulate(len(line) + len(joint) for line in lines)]
        text = joint.join(lines)
        if release in marks and release in text:  # Two characters stand in for two, so places stay as they are.
            hidden = dict(zip(marks, _STAND_INS, strict=False))
            text = re.sub(f"{re.escape(release)}(.)", lambda found: _RELEASED + hidden.get(found[1], found[1]), text)
        shown = str.maketrans(_STAND_INS[: len(marks)], marks, _RELEASED)

        *pieces, tail = text.split(end)
        self.segments: list[Segment] = []
        known: dict[str, Segment] = {}
        for piece, after in zip(pieces, accumulate(len(piece) + 1 for piece in pieces), strict=True):
            if not (piece := piece.lstrip()):
                continue
            self._starts.append(after - 1 - len(piece))
            if piece not in known:
                segment = tuple(tuple(part.split(component)) for part in piece.split(element))
                if _RELEASED in piece:
                    segment = tuple(tuple(word.translate(shown) for word in part) for part in segment)
                if not _TAG.fullmatch(segment[0][0]):
                    raise refusal(
                        "edifact-tag", self.place(len(self.segments)), start=piece[:30], end=end, release=release
                    )
                known[piece] = segment
            self.segments.append(known[piece])
        self.tail = tail.strip()
        """What follows the last whole segment."""

    def place(self, index: int) -> Place:
        """Of a segment. A file without any has only its start."""
        line = bisect_right(self._line_starts, self._starts[index]) if self._starts else 1
        return Place(self.source, subject=term("edifact-segment", number=index + 1, line=line))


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
