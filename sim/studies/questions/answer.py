"""What the released answers to a question have in common."""

from dataclasses import dataclass
from importlib import import_module
from typing import Any

from ....policies.notices import Notice, texts
from ....scenarios.scenario import Scenario


@dataclass(frozen=True, eq=False, repr=False)
class Answer:
    scenario: Scenario
    notices: list[Notice]
    """Its notes and doubts, as data."""

    @property
    def warnings(self) -> list[str]:
        """The text of each notice."""
        return texts(self.notices)

    @property
    def _wording(self) -> Any:
        """A call upwards, as for a notice's text: a prompt or a notebook asks the answer itself for its words."""
        return import_module("....reports.wording.notebooks", __package__)
