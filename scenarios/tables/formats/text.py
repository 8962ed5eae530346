"""A user's file as bytes and as text, whatever it was saved with."""

import codecs
import re
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

from ....policies.errors import InputError, refusal
from .east_asian import east_asian_page

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_WESTERN_PAGES = ("cp1252", "mac_roman", "cp850")
_WESTERN_LETTERS = set("áàâãäåçéèêëíîïñóòôõöøúùüß")
_SAMPLE_BYTES = 1_000_000


@contextmanager
def opened(path: Path, limit: int) -> Iterator[IO[bytes]]:
    try:
        if path.is_file() and path.stat().st_size > limit:
            raise _too_large(path, limit)
        with path.open("rb") as file:
            yield file
    except InputError:
        raise
    except (OSError, ValueError) as error:
        raise refusal("input-file-unreadable", str(path), cause=str(getattr(error, "strerror", error))) from None


def read_bytes(path: Path, limit: int) -> bytes:
    with opened(path, limit) as file:
        data = file.read() if path.is_file() else file.read(limit + 1)
    if len(data) > limit:
        raise _too_large(path, limit)
    return data


def _too_large(path: Path, limit: int) -> InputError:
    return refusal("input-file-too-large", str(path), limit_mb=limit / 1e6)


def read_text(path: Path, limit: int) -> str:
    """The file's text, with plain line ends and spaces."""
    data = read_bytes(path, limit)
    text = data.decode(encoding_of(data, str(path)), errors="replace").lstrip("\ufeff").rstrip("\x1a")
    return unicodedata.normalize("NFC", re.sub(r"\r+\n?", "\n", text).replace("\xa0", " "))


def encoding_of(data: bytes, source: str) -> str:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    head = data[:2000]
    if head.count(0) > len(head) / 4 and (not any(head[1:40:2]) or not any(head[0:40:2])):
        return "utf-16-le" if head[0] else "utf-16-be"
    if 0 in head:
        raise refusal("file-not-text", source)
    try:
        decoder = codecs.getincrementaldecoder("utf-8")()
        for start in range(0, len(data), _SAMPLE_BYTES):
            decoder.decode(data[start : start + _SAMPLE_BYTES])
    except UnicodeDecodeError:
        # Whole lines, since half a character would count against its own page.
        first = max(data.rfind(b"\n", 0, start) + 1, start - _SAMPLE_BYTES)
        last = data.find(b"\n", start + _SAMPLE_BYTES, start + 2 * _SAMPLE_BYTES)
        sample = data[first : last if last > 0 else start + 2 * _SAMPLE_BYTES]
        return east_asian_page(sample) or _legacy_page(sample)
    return "utf-8"


def _legacy_page(sample: bytes) -> str:
    """Runs of high bytes mean another script. Scattered ones are accents, which detectors get wrong."""
    runs = re.findall(rb"[\x80-\xff]+", sample)
    if sum(map(len, runs)) > 2.5 * len(runs):
        from charset_normalizer import from_bytes

        if best := from_bytes(sample).best():
            return best.encoding
    accents = b"".join(runs)

    def likelihood(page: str) -> float:
        text = accents.decode(page, errors="replace")
        return sum(2 * (char in _WESTERN_LETTERS) + (char.lower() in _WESTERN_LETTERS) for char in text)

    # Windows' page is by far the commonest, so another must do clearly better.
    return max(_WESTERN_PAGES, key=lambda page: likelihood(page) * (3 if page == "cp1252" else 1))


def folded(text: str) -> str:
    """`text` as lower-case words without accents or punctuation, for comparing names."""
    bare = "".join(char for char in unicodedata.normalize("NFKD", text) if not unicodedata.combining(char))
    return " ".join(re.findall(r"[^\W_]+", bare.casefold()))
