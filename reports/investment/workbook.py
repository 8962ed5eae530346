"""The investment case as a workbook whose formulas follow the rate, the costs and the opening years."""

from itertools import product
from pathlib import Path
from typing import Any

from xlsxwriter.utility import xl_col_to_name

from ...sim.studies.questions.investment.appraisal import Investment, appraisal_of
from ..common.workbooks import workbook_at
from ..wording.marks import N_
from ..wording.translation import _, translate
from .findings import decision
from .naming import title_of

_RATE, _SHIP_DAY, _FIRST_YEAR = "Summary!$B$4", "Summary!$B$5", "Summary!$B$6"
_FIRST_OPTION_ROW = 11
_PARTS = {
    "ship_days_saved": N_("Ship-days saved"),
    "demurrage_saved": N_("Demurrage saved"),
    "lost_calls_saved": N_("Lost calls saved"),
}


class _Book:
    def __init__(self, book: Any, investment: Investment) -> None:
        found, self._investment = appraisal_of(investment), investment
        self._book, self._found = book, found
        self._rows = {option.case: _FIRST_OPTION_ROW + at for at, option in enumerate(found.options)}
        self._years, self._keys = found.plan_value.by_year, found.keys
        self._heading = book.add_format({"bold": True, "text_wrap": True, "bottom": 1, "valign": "bottom"})
        self._bold, self._number = book.add_format({"bold": True}), book.add_format({"num_format": "#,##0"})
        self._factor = book.add_format({"num_format": "0.000"})
        self._inputs = {
            form: book.add_format({"num_format": form, "font_color": "#1f4fb2", "bg_color": "#fff9e0"})
            for form in ("0.0%", "#,##0", "0")
        }

    def write(self) -> None:
        """Formulas name the sheets, so those are not translated."""
        front, plan, alone, savings = map(self._book.add_worksheet, ("Summary", "Plan", "Options", "Savings"))
        self._front(front)
        self._plan(plan)
        self._alone(alone)
        self._savings(savings)

    def _front(self, sheet: Any) -> None:
        found, last = self._found, len(self._years) + 1
        sheet.write_string(0, 0, self._investment.scenario.name, self._bold)
        sheet.write_string(1, 0, _("As simulated: {decision}", decision=decision(found)))
        sheet.write_string(
            2, 0, _("Money is in {currency}. Change the yellow cells, and the values follow.", currency=found.currency)
        )
        sheet.write_string(3, 0, _("Discount rate"))
        sheet.write_number(3, 1, self._keys.discount_rate, self._inputs["0.0%"])
        sheet.write_string(4, 0, _("A ship's day (empty: demurrage)"))
        sheet.write(4, 1, self._keys.ship_day, self._inputs["#,##0"])
        sheet.write_string(5, 0, _("First year"))
        sheet.write_number(5, 1, self._keys.first_year)
        sheet.write_string(7, 0, _("Net present value of the plan"), self._bold)
        sheet.write_formula(7, 1, f"=SUM(Plan!K2:K{last})", self._number, found.plan_value.mean_npv)
        titles = [
            _("Option"),
            _("Capital cost"),
            _("Life in years"),
            _("Yearly cost"),
            _("Cost a year"),
            _("Opens in the plan"),
        ]
        self._headings(sheet, [*titles, _("Opens by itself"), _("Net present value by itself")], _FIRST_OPTION_ROW - 2)
        sheet.set_column(0, 0, 34)
        planned = {step.case: step.year for step in found.plan}
        for at, option in enumerate(found.options):
            row = self._rows[option.case]
            sheet.write_string(f"A{row}", title_of(found, option.case))
            sheet.write_row(
                f"B{row}", [option.capital_cost, option.life_years, option.yearly_cost], self._inputs["#,##0"]
            )
            sheet.write_formula(f"E{row}", f"=-PMT({_RATE},C{row},B{row})+D{row}", self._number, option.cost_a_year)
            if option.case in planned:
                sheet.write_number(f"F{row}", planned[option.case], self._inputs["0"])
            if option.is_withheld:
                sheet.write_string(f"H{row}", _("no verdict"))
                continue
            sheet.write_number(f"G{row}", option.valued_year, self._inputs["0"])
            first = 2 + at * len(self._years)
            total = f"=SUM(Options!I{first}:I{first + len(self._years) - 1})"
            sheet.write_formula(f"H{row}", total, self._number, option.mean_npv)
        for at, warning in enumerate(self._investment.warnings):
            sheet.write_string(_FIRST_OPTION_ROW + len(self._rows) + at, 0, warning)

    def _plan(self, sheet: Any) -> None:
        """A year's stage numbers the options that are open, and picks their savings together."""
        titles = [
            _("Year"),
            _("Traffic"),
            _("Stage"),
            *map(translate, _PARTS.values()),
            _("Saving"),
            _("Cost"),
            _("Net"),
            _("Discount factor"),
        ]
        self._headings(sheet, [*titles, _("Present value")])
        sheet.freeze_panes(1, 1)
        steps, count = self._found.plan, len(self._found.plan_value.combinations)
        for at, year in enumerate(self._years):
            row, saving, cells = at + 2, year.mean_saving, [self._rows[step.case] for step in steps]
            opened = [f"ISNUMBER(Summary!$F${cell})*(Summary!$F${cell}<=A{row})" for cell in cells]
            stage = self._stage([step.case for step in steps if step.year <= year.year])
            sheet.write_number(f"A{row}", year.year)
            sheet.write_number(f"B{row}", year.traffic_scale, self._factor)
            sheet.write_formula(
                f"C{row}", "=0" + "".join(f"+{2**bit}*{is_open}" for bit, is_open in enumerate(opened)), None, stage
            )
            for block, (column, key) in enumerate(zip("DEF", _PARTS, strict=True)):
                first, last, place = 2 + block * count, 1 + (block + 1) * count, xl_col_to_name(3 + at)
                match = f"MATCH(C{row},Savings!$C${first}:$C${last},0)"
                formula = f"=INDEX(Savings!{place}${first}:{place}${last},{match})"
                sheet.write_formula(f"{column}{row}", formula, self._number, getattr(year, key))
            costs = "".join(f"+{is_open}*Summary!$E${cell}" for is_open, cell in zip(opened, cells, strict=True))
            for cell in cells:
                works = 2 + (cell - _FIRST_OPTION_ROW) * len(self._years) + at
                costs += f"+(Summary!$F${cell}=A{row})*Options!$J${works}"
            sheet.write_formula(f"G{row}", _saving("DEF", row), self._number, saving)
            sheet.write_formula(f"H{row}", f"=0{costs}", self._number, year.cost)
            sheet.write_formula(f"I{row}", f"=G{row}-H{row}", self._number, saving - year.cost)
            sheet.write_formula(f"J{row}", _discount(f"A{row}"), self._factor, self._discounted(at))
            sheet.write_formula(f"K{row}", f"=I{row}*J{row}", self._number, year.present_value)

    def _alone(self, sheet: Any) -> None:
        self._headings(
            sheet,
            [
                _("Option"),
                _("Year"),
                *map(translate, _PARTS.values()),
                _("Saving"),
                _("Cost"),
                _("Discount factor"),
                _("Present value"),
                _("Closure, if it opens then"),
            ],
        )
        sheet.freeze_panes(1, 2)
        sheet.set_column(0, 0, 30)
        years = [(option, at, year) for option in self._found.options for at, year in enumerate(option.by_year)]
        for row, (option, at, year) in enumerate(years, start=2):
            cell, saving, cost = self._rows[option.case], year.mean_saving, option.cost_a_year
            works, is_open = option.works_cost_by_opening_year[year.year], year.year >= option.valued_year
            net = saving - cost - works * (year.year == option.valued_year)
            value = (is_open and not option.is_withheld) * net * self._discounted(at)
            sheet.write_string(f"A{row}", title_of(self._found, option.case))
            sheet.write_number(f"B{row}", year.year)
            sheet.write_row(f"C{row}", [getattr(year, key) for key in _PARTS], self._number)
            sheet.write_formula(f"F{row}", _saving("CDE", row), self._number, saving)
            sheet.write_formula(f"G{row}", f"=Summary!$E${cell}", self._number, cost)
            sheet.write_formula(f"H{row}", _discount(f"B{row}"), self._factor, self._discounted(at))
            opened = f"ISNUMBER(Summary!$G${cell})*(Summary!$G${cell}<=B{row})"
            once = f"(Summary!$G${cell}=B{row})*J{row}"
            sheet.write_formula(f"I{row}", f"={opened}*(F{row}-G{row}-{once})*H{row}", self._number, value)
            sheet.write_number(f"J{row}", works, self._number)

    def _savings(self, sheet: Any) -> None:
        self._headings(
            sheet, [_("Simulated"), _("What is open"), _("Stage"), *(str(year.year) for year in self._years)]
        )
        sheet.freeze_panes(1, 3)
        sheet.set_column(0, 1, 30)
        rows = product(_PARTS, self._found.plan_value.combinations)
        for row, (key, combination) in enumerate(rows, start=1):
            sheet.write_string(row, 0, translate(_PARTS[key]))
            sheet.write_string(row, 1, self._titles(combination.cases))
            sheet.write_number(row, 2, self._stage(combination.cases))
            sheet.write_row(row, 3, getattr(combination, key), self._number)

    def _titles(self, cases: list[str]) -> str:
        return ", ".join(title_of(self._found, case) for case in cases) or _("Nothing")

    def _stage(self, cases: list[str]) -> int:
        return sum(2**bit for bit, step in enumerate(self._found.plan) if step.case in cases)

    def _discounted(self, years: int) -> float:
        return (1 + self._keys.discount_rate) ** -years

    def _headings(self, sheet: Any, titles: list[str], row: int = 0) -> None:
        sheet.set_column(0, len(titles) - 1, 15)
        for column, title in enumerate(titles):
            sheet.write_string(row, column, title, self._heading)


def write_cash_flows(investment: Investment, path: Path) -> Path:
    with workbook_at(path) as book:
        _Book(book, investment).write()
    return path


def _saving(columns: str, row: int) -> str:
    days, demurrage, lost = (f"{column}{row}" for column in columns)
    return f"=IF(ISNUMBER({_SHIP_DAY}),{_SHIP_DAY}*{days},{demurrage})+{lost}"


def _discount(year: str) -> str:
    return f"=1/(1+{_RATE})^({year}-{_FIRST_YEAR})"
