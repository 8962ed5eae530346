"""What a user can say about a table, and how to tell them to say it."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from ...policies.errors import refusal, suggest
from ...policies.notices import Place, Setting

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
            raise refusal(
                "unknown-date-order",
                Place(key="dates"),
                given=self.dates,
                suggestion=suggest(str(self.dates), DATE_FORMS),
            )
        if self.decimal not in (None, ".", ","):
            raise refusal("unknown-decimal-mark", Place(key="decimal"), given=self.decimal)

    def hint_columns(self, *titles: Mapping[str, str]) -> Setting:
        """Each mapping is one way to name the columns."""
        return Setting("column", titles, self.in_scenario)

    def hint_where(self, column: str, value: str) -> Setting:
        return Setting("where", ({column: value},), self.in_scenario)

    def hint(self, option: str, *values: str) -> Setting:
        """For `dates` or `decimal`, with each value that it could take."""
        return Setting(option, values, self.in_scenario)
