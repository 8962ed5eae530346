"""An investment case or a capacity as a prompt or a notebook shows it."""

from collections.abc import Sequence
from html import escape

import pandas as pd

from ...sim.studies.questions.investment.results import Opening
from .translation import _


def capacity_as_text(name: str, table: pd.DataFrame) -> str:
    return "\n".join([_("Capacity of {name}", name=name), table.to_string(index=False)])


def investment_as_text(name: str, table: pd.DataFrame, plan: Sequence[Opening] | None) -> str:
    lines = [_("Investment case of {name}", name=name), table.to_string(index=False)]
    return "\n".join(lines if plan is None else [*lines, _plan(plan)])


def as_html(table: pd.DataFrame, warnings: list[str], plan: Sequence[Opening] | None = None) -> str:
    lines = ([] if plan is None else [_plan(plan)]) + [f"⚠ {warning}" for warning in warnings]
    notes = "".join(f"<p>{escape(line)}</p>" for line in lines)
    return f"<div>{table.to_html(index=False, border=0)}{notes}</div>"


def _plan(plan: Sequence[Opening]) -> str:
    steps = [_("{case} in {year}", case=step.case, year=step.year) for step in plan]
    return _("Plan: {steps:99}", steps=steps) if plan else _("Plan: build nothing")
