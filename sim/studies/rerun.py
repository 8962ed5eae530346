"""A saved study, made ready to run again. Only this module turns a folder's code into policies and parts."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ...policies.errors import InputError, refusal
from ...policies.notices import Notice, doubt, note, setting, term
from ...policies.version import VERSION
from ...scenarios.scenario import Scenario
from ..agents.finding import BERTH, PART, STOWAGE, Agent, InFile, Kind, find_agents
from ..agents.recipes import Recipe, agent_from, recipe_by_label
from ..measures.kpis import BOUND
from ..parts.user_part import name_of
from .design import Design, design_of
from .provenance import Provenance, versions_now
from .storage.folder import load_study
from .study import Study, data_of

Announce = Callable[[Notice], None]
_ROW_KEYS = ("case", "policy", "stowage", "replication", "by", "group")


class SavedStudy:
    """`announce` is told of each piece of saved code before it runs."""

    def __init__(self, folder: Path, announce: Announce) -> None:
        self.folder, self.study, self._announce = folder, load_study(folder), announce
        self._data = data = data_of(self.study)
        labels = (data.kpis[key].unique() if key in data.kpis else () for key in ("policy", "stowage"))
        policies, stowage = ([recipe_by_label(label) for label in column] for column in labels)
        parts = [recipe_by_label(part.part) for part in data.facts.parts or ()]
        self.provenance = data.facts.provenance or Provenance({}, policies, stowage, parts)

    def design(
        self,
        scenario: Scenario,
        policies: Sequence[str] = (),
        stowage: Sequence[str] = (),
        parts: Sequence[str] = (),
        bound: bool = False,
        **run: Any,
    ) -> Design:
        """`scenario` is the saved one with any changes. Policies that are given replace the saved ones."""
        if self._data.observed is not None:
            raise refusal("replay-not-run-again", str(self.folder))
        saved = self.study.scenario
        if not policies and scenario.run.policies != saved.run.policies:
            policies = scenario.run.policies
        if not stowage and scenario.run.stowage != saved.run.stowage:
            stowage = scenario.run.stowage
        design = design_of(
            scenario,
            self.policies(BERTH, policies),
            self.policies(STOWAGE, stowage) or None,
            bound=bound or (BOUND in self._data.kpis and not parts),
            parts=self.parts(parts),
            **run,
        )
        is_same_port = {**scenario.to_dict(), "run": None} == {**saved.to_dict(), "run": None}
        return replace(design, question=self._data.facts.question if is_same_port else None)

    def policies(self, kind: Kind, given: Sequence[str] = ()) -> list[Any]:
        """Those given, of which each may be the label of a saved one, or else all that were saved."""
        recipes = {one.label: one for one in (self.provenance.policies if kind is BERTH else self.provenance.stowage)}
        return [self._agent(recipes[name], kind) if name in recipes else name for name in given or recipes]

    def parts(self, given: Sequence[str] = ()) -> list[Any]:
        """A part that is given takes the place of the saved one of its name."""
        new = find_agents(given, PART) if given else []
        named = {name_of(part) if hasattr(part := one.fresh(), "name") else one.label: one for one in new}
        saved = zip(self._data.facts.parts or (), self.provenance.parts, strict=False)
        kept = [named.get(declared.part) or self._agent(recipe, PART) for declared, recipe in saved]
        return kept + [one for one in new if not any(one is other for other in kept)]

    def on_versions(self) -> Iterator[Notice]:
        now, saved = versions_now(), self.provenance.versions
        if not saved:
            yield note("versions-not-saved", str(self.folder), version=self._data.facts.more.get("version", VERSION))
        elif changed := [name for name in saved if saved[name] != now.get(name)]:
            changes = [term("version-change", name=one, saved=saved[one], now=now.get(one, "–")) for one in changed]
            yield note("versions-differ", str(self.folder), changes=changes)

    def on_rerun(self, again: Study) -> Iterator[Notice]:
        yield from self.on_versions()
        if self._is_repeated_by(again) and (kpis := _differing_kpis(self.study.kpis, again.kpis)):
            yield doubt("rerun-differs", str(self.folder), kpis=kpis)

    def _is_repeated_by(self, again: Study) -> bool:
        """Where the folder has no code for a policy, one that is given under its label is taken to be the same."""
        old, new = self.provenance, data_of(again).facts.provenance
        assert new
        before, after = ([*one.policies, *one.stowage, *one.parts] for one in (old, new))
        beside = {"run": {"kpi", "policies", "stowage"}}
        return (
            again.scenario.model_dump(exclude=beside) == self.study.scenario.model_dump(exclude=beside)
            and [one.label for one in before] == [one.label for one in after]
            and all(one == other or not one.file for one, other in zip(before, after, strict=True))
        )

    def _agent(self, recipe: Recipe, kind: Kind) -> Agent:
        place = term(kind.term, name=recipe.label)
        remedy = setting("part" if kind is PART else "policy" if kind is BERTH else "stowage", "file.py:Name")
        agent = agent_from(recipe, kind, self.provenance.files, self.folder)
        if agent is None:
            raise refusal("code-not-saved", place, remedy=remedy, folder=str(self.folder))
        if isinstance(agent.source, InFile):
            files = [str(self.folder / path) for path in recipe.digests or ()]
            self._announce(note("running-saved-code", place, files=files))
            try:
                agent.loaded()
            except InputError as error:
                raise refusal("saved-code-fails", place, remedy=remedy, cause=error.notice) from error
        return agent


def _differing_kpis(old: pd.DataFrame, new: pd.DataFrame) -> list[str]:
    """Among those that both have, in the rows that both have."""
    keys = [key for key in _ROW_KEYS if key in old and key in new]
    both = old.merge(new, on=keys, suffixes=("", " again"))
    return [
        name
        for name in old
        if name in new and name not in keys
        if not np.allclose(both[name].astype(float), both[f"{name} again"].astype(float), 1e-9, 1e-7, equal_nan=True)
    ]
