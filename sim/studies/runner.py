"""Runs a scenario's cases under several policies, on common random numbers."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, closing
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from ...policies.errors import InputError, refusal
from ...policies.notices import Notice, doubt, note, setting
from ...scenarios.scenario import Scenario
from ...scenarios.schema.keys import BASE_CASE
from ..measures.kpis import require_measured
from ..parts.user_part import PartLike
from .analysis.overload import overloads_in
from .checks import study as checks
from .checks.berth_windows import on_windows
from .design import Design, Policies, Stowages, design_of
from .execution.batches import TABLES, Task
from .execution.cluster import connected
from .execution.scheduling import run_batches
from .lazy_tables import LazyTable
from .precision import FIRST_REPLICATIONS, USUAL_CAP, Precision, next_count
from .storage.batch_store import BatchStore
from .storage.folder import FITS_IN_MEMORY, OVERWRITE, tables_in, write_study
from .storage.resuming import Checkpoint, resumed
from .study import Study, data_of, summary_of
from .study_data import StudyData
from .title_terms import TitleTerms

Progress = Callable[[int, int], None]
_MOST_JOBS = 1024


def run_study(
    scenario: Scenario,
    policies: Policies | None = None,
    *,
    stowage: Stowages | None = None,
    parts: Sequence[PartLike] = (),
    replications: int | None = None,
    seed: int | None = None,
    kpi: str | None = None,
    precision: float | str | None = None,
    max_replications: int | None = None,
    bound: bool = False,
    jobs: int | None = None,
    cluster: Any = None,
    out: str | Path | None = None,
    overwrite: bool = False,
    progress: Progress | None = None,
) -> Study:
    """Simulate every case under every policy. The base case under the first policy is the baseline.

    A policy is a name, `"file.py:Name"`, a class or an instance; a mapping gives each a label. Each `stowage` policy
    for liner ships is run with each berth policy. Arguments left out come from the scenario. `parts` are your own,
    each a `Part` class, an instance or `"file.py:Name"`, and act in every case.

    `precision`, such as 2 or "5%", adds replications until the intervals of `kpi` reach no further than that either
    way, or there are `max_replications`. `bound` adds the least mean wait that any policy could reach with hindsight.

    `jobs` defaults to all cores. `cluster` is a Dask scheduler's address or a client. With `out`, work is saved in
    that folder as it is done, and the same call resumes it. `progress` gets the replications done and their total.
    """
    design = design_of(
        scenario, policies, stowage, bound=bound, parts=parts, replications=replications, seed=seed, kpi=kpi
    )
    length = ReplicationRange.of(design, replications, precision, max_replications)
    return run_design(design, length, Execution(jobs, cluster, progress), Path(out) if out else None, overwrite)


@dataclass(frozen=True)
class Execution:
    """Where the work is done, and who is told how far it has got."""

    jobs: int | None = None
    cluster: Any = None
    progress: Progress | None = None

    def __post_init__(self) -> None:
        if self.jobs is not None and not 1 <= self.jobs <= _MOST_JOBS:
            raise refusal("argument-out-of-range", setting("jobs"), value=self.jobs, low=1, high=_MOST_JOBS)


@dataclass(frozen=True)
class ReplicationRange:
    """The replications to start with, and the most that a precision may raise them to."""

    first: int
    most: int
    precision: Precision | None = None

    @classmethod
    def of(
        cls, design: Design, given: int | None = None, precision: float | str | None = None, most: int | None = None
    ) -> "ReplicationRange":
        if precision is None:
            if most is not None:
                raise refusal(
                    "cap-without-precision",
                    remedy=setting("replications"),
                    cap=setting("max-replications"),
                    precision=setting("precision"),
                )
            design.refuse_too_large(design.scenario.run.replications)
            return cls(design.scenario.run.replications, design.scenario.run.replications)
        if most is not None and most < max(given or 2, 2):
            raise refusal("cap-too-low", setting("max-replications"), least=max(given or 2, 2), given=most)
        first = max(given or min(FIRST_REPLICATIONS, most or FIRST_REPLICATIONS), 2)
        design.refuse_too_large(first)
        return cls(first, max(min(most or USUAL_CAP, design.most_replications), first), Precision.of(precision))


def run_design(
    design: Design, length: ReplicationRange, execution: Execution, out: Path | None = None, overwrite: bool = False
) -> Study:
    with ExitStack() as stack:
        execution, checkpoint = replace(execution, cluster=stack.enter_context(connected(execution.cluster))), None
        if out:
            asked = str(length.precision) if length.precision else None
            checkpoint = stack.enter_context(resumed(out, design, length.most, asked, overwrite))
            refuse_changed_policies(design, checkpoint.store, out)
            store = checkpoint.store
        else:
            store = (
                BatchStore.on_scratch_disk()
                if length.most * sum(design.calls_per_unit) > FITS_IN_MEMORY
                else BatchStore()
            )
        try:
            study = _replicate(design, length, execution, store, checkpoint)
            if out:
                write_study(study, out)
                data_of(study).tables.update(tables_in(out))
        except (InputError, KeyboardInterrupt) as error:
            if out and (kept := store.units_done // len(design.cases)):
                error.add_note(note("work-kept", folder=str(out), count=kept).text)
            raise
        return study


def _replicate(
    design: Design, length: ReplicationRange, execution: Execution, store: BatchStore, checkpoint: Checkpoint | None
) -> Study:
    count = max(length.first, checkpoint.plan["replications"] if checkpoint else 0)
    facts = design.facts()  # A user's code is taken down before it has run.
    while True:
        if checkpoint:
            checkpoint.aim_for(count)
        run_missing(design, count, execution, store)
        study = Study(
            scenario=design.scenario.changed({"run.replications": count} if length.precision else {}),
            notices=[],
            _data=StudyData({name: rows for name in TABLES if (rows := store.rows(name))}, facts),
        )
        require_measured(design.scenario.run.kpi, study.kpis)
        excess = length.precision.excess(study) if length.precision else 0
        if excess <= 1 or count >= length.most:
            break
        count = min(next_count(count, excess), length.most)
    data, notices = data_of(study), []
    if precision := length.precision:
        if excess > 1:
            widest, needed = precision.widest(study), round(count * excess**2)
            notices.append(
                doubt("precision-not-reached", asked=str(precision), cap=count, widest=widest, needed=needed)
            )
        data = replace(data, facts=replace(data.facts, precision=precision.facts(study)))
    study = Study(scenario=study.scenario, notices=notices, _data=_with_overloads(design, data))
    notices += [*_notices_on(design, data_of(study)), *checks.on_savings(study.scenario, summary_of(study).results)]
    return study


def _with_overloads(design: Design, data: StudyData) -> StudyData:
    """A case is overloaded if it is so under every policy."""
    overloads = overloads_in(design.scenario.cases(), design.previews, data.kpis, bool(design.parts))
    counts = Counter(overload.result["case"] for overload in overloads)
    cases = [replace(case, overloaded=counts[case.case] == design.runs_per_case) for case in data.facts.cases]
    return replace(data, facts=replace(data.facts, cases=cases, overloads=overloads or None))


def _notices_on(design: Design, data: StudyData) -> Iterator[Notice]:
    yield from (notice for agent in design.stowers for notice in agent.notices)
    yield from checks.without_windows(design.scenario.cases(), design.agents)
    yield from on_windows(design)
    cases, titles = design.scenario.cases(), TitleTerms.of(design.scenario)
    yield from checks.on_cases(cases, design.previews, titles)
    yield from checks.far_from_observed(cases[BASE_CASE], data.results)
    yield from checks.on_runs(cases, design.previews, data.kpis, titles, data.facts.overloads or (), data.results)
    if not design.question:
        yield from checks.without_effect(design.scenario, data.results)


def run_missing(design: Design, count: int, execution: Execution, store: BatchStore) -> None:
    cases, tell = len(design.cases), execution.progress or (lambda done, total: None)
    tell(store.units_done // cases, count)
    with closing(run_batches(design, store.missing(count * cases), execution.jobs, execution.cluster)) as batches:
        for batch in batches:
            store.add(batch)
            if batch.error:
                raise batch.error
            if batch.units.start < cases and store.missing(cases) == [] and (kpis := store.rows("kpis")):
                require_measured(design.scenario.run.kpi, kpis.schema.names)
            tell(store.units_done // cases, count)


def refuse_changed_policies(design: Design, store: BatchStore, folder: Path) -> None:
    """A user's policy can depend on anything, so one saved unit is run again to see that it agrees."""
    saved = store.rows("kpis")
    if saved is None or all(agent.is_built_in for agent in (*design.agents, *design.stowers, *design.parts)):
        return
    first = next(saved.pieces()).slice(0, 1).to_pylist()[0]
    case, replication = next(case for case in design.cases if case.name == first["case"]), first["replication"]
    again = Task(0, [(case, replication)], design.agents)()
    if again.error:
        raise again.error
    new = LazyTable([again.tables["kpis"]]).frame()
    if not new.equals(saved.frame([{"case": case.name, "replication": replication}], list(new))):
        raise refusal("policies-changed", str(folder), remedy=OVERWRITE)
