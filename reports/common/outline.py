"""A report's body, cut at its headings into a first screen, parts of detail and notes."""

import re
from dataclasses import dataclass

from markupsafe import Markup

_BLOCK_TAG = re.compile(r"<(/?)(h2|div|section|figure|aside|details)\b([^>]*)>")


@dataclass(frozen=True)
class Part:
    heading: Markup
    content: Markup
    attributes: Markup
    """Those of its heading, such as an id or a class."""

    @property
    def is_notes(self) -> bool:
        return bool(re.search(r'class="[^"]*\bnotes\b', self.attributes))


@dataclass(frozen=True)
class Outline:
    first_screen: Markup
    details: list[Part]
    notes: list[Part]


def outline(body: str) -> Outline:
    """Cut at each `h2` that no other element holds. The templates have escaped all text, so every tag is their own."""
    headings, depth = [], 0
    for tag in _BLOCK_TAG.finditer(body):
        if tag[2] == "h2" and not tag[1] and not depth:
            headings.append(tag)
        depth += -1 if tag[1] else 1
    text, ends = str(body), [*(tag.start() for tag in headings), len(body)]
    parts = []
    for tag, end in zip(headings, ends[1:], strict=True):
        heading, _, content = text[tag.end() : end].partition("</h2>")
        parts.append(Part(Markup(heading), Markup(content), Markup(tag[3])))
    details = [part for part in parts if not part.is_notes]
    return Outline(Markup(text[: ends[0]]), details, [part for part in parts if part.is_notes])
