"""The one reader of users' tables: it finds the header, picks the columns and filters the rows."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import compress, islice
from operator import itemgetter
from pathlib import Path

from ...policies.errors import InputError, refusal, suggest
from ...policies.notices import Notice, Place, Setting, blocking, doubt, term
from .filters import Filters
from .formats.sheets import Cell, Row, Sheet, as_text, check_total_size, read_sheets
from .formats.text import folded
from .headers import Headers, squeezed
from .options import TableOptions
from .structure.header_row import HeaderRow, Variants, find_header
from .structure.time_of_day import as_clocks, clock_columns, with_clock
from .structure.totals import without_total
from .structure.units_row import without_units_row
from .table import Table, line_numbers
from .values.column_kinds import kind_of

_CHUNK_ROWS = 250
"""Few enough that rows are freed before the garbage collector has to walk them."""
_FEW_LABELS = 12


def read_table(
    paths: Sequence[Path],
    known: Headers,
    required: Sequence[str],
    options: TableOptions,
    variants: Variants | None = None,
) -> Table:
    """Read every sheet and file that has the `required` columns, as one table."""
    for column in options.columns:
        if column not in known.titles:
            hint = options.hint_columns({column: options.columns[column]})
            raise refusal("mapped-column-unknown", hint, suggestion=suggest(column, known.titles))
    check_total_size(paths)
    table = Table(str(term("table-files", files=list(map(str, paths)))), options)
    filters, seen = Filters(options), list[str]()
    for path in paths:
        found, passed_over = list[str](), list[tuple[Sheet, HeaderRow | None]]()

        def read(sheet: Sheet, header: HeaderRow, found: list[str] = found) -> None:
            _append(table, sheet, header, known, filters)
            found.append(sheet.source)
            seen.extend(header.titles)
            titles = {name: header.titles[at] for name, at in header.positions.items()}
            table.notes += _stand_ins(sheet, titles, options.columns) + sheet.notes

        for sheet in read_sheets(path):
            header = find_header(sheet, known, required, options.columns, variants)
            if header and header.has(required):
                read(sheet, header)
            else:
                passed_over.append((sheet, header))
        chosen = _by_contents(passed_over) if known.complete and not found else None
        for sheet, header in passed_over:
            if header and chosen and header.titles == chosen.titles:
                read(sheet, header)
            elif not found and not chosen:
                nearest = max(passed_over, key=lambda pair: len(pair[1].positions) if pair[1] else -1)
                raise NoSuchTable(_why_unfit(*nearest, known, required, options))
            elif header and len(header.positions) >= 3:
                table.notes.insert(
                    0, doubt("table-not-read", cause=_why_unfit(sheet, header, known, required, options))
                )
            else:
                table.notes[:0] = [
                    doubt("sheet-not-read", sheet=sheet.source, columns=list(required)),
                    *sheet.notes,
                ]
        if len(found) > 1:
            table.notes.append(doubt("sheets-read-as-one", sheets=found))
        if not found:
            raise NoSuchTable(blocking("table-file-empty", str(path)))
    for column, title in options.columns.items():
        if not any(_is_called(other, title) for other in seen):
            raise NoSuchTable(
                missing_column(table.source, title, list(dict.fromkeys(seen)), options.hint_columns({column: "HEADER"}))
            )
    table.notes = list(dict.fromkeys(table.notes + filters.unused()))
    if table.totals:
        table.notes.append(
            doubt("totals-left-out", table.totals[0], count=len(table.totals), more=len(table.totals) - 1)
        )
    if not any(table.selected):
        raise filters.explain_nothing(table.source)
    return table


def _by_contents(sheets: list[tuple[Sheet, HeaderRow | None]]) -> HeaderRow | None:
    """The header of the sheet with the most times."""
    dated = [header for _, header in sheets if header and "time" in header.kinds]
    return max(dated, key=lambda header: min(header.kinds.count("time"), 3) * len(header.samples[0]), default=None)


def _why_unfit(
    sheet: Sheet, header: HeaderRow | None, known: Headers, required: Sequence[str], options: TableOptions
) -> Notice:
    if header is None:
        return blocking("table-file-empty", sheet.source)
    column = next(column for column in required if not header.has([column]))
    kind = "time" if column in known.times else "number"
    fitting = [
        t for at, t in enumerate(header.titles) if header.kinds[at] == kind and at not in header.positions.values()
    ]
    hint = options.hint_columns({column: fitting[0] if len(fitting) == 1 and fitting[0] else "HEADER"})
    return missing_column(sheet.source, options.columns.get(column, column), header.titles, hint)


def missing_column(source: str, title: str, titles: Iterable[str], remedy: Setting) -> Notice:
    return blocking("column-missing", source, remedy=remedy, title=title, titles=list(titles))


def _append(table: Table, sheet: Sheet, header: HeaderRow, known: Headers, filters: Filters) -> None:
    titles, positions, joins = _columns(table, sheet, header, known)
    is_settled = bool(known.complete) and header.has(known.complete)
    filtered = {folded(column) for column, _ in table.options.where}
    joined = {at for joined_at, pair in joins.items() for at in pair if at != joined_at}
    others = {title: at for at, title in enumerate(titles) if title and at not in {*positions.values(), *joined}}
    table.unread += [title for title in others if folded(title) not in filtered and title not in table.unread]
    if is_settled:
        are_labels = (
            header.kinds[at] == "text" and len(set(header.samples[at])) <= _FEW_LABELS for at in others.values()
        )
        others = dict(compress(others.items(), are_labels))
    for column, at in positions.items():
        table.headers.setdefault(column, titles[at])
        table.cells.setdefault(column, [""] * len(table))
    for title in others:
        table.others.setdefault(title, [""] * len(table))
    targets = [(cells, positions.get(column)) for column, cells in table.cells.items()]
    targets += [(cells, others.get(title)) for title, cells in table.others.items()]
    table.separators.add(sheet.separator)
    keep, shared = filters.bound_to(header.titles, positions, sheet.source), dict[Cell, Cell]()
    clocks = {at: as_clocks(header.samples[clock_at]) for at, (_, clock_at) in joins.items()}
    rows = _shaped(table, sheet, header, known)
    if known.takes_units_row:
        rows = without_units_row(rows, titles, table, sheet.source)
    while chunk := list(islice(rows, _CHUNK_ROWS)):
        selected = [keep(row) for _, row in chunk] if table.options.where else [True] * len(chunk)
        if is_settled or not known.complete:
            chunk, selected = list(compress(chunk, selected)), [True] * sum(selected)
        cells = [row for _, row in chunk]
        for target, place in targets:
            if place is None:
                values: list[Cell] = [""] * len(cells)
            elif place in joins:
                day_at, clock_at = joins[place]
                values = [with_clock(row[day_at], clocks[place](row[clock_at])) for row in cells]
            else:
                values = list(map(itemgetter(place), cells))
            target += map(shared.setdefault, values, values)  # One copy of each label saves much memory.
        table.files += [sheet.source] * len(chunk)
        table.lines += [line for line, _ in chunk]
        table.fingerprints += map(hash, map(tuple, cells))
        table.selected += selected


def _columns(
    table: Table, sheet: Sheet, header: HeaderRow, known: Headers
) -> tuple[list[str], dict[str, int], dict[int, tuple[int, int]]]:
    """Distinct titles, the place of each of our columns, and for each joined column the places of its two parts."""
    titles, positions, kinds = list(header.titles), dict(header.positions), list(header.kinds)
    uses = Counter(map(folded, titles))
    for at in (at for column, at in positions.items() if column not in known.repeatable):
        if uses[folded(titles[at])] > 1:
            raise refusal("column-title-repeated", Place(sheet.source, header.line), title=titles[at])
    for at, title in enumerate(header.titles):
        if (title in header.titles[:at] and title) or (not title and kinds[at] in ("time", "clock")):
            titles[at] = f"{title} (column {at + 1})" if title else f"column {at + 1}"
    taken = {at for column, at in positions.items() if column not in known.times}
    numbered = set(positions.values()) - taken if table.options.dates == "excel" else set()
    pairs = clock_columns(header.titles, header.samples, taken, numbered) if known.times else {}
    clocks = [at for at, kind in enumerate(kinds) if kind == "clock" and at not in taken]
    named_clocks = [at for column, at in positions.items() if column in known.times and at in clocks]
    if len(pairs) == 1 == kinds.count("time") and len(named_clocks or clocks * bool(known.complete)) > 1:
        (day_at,) = pairs
        joins = {at: (day_at, at) for at in named_clocks or clocks}
        positions = {column: at for column, at in positions.items() if at != day_at}
        table.shares_date |= {titles[at] for at in joins}
    else:
        joins, day_of = {day_at: (day_at, at) for day_at, at in pairs.items()}, {at: day for day, at in pairs.items()}
        for column in (column for column in known.times if positions.get(column) in day_of):
            if (day_at := day_of[positions.pop(column)]) not in positions.values():
                positions[column] = day_at
    for at, pair in joins.items():
        table.parts[titles[at]], kinds[at] = [titles[part] for part in pair], "time"
    table.kinds = dict(zip(titles, kinds, strict=True)) | {k: v for k, v in table.kinds.items() if v != "blank"}
    return titles, positions, joins


def _shaped(table: Table, sheet: Sheet, header: HeaderRow, known: Headers) -> Iterator[Row]:
    """Rows as wide as the header, without its repeats. Surplus cells are dropped if the rest are in their places."""
    titles, width, long_lines, skipped = header.titles, len(header.titles), [], 0
    first_at = next((at for at, title in enumerate(titles) if title), 0)
    typed = [at for at, kind in enumerate(header.kinds) if kind in ("time", "clock", "number")]
    for count, (line, row) in enumerate(without_total(header.rows, sheet.source, table.totals)):
        if len(row) > width and any(map(as_text, row[width:])):
            is_in_place = all(kind_of(row[at]) in (header.kinds[at], "blank") for at in typed)
            if sheet.separator and not (
                is_in_place and (header.kinds[-1] != "number" or kind_of(row[width]) == "text")
            ):
                skipped += 1
                if not known.complete or skipped > 3 + count / 10:
                    raise refusal(
                        "row-too-wide",
                        Place(sheet.source, line),
                        cells=len(row),
                        headers=width,
                        separator=sheet.separator,
                    )
                table.misshapen.append((sheet.source, line))
                continue
            long_lines.append(line)
        if len(row) != width:
            row = row[:width] + [""] * (width - len(row))
        if titles[first_at] not in str(row[first_at]) or [as_text(cell) for cell in row] != titles:
            yield line, row
    if long_lines:
        table.notes.append(doubt("cells-beyond-headers", sheet.source, lines=line_numbers(long_lines)))


class NoSuchTable(InputError):
    """No row has the headers that are needed."""


def _is_called(title: str, wanted: str) -> bool:
    """Under a header in two rows, the upper title will do."""
    return squeezed(title) in [squeezed(wanted) + word for word in ("", "date", "data", "fecha")]


def _stand_ins(sheet: Sheet, titles: Mapping[str, str], mapped: Mapping[str, str]) -> list[Notice]:
    return [
        doubt("column-stands-in", sheet=sheet.source, wanted=wanted, title=titles[column])
        for column, wanted in mapped.items()
        if column in titles and not _is_called(titles[column], wanted)
    ]
