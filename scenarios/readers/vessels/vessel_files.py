"""Vessel files, the benchmark's profiles, and the bundled vessels."""

import tomllib
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from ....policies.errors import InputError, refusal, suggest, within
from ....policies.limits import MAX_SCENARIO_BYTES
from ....policies.notices import at
from ....policies.stowage.vessel.profile import Vessel
from ...schema.fields import explain
from ...schema.vessels import VesselKeys
from ...tables.formats.text import read_text
from ...world.vessels.building import keys_of, vessel_of
from ..common.file_access import named_file
from .benchmark_files import read_profile

VESSELS = {
    "feeder-1000": 1_000,
    "feeder-2500": 2_500,
    "panamax-4500": 4_500,
    "post-panamax-8500": 8_500,
    "neo-panamax-14000": 14_000,
}
"""The bundled vessels, each generated from its nominal TEU."""


def read_vessel(source: str | Path) -> Vessel:
    """Read a vessel file or a profile of Larsen and Pacino's benchmark, or generate the bundled vessel of that name."""
    found = _read(source, Path())
    if isinstance(found, Vessel):
        return found
    try:
        with within(str(source)):
            return vessel_of(VesselKeys(**found))
    except ValidationError as error:
        raise InputError(at(str(source), explain(error))) from None


def read_vessel_keys(source: str | Path, folder: Path) -> dict[str, Any]:
    """The same as plain data, for a scenario in `folder` to hold."""
    found = _read(source, folder)
    return (keys_of(found) if isinstance(found, Vessel) else found) | {"file": str(source)}


def _read(source: str | Path, folder: Path) -> Vessel | dict[str, Any]:
    path = folder / source if str(source) in VESSELS else named_file(folder, str(source))
    if not path.is_file() and str(source) in VESSELS:
        return {"name": str(source), "teu": VESSELS[str(source)]}
    if not path.exists():
        raise refusal("no-such-vessel", str(source), hint=suggest(str(source), VESSELS))
    text = read_text(path, MAX_SCENARIO_BYTES)
    if path.suffix.lower() != ".toml" and text.lstrip("# \r\n").startswith("Ship"):
        return read_profile(path)
    try:
        return {"name": path.stem, **tomllib.loads(text)}
    except (ValueError, RecursionError) as error:
        raise refusal("not-a-vessel-file", str(source), detail=str(error)) from None
