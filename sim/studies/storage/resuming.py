"""A folder while its study runs: whether it may be used, and what an earlier run left there."""

from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from filelock import FileLock, Timeout

from ....policies.errors import InputError, refusal
from ....policies.notices import setting, term
from ....policies.version import VERSION
from ..design import Design
from ..lazy_tables import InParquet
from .batch_store import BatchStore, batch_identities, saved_batches
from .files import PARTIAL, explaining, json_bytes, writing
from .fingerprints import IDENTITY, identity_mark
from .folder import (
    OVERWRITE,
    MismatchError,
    checked_summary,
    holds_other_version,
    is_study,
    load_study,
    mixed_files,
    occupied,
    plan_in,
    saved_tables,
    set_aside,
    summary_in,
    table_path,
)
from .layout import PLAN, UNFINISHED, is_vacant

_LOCK = ".lock"
_PARTS = {
    "scenario": term("identity-scenario"),
    "seed": term("identity-seed"),
    "policies": term("identity-policies"),
    "use of --bound": term("identity-bound", bound=setting("bound")),
}
"""The term for each entry of a study's identity."""


@dataclass(frozen=True)
class Checkpoint:
    folder: Path
    store: BatchStore
    plan: dict[str, Any]
    """`builds_on` is the number of replications that come from the finished study in the folder."""

    def aim_for(self, replications: int) -> None:
        with writing(self.folder / UNFINISHED / PLAN) as partial:
            partial.write_bytes(json_bytes(self.plan | {"replications": replications}))


def objection(folder: Path, design: Design, most_replications: int) -> InputError | None:
    """Why going on in this folder would lose something or mix two studies, if it would."""
    if is_vacant(folder):
        return None
    if not is_study(folder):
        return occupied(folder)
    try:
        identity = (plan_in(folder) or checked_summary(folder)[0])["identity"]
    except InputError as error:
        return error
    if holds_other_version(folder, design.identity):
        return _other_version(folder)
    if differences := [part for part in _PARTS if identity.get(part) != design.identity[part]]:
        code = "study-differs-in-policies" if differences == ["policies"] else "study-differs"
        return refusal(code, str(folder), remedy=OVERWRITE, parts=[_PARTS[part] for part in differences])
    if (held := _replications_begun(folder, design)) > most_replications:
        return refusal("study-has-more-replications", str(folder), remedy=OVERWRITE, count=held)
    return _mismatch(folder, design)


def _other_version(folder: Path) -> InputError:
    version = (plan_in(folder) or summary_in(folder)).get("version", VERSION)
    other = term("another-version") if version == VERSION else term("another-numbered-version", version=version)
    return refusal("study-of-other-version", str(folder), remedy=OVERWRITE, version=other)


def _mismatch(folder: Path, design: Design) -> MismatchError | None:
    """A file of another study is refused. One that is only missing or damaged is made again."""
    found = [path for path, identity in batch_identities(folder / UNFINISHED).items() if identity != design.identity]
    plan = plan_in(folder)
    for name in saved_tables(folder) if plan and plan["builds_on"] else ():
        with suppress(InputError):
            if InParquet(table_path(folder, name)).metadata.get(IDENTITY) != identity_mark(design.identity):
                found.append(table_path(folder, name))
    for path in found:
        return mixed_files(folder, term("file-of-another-study", file=path.name))
    try:
        if not plan:
            load_study(folder)
    except InputError as error:
        return error if isinstance(error, MismatchError) else None
    return None


@contextmanager
def resumed(
    folder: Path, design: Design, most_replications: int, precision: str | None, overwrite: bool
) -> Iterator[Checkpoint]:
    """With `overwrite`, only an unfinished run that itself started afresh is taken up.

    Work that another version of portcall saved is never deleted.
    """

    def is_other() -> bool:
        found = objection(folder, design, most_replications)
        if found and not (overwrite and is_study(folder)):
            raise found
        return found is not None

    is_other()
    with locked(folder), explaining(folder):
        afresh = is_other()
        if holds_other_version(folder, design.identity):
            set_aside(folder)
        plan = plan_in(folder)
        afresh = afresh or (overwrite and (not plan or plan["builds_on"] > 0))
        stale = [*folder.glob(f"*{PARTIAL}"), *(folder / UNFINISHED).glob(f"*{PARTIAL}")]
        for path in [*stale, *(saved_batches(folder / UNFINISHED).values() if afresh or not plan else ())]:
            path.unlink()
        store = BatchStore(folder.absolute() / UNFINISHED, drafts=True, mark=identity_mark(design.identity))
        builds_on = 0 if afresh else _replications_finished(folder)
        names = saved_tables(folder, design.scenario)
        with suppress(InputError):  # What a missing or damaged table held is run again.
            if builds_on:
                tables = {name: InParquet(table_path(folder, name), builds_on) for name in names}
                store.adopt(range(builds_on * len(design.cases)), tables)
        store.recover()
        aim = plan["replications"] if plan and precision and plan["precision"] == precision else 0
        begun = 0 if afresh else min(max(aim, _replications_begun(folder, design)), most_replications)
        plan = {"identity": design.identity, "builds_on": builds_on, "precision": precision, "replications": begun}
        with closing(store):
            yield Checkpoint(folder, store, plan | {"version": VERSION})


def _replications_finished(folder: Path) -> int:
    if plan := plan_in(folder):
        return plan["builds_on"]
    return summary["results"][0]["replications"] if (summary := summary_in(folder)) else 0


def _replications_begun(folder: Path, design: Design) -> int:
    units = max((batch.stop for batch in saved_batches(folder / UNFINISHED)), default=0) if plan_in(folder) else 0
    return max(_replications_finished(folder), -(-units // len(design.previews)))


@contextmanager
def locked(folder: Path) -> Iterator[None]:
    """The system frees the lock when its process dies, however that happens."""
    lock = FileLock(folder / _LOCK)
    with explaining(folder):
        folder.mkdir(parents=True, exist_ok=True)
        try:
            lock.acquire(timeout=1)
        except Timeout:
            raise refusal("study-folder-locked", str(folder)) from None
    try:
        yield
    finally:
        lock.release()
