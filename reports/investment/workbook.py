"""The investment case as a workbook whose formulas follow the rate, the costs and the opening years."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import xlsxwriter
from xlsxwriter.utility import xl_col_to_name

from ...sim.studies.storage.files import writing
from .findings import decision
from .naming import Summary, label_of

_RATE, _SHIP_DAY, _FIRST_YEAR = "Summary!$B$4", "Summary!$B$5", "Summary!$B$6"
_FIRST_OPTION_ROW = 11
_PARTS = {
    "ship_days_saved": "Ship-days saved",
    "demurrage_saved": "Demurrage saved",
    "lost_calls_saved": "Lost calls saved",
}


class _Book:
    def __init__(self, book: Any, summary: Summary) -> None:
        self._book, self._summary = book, summary
        self._rows = {option["case"]: _FIRST_OPTION_ROW + at for at, option in enumerate(summary["options"])}
        self._years, self._keys = summary["plan_value"]["by_year"], summary["investment"]
        self._heading = book.add_format({"bold": True, "text_wrap": True, "bottom": 1, "valign": "bottom"})
        self._bold, self._number = book.add_format({"bold": True}), book.add_format({"num_format": "#,##0"})
        self._factor = book.add_format({"num_format": "0.000"})
        self._inputs = {
            form: book.add_format({"num_format": form, "font_color": "#1f4fb2", "bg_color": "#fff9e0"})
            for form in ("0.0%", "#,##0", "0")
        }

    def write(self, name: str) -> None:
        front, plan, alone, savings = map(self._book.add_worksheet, ("Summary", "Plan", "Options", "Savings"))
        self._front(front, name)
        self._plan(plan)
        self._alone(alone)
        self._savings(savings)

    def _front(self, sheet: Any, name: str) -> None:
        summary, last = self._summary, len(self._years) + 1
        sheet.write_string(0, 0, name, self._bold)
        sheet.write_string(1, 0, f"As simulated: {decision(summary)}")
        sheet.write_string(2, 0, f"Money is in {summary['currency']}. Change the yellow cells, and the values follow.")
        sheet.write_string(3, 0, "Discount rate")
        sheet.write_number(3, 1, self._keys["discount_rate"], self._inputs["0.0%"])
        sheet.write_string(4, 0, "A ship's day (empty: demurrage)")
        sheet.write(4, 1, self._keys["ship_day"], self._inputs["#,##0"])
        sheet.write_string(5, 0, "First year")
        sheet.write_number(5, 1, self._keys["first_year"])
        sheet.write_string(7, 0, "Net present value of the plan", self._bold)
        sheet.write_formula(7, 1, f"=SUM(Plan!K2:K{last})", self._number, summary["plan_value"]["npv"]["mean"])
        titles = ["Option", "Capital cost", "Life in years", "Yearly cost", "Cost a year", "Opens in the plan"]
        self._headings(sheet, [*titles, "Opens by itself", "Net present value by itself"], _FIRST_OPTION_ROW - 2)
        sheet.set_column(0, 0, 34)
        planned = {step["case"]: step["year"] for step in summary["plan"]}
        for at, option in enumerate(summary["options"]):
            row = self._rows[option["case"]]
            sheet.write_string(f"A{row}", label_of(summary, option["case"]))
            for column, key in zip("BCD", ("capital_cost", "life_years", "yearly_cost"), strict=True):
                sheet.write_number(f"{column}{row}", option[key], self._inputs["#,##0"])
            sheet.write_formula(f"E{row}", f"=-PMT({_RATE},C{row},B{row})+D{row}", self._number, option["cost_a_year"])
            if option["case"] in planned:
                sheet.write_number(f"F{row}", planned[option["case"]], self._inputs["0"])
            sheet.write_number(f"G{row}", option["valued_year"], self._inputs["0"])
            first = 2 + at * len(self._years)
            total = f"=SUM(Options!I{first}:I{first + len(self._years) - 1})"
            sheet.write_formula(f"H{row}", total, self._number, option["npv"]["mean"])
        for at, warning in enumerate(summary["warnings"]):
            sheet.write_string(_FIRST_OPTION_ROW + len(self._rows) + at, 0, warning)

    def _plan(self, sheet: Any) -> None:
        """A year's stage numbers the options that are open, and picks their savings together."""
        titles = ["Year", "Traffic", "Stage", *_PARTS.values(), "Saving", "Cost", "Net", "Discount factor"]
        self._headings(sheet, [*titles, "Present value"])
        sheet.freeze_panes(1, 1)
        steps, count = self._summary["plan"], len(self._summary["plan_value"]["combinations"])
        for at, year in enumerate(self._years):
            row, saving, cells = at + 2, year["saving"]["mean"], [self._rows[step["case"]] for step in steps]
            opened = [f"ISNUMBER(Summary!$F${cell})*(Summary!$F${cell}<=A{row})" for cell in cells]
            stage = self._stage([step["case"] for step in steps if step["year"] <= year["year"]])
            sheet.write_number(f"A{row}", year["year"])
            sheet.write_number(f"B{row}", year["traffic_scale"], self._factor)
            sheet.write_formula(
                f"C{row}", "=0" + "".join(f"+{2**bit}*{own}" for bit, own in enumerate(opened)), None, stage
            )
            for block, (column, key) in enumerate(zip("DEF", _PARTS, strict=True)):
                first, last, place = 2 + block * count, 1 + (block + 1) * count, xl_col_to_name(3 + at)
                found = f"MATCH(C{row},Savings!$C${first}:$C${last},0)"
                formula = f"=INDEX(Savings!{place}${first}:{place}${last},{found})"
                sheet.write_formula(f"{column}{row}", formula, self._number, year[key])
            costs = "".join(f"+{own}*Summary!$E${cell}" for own, cell in zip(opened, cells, strict=True))
            sheet.write_formula(f"G{row}", _saving("DEF", row), self._number, saving)
            sheet.write_formula(f"H{row}", f"=0{costs}", self._number, year["cost"])
            sheet.write_formula(f"I{row}", f"=G{row}-H{row}", self._number, saving - year["cost"])
            sheet.write_formula(f"J{row}", _discount(f"A{row}"), self._factor, self._discounted(at))
            sheet.write_formula(f"K{row}", f"=I{row}*J{row}", self._number, year["present_value"])

    def _alone(self, sheet: Any) -> None:
        self._headings(
            sheet, ["Option", "Year", *_PARTS.values(), "Saving", "Cost", "Discount factor", "Present value"]
        )
        sheet.freeze_panes(1, 2)
        sheet.set_column(0, 0, 30)
        years = [(option, at, year) for option in self._summary["options"] for at, year in enumerate(option["by_year"])]
        for row, (option, at, year) in enumerate(years, start=2):
            cell, saving, cost = self._rows[option["case"]], year["saving"]["mean"], option["cost_a_year"]
            value = (year["year"] >= option["valued_year"]) * (saving - cost) * self._discounted(at)
            sheet.write_string(f"A{row}", label_of(self._summary, option["case"]))
            sheet.write_number(f"B{row}", year["year"])
            sheet.write_row(f"C{row}", [year[key] for key in _PARTS], self._number)
            sheet.write_formula(f"F{row}", _saving("CDE", row), self._number, saving)
            sheet.write_formula(f"G{row}", f"=Summary!$E${cell}", self._number, cost)
            sheet.write_formula(f"H{row}", _discount(f"B{row}"), self._factor, self._discounted(at))
            opened = f"ISNUMBER(Summary!$G${cell})*(Summary!$G${cell}<=B{row})"
            sheet.write_formula(f"I{row}", f"={opened}*(F{row}-G{row})*H{row}", self._number, value)

    def _savings(self, sheet: Any) -> None:
        self._headings(sheet, ["Simulated", "What is open", "Stage", *(str(year["year"]) for year in self._years)])
        sheet.freeze_panes(1, 3)
        sheet.set_column(0, 1, 30)
        rows = [(key, own) for key in _PARTS for own in self._summary["plan_value"]["combinations"]]
        for row, (key, combination) in enumerate(rows, start=1):
            sheet.write_string(row, 0, _PARTS[key])
            sheet.write_string(row, 1, self._names(combination))
            sheet.write_number(row, 2, self._stage(combination["cases"]))
            sheet.write_row(row, 3, combination[key], self._number)

    def _names(self, combination: Mapping[str, Any]) -> str:
        return ", ".join(label_of(self._summary, case) for case in combination["cases"]) or "Nothing"

    def _stage(self, cases: list[str]) -> int:
        return sum(2**bit for bit, step in enumerate(self._summary["plan"]) if step["case"] in cases)

    def _discounted(self, years: int) -> float:
        return (1 + self._keys["discount_rate"]) ** -years

    def _headings(self, sheet: Any, titles: list[str], row: int = 0) -> None:
        sheet.set_column(0, len(titles) - 1, 15)
        for column, title in enumerate(titles):
            sheet.write_string(row, column, title, self._heading)


def write_cash_flows(summary: Summary, name: str, path: Path) -> Path:
    with writing(path) as partial, xlsxwriter.Workbook(partial, {"in_memory": True}) as book:
        _Book(book, summary).write(name)
    return path


def _saving(columns: str, row: int) -> str:
    days, demurrage, lost = (f"{column}{row}" for column in columns)
    return f"=IF(ISNUMBER({_SHIP_DAY}),{_SHIP_DAY}*{days},{demurrage})+{lost}"


def _discount(year: str) -> str:
    return f"=1/(1+{_RATE})^({year}-{_FIRST_YEAR})"
