"""A folder while its study runs: whether it may be used, and what an earlier run left there."""

from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from filelock import FileLock, Timeout

from ....policies.errors import InputError, counted
from ....policies.version import VERSION
from ..design import Design
from ..lazy_tables import InParquet
from .batch_store import BatchStore, batch_identities, saved_batches
from .files import PARTIAL, explaining, json_bytes, writing
from .fingerprints import IDENTITY, identity_mark
from .folder import (
    MismatchError,
    checked_summary,
    holds_other_version,
    is_study,
    load_study,
    plan_in,
    refusal,
    saved_tables,
    set_aside,
    summary_in,
    table_path,
)
from .layout import PLAN, UNFINISHED, is_vacant

_LOCK = ".lock"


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
        return refusal(folder)
    try:
        identity = (plan_in(folder) or checked_summary(folder)[0])["identity"]
    except InputError as error:
        return error
    if holds_other_version(folder, design.identity):
        return _other_version(folder)
    if differences := [part for part, digest in design.identity.items() if identity.get(part) != digest]:
        hint = " (any edit of a policy's file counts, and undoing it resumes the study)" * (differences == ["policies"])
        return refusal(folder, f"another study, which differs in its {' and '.join(differences)}{hint}")
    if (held := _replications_begun(folder, design)) > most_replications:
        return refusal(folder, f"this study with {counted(held, 'replication')}, which is more than you ask for")
    return _mismatch(folder, design)


def _other_version(folder: Path) -> InputError:
    version = (plan_in(folder) or summary_in(folder)).get("version", VERSION)
    return InputError(
        f"{folder}: holds replications from another version of portcall{f' ({version})' * (version != VERSION)}, whose "
        "numbers may differ, so this one cannot add to them. Choose a new folder, or go on with that version. "
        "With --overwrite, they move to a subfolder and the study starts afresh."
    )


def _mismatch(folder: Path, design: Design) -> MismatchError | None:
    """A file of another study is refused. One that is only missing or damaged is made again."""
    found = [path for path, identity in batch_identities(folder / UNFINISHED).items() if identity != design.identity]
    plan = plan_in(folder)
    for name in saved_tables(folder) if plan and plan["builds_on"] else ():
        with suppress(InputError):
            if InParquet(table_path(folder, name)).metadata.get(IDENTITY) != identity_mark(design.identity):
                found.append(table_path(folder, name))
    for path in found:
        return MismatchError(f"{folder}: its files do not belong together: {path.name} comes from another study.")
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
            raise InputError(f"{folder}: another portcall is running a study there. Wait for it to end.") from None
    try:
        yield
    finally:
        lock.release()
