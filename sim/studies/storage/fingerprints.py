"""The marks that tie each saved table and batch to its study."""

import json
from collections.abc import Mapping
from hashlib import sha256
from typing import Any

IDENTITY, STUDY = b"portcall.identity", b"portcall.study"
"""Keys in a Parquet file's metadata. The first stays the same when replications are added."""


def fingerprints_of(summary: Mapping[str, Any]) -> dict[bytes, bytes]:
    study = [summary[key] for key in ("identity", "scenario", "cases", "days")]
    return {IDENTITY: identity_mark(summary["identity"]), STUDY: sha256(_text(study)).hexdigest()[:16].encode()}


def identity_mark(identity: Mapping[str, str]) -> bytes:
    return _text(identity)


def identity_from(mark: bytes) -> dict[str, Any]:
    """Empty if the mark cannot be read."""
    try:
        identity = json.loads(mark)
    except (ValueError, RecursionError):
        return {}
    return identity if isinstance(identity, dict) else {}


def _text(content: Any) -> bytes:
    return json.dumps(content, sort_keys=True).encode()
