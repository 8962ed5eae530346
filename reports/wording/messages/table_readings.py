"""How a table was read."""

from ..marks import N_, Message, Plural

MESSAGES = {
    "table-read": Message(
        N_("{file} was read with {columns}. {times}"), manual="Check each column, and map any that is wrong."
    ),
    "read-without-columns": Message(N_("Not used: {titles:quoted 12}."), manual="Map any column that should be used."),
    "read-day-first": Message(N_("Dates have the day first."), manual="If they do not, set `dates`."),
    "read-month-first": Message(N_("Dates have the month first."), manual="If they do not, set `dates`."),
    "read-dates-one-way": Message(N_("The dates can be read only one way."), manual="Nothing needs doing."),
    "read-plain-hours": Message(N_("Times are plain hours."), manual="If they are not, set `dates`."),
    "read-plain-numbers": Message(N_("Times are plain numbers."), manual="If they are not, set `dates`."),
    "read-excel-days": Message(N_("Times are Excel's day numbers."), manual="If they are not, set `dates`."),
    "columns-not-used": Message(
        N_("These columns are not used: {titles:quoted}."), N_("If one should be, rename it or map it.")
    ),
    "unknown-date-order": Message(N_("'{given}' is not known. {suggestion}"), manual="Use one of the choices."),
    "unknown-decimal-mark": Message(N_("It must be '.' or ',', not '{given}'."), manual="Give a point or a comma."),
    "column-missing": Message(
        N_("There is no column '{title}' among the headers {titles:30}."), N_("Rename the right one, or use {remedy}")
    ),
    "mapped-column-unknown": Message(
        N_("There is no such column to map. {suggestion}"), manual="Use one of portcall's names for the column."
    ),
    "column-title-repeated": Message(N_("Two columns are called '{title}'."), N_("Rename one.")),
    "column-stands-in": Message(
        N_("{sheet} has no column '{wanted}', so '{title}' is read in its place."),
        manual="If that is wrong, give the column the same title in every sheet.",
    ),
    "table-not-read": Message(
        N_("A whole table was not read. {cause}"),
        manual="If it belongs with the others, give its columns their titles.",
    ),
    "sheet-not-read": Message(
        N_("{sheet} has no table with {columns}, and was not read."),
        manual="If it should be read, give it those columns.",
    ),
    "sheets-read-as-one": Message(
        N_("These were read as one table: {sheets}."), manual="Remove or hide any that does not belong."
    ),
    "table-without-rows": Message(N_("It has a header but no rows."), manual="Give a file with rows."),
    "totals-left-out": Message(
        Plural(
            "It is a row of totals, and was left out.",
            "It is a row of totals, and was left out. So were {more} more like it.",
        ),
        manual="If it is data, change its first cell.",
    ),
    "row-too-wide": Message(
        N_("It has {cells} cells under {headers} headers."),
        N_("Put quotation marks around any value that holds a '{separator}'."),
    ),
    "cells-beyond-headers": Message(
        N_("The cells beyond the last header were not read ({lines})."),
        manual="If they are needed, give their column a title.",
    ),
    "filter-column-unknown": Message(
        N_("The filter names no column '{column}'. {suggestion}"), manual="Use a title from the table's header."
    ),
    "filter-comparison-unknown": Message(
        N_("A filter cannot have {column}=, since only = and != are understood."), N_("For dates, report has {remedy}.")
    ),
    "filter-drops-nothing": Message(
        N_("The filter {column}={value} drops no rows. {suggestion}"), manual="Correct the value, or remove the filter."
    ),
    "filter-selects-nothing": Message(
        N_("The filter {column}={value} selects no rows. {suggestion}"), manual="Correct the value."
    ),
    "filters-exclude-each-other": Message(
        N_("Each filter selects some rows, but no row meets them all."), N_("Drop one.")
    ),
    "handling-column-missing": Message(
        N_("{cause}\nFor a schedule with times in place of handling, use {remedy}"),
        manual="Name the column of handling, or those of arrival and departure.",
    ),
    "departures-without-arrivals": Message(
        N_("It has departures but no arrivals."), N_("Rename their column, or use {remedy}")
    ),
    "handling-from-arrival": Message(
        N_("Handling is '{departure}' less '{arrival}'."), manual="If it is not, add a column of handling."
    ),
    "handling-from-berthing": Message(
        N_("Handling is '{departure}' less '{berthing}', or where that is blank '{arrival}'."),
        manual="If it is not, add a column of handling.",
    ),
    "estimate-stands-in": Message(
        N_("'{estimate}' stands in for a blank '{title}' in {count:#row}."),
        manual="Fill in the actual times where they are known.",
    ),
}

TERMS = {
    "table-lines": Plural("line {lines}", "lines {lines}"),
    "first-table-lines": N_("lines {lines} and {more:,} more"),
    "column-title": N_("'{title}'"),
    "column-with-column": N_("{first} with {last}"),
    "column-origin": N_("{column} from {titles}"),
    "column-origin-in-unit": N_("{column} from {titles} in {units:and}"),
    "columns-in-turn": N_("{first}; {last}"),
    "measured-in-metres": N_("metres"),
    "measured-in-decimetres": N_("decimetres"),
    "measured-in-centimetres": N_("centimetres"),
    "measured-in-millimetres": N_("millimetres"),
    "measured-in-feet": N_("feet"),
    "measured-in-inches": N_("inches"),
    "measured-in-tonnes": N_("tonnes"),
    "measured-in-kilograms": N_("kilograms"),
    "measured-in-thousands-of-tonnes": N_("thousands of tonnes"),
    "measured-in-pounds": N_("pounds"),
    "measured-in-long-tons": N_("long tons"),
    "measured-in-short-tons": N_("short tons"),
    "measured-in-hours": N_("hours"),
    "measured-in-minutes": N_("minutes"),
    "measured-in-seconds": N_("seconds"),
    "measured-in-days": N_("days"),
}
