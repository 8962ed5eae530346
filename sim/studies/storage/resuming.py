"""A folder while its study runs: whether it may be used, and what an earlier run left there."""

from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from filelock import FileLock, Timeout

from ....policies.errors import InputError, counted
from ..design import Design
from ..lazy_tables import InParquet
from .batch_store import BatchStore, saved_batches
from .files import PARTIAL, explaining, json_bytes, writing
from .folder import PLAN, UNFINISHED, is_study, is_vacant, plan_in, refusal, saved_tables, summary_in, table_path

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
    identity = (plan_in(folder) or summary_in(folder)).get("identity")
    if not isinstance(identity, dict):
        return refusal(folder)
    if differences := [part for part, digest in design.identity.items() if identity.get(part) != digest]:
        hint = " (any edit of a policy's file counts, and undoing it resumes the study)" * (differences == ["policies"])
        return refusal(folder, f"another study, which differs in its {' and '.join(differences)}{hint}")
    if (held := _replications_begun(folder, design)) > most_replications:
        return refusal(folder, f"this study with {counted(held, 'replication')}, which is more than you ask for")
    return None


@contextmanager
def resumed(
    folder: Path, design: Design, most_replications: int, precision: str | None, overwrite: bool
) -> Iterator[Checkpoint]:
    """With `overwrite`, only an unfinished run that itself started afresh is taken up."""

    def is_other() -> bool:
        found = objection(folder, design, most_replications)
        if found and not (overwrite and is_study(folder)):
            raise found
        return found is not None

    is_other()
    with _locked(folder), explaining(folder):
        plan = plan_in(folder)
        afresh = is_other() or (overwrite and (not plan or plan["builds_on"] > 0))
        stale = [*folder.glob(f"*{PARTIAL}"), *(folder / UNFINISHED).glob(f"*{PARTIAL}")]
        for path in [*stale, *(saved_batches(folder / UNFINISHED).values() if afresh or not plan else ())]:
            path.unlink()
        store = BatchStore(folder.absolute() / UNFINISHED, drafts=True)
        builds_on = 0 if afresh else _replications_finished(folder)
        with suppress(InputError):  # What a missing or damaged table held is run again.
            if builds_on:
                tables = {name: InParquet(table_path(folder, name), builds_on) for name in saved_tables(folder)}
                store.adopt(range(builds_on * len(design.cases)), tables)
        store.recover()
        aim = plan["replications"] if plan and precision and plan["precision"] == precision else 0
        begun = 0 if afresh else min(max(aim, _replications_begun(folder, design)), most_replications)
        plan = {"identity": design.identity, "builds_on": builds_on, "precision": precision, "replications": begun}
        with closing(store):
            yield Checkpoint(folder, store, plan)


def _replications_finished(folder: Path) -> int:
    if plan := plan_in(folder):
        return plan["builds_on"]
    return summary["results"][0]["replications"] if (summary := summary_in(folder)) else 0


def _replications_begun(folder: Path, design: Design) -> int:
    units = max((batch.stop for batch in saved_batches(folder / UNFINISHED)), default=0) if plan_in(folder) else 0
    return max(_replications_finished(folder), -(-units // len(design.previews)))


@contextmanager
def _locked(folder: Path) -> Iterator[None]:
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
