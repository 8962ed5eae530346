"""What a user can say about a table, and how to tell them to say it."""

import json
import re
import shlex
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from ...policies.errors import InputError, suggest

DATE_FORMS = ("day-first", "month-first", "hours", "excel")


@dataclass(frozen=True)
class TableOptions:
    """What a user can say about a table that the table does not settle."""

    where: Sequence[tuple[str, str]] = ()
    """Keep rows with these values. Values for one column are alternatives."""
    columns: Mapping[str, str] = field(default_factory=dict)
    """The header for each of our column names, where it is not recognised. A sheet without it may use a usual one."""
    dates: str | None = None
    decimal: str | None = None
    in_scenario: bool = False
    """Whether these are keys beside a file's name in a scenario, and not flags of a command."""

    @classmethod
    def of(
        cls,
        where: Mapping[str, str] | Iterable[tuple[str, str]] | None,
        columns: Mapping[str, str] | None,
        dates: str | None,
        decimal: str | None,
        in_scenario: bool = False,
    ) -> "TableOptions":
        return cls(
            list(where.items() if isinstance(where, Mapping) else where or []),
            columns or {},
            dates,
            decimal,
            in_scenario,
        )

    def __post_init__(self) -> None:
        if self.dates not in (None, *DATE_FORMS):
            raise InputError(f"dates: '{self.dates}' is not known. {suggest(str(self.dates), DATE_FORMS)}")
        if self.decimal not in (None, ".", ","):
            raise InputError(f"decimal: must be '.' or ',', not '{self.decimal}'.")

    def hint_columns(self, titles: Mapping[str, str]) -> str:
        if self.in_scenario:
            return f"columns = {{ {', '.join(_key_and_value(*pair) for pair in titles.items())} }}"
        return " ".join(f"--column {shlex.quote(f'{name}={title}')}" for name, title in titles.items())

    def hint_where(self, column: str, value: str) -> str:
        if self.in_scenario:
            return f"where = {{ {_key_and_value(column, value)} }}"
        return f"--where {shlex.quote(f'{column}={value}')}"

    def hint(self, option: str, *values: str) -> str:
        """For `dates` or `decimal`, with each value that it could take."""
        return " or ".join(_key_and_value(option, own) if self.in_scenario else f"--{option} {own}" for own in values)


def _key_and_value(key: str, value: str) -> str:
    quoted_key = key if re.fullmatch(r"[A-Za-z0-9_-]+", key) else json.dumps(key, ensure_ascii=False)
    return f"{quoted_key} = {json.dumps(value, ensure_ascii=False)}"
