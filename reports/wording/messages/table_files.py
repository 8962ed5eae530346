"""Files that hold tables: CSV, JSON, workbooks and zips."""

from ..marks import N_, Message, Plural

MESSAGES = {
    "input-file-unreadable": Message(N_("It cannot be read: {cause}."), N_("Check the path.")),
    "input-file-too-large": Message(N_("It is over the limit of {limit_mb:,.0f} MB."), N_("Split it.")),
    "file-not-text": Message(N_("It is not a text file or a spreadsheet."), N_("Save it as CSV or Excel.")),
    "file-not-sent": Message(
        N_("'{name}' is not among the files that came with the scenario."), N_("Drop them in together.")
    ),
    "table-file-empty": Message(N_("It is empty."), manual="Give a file that holds the table."),
    "too-many-table-files": Message(N_("It is over the limit of {limit}."), N_("Join them into fewer.")),
    "table-too-large": Message(N_("It is over the limit of {limit}."), N_("Keep a shorter period, or fewer columns.")),
    "table-too-long": Message(N_("It is over the limit of {limit}."), N_("Keep a shorter period.")),
    "too-large-unless-csv": Message(
        N_("It is over the limit of {limit}."),
        N_("Save the table as CSV, which may be larger, or keep a shorter period."),
    ),
    "too-many-table-columns": Message(
        N_("It has {columns:,} columns, over the limit of {limit:,}."), N_("Keep only the columns that are needed.")
    ),
    "line-too-long": Message(
        N_("It is over the limit of {limit:,} bytes in a line."), N_("Put each row on a line of its own.")
    ),
    "quotation-not-closed": Message(
        N_("A quotation mark opens here and is not closed."), N_("Check its quotation marks.")
    ),
    "csv-unreadable": Message(N_("It cannot be read: {cause}."), N_("Check its quotation marks.")),
    "zip-damaged": Message(N_("It cannot be unpacked: {cause}."), N_("Save it again.")),
    "zip-without-tables": Message(
        N_("This zip holds no CSV, JSON or Excel file at its own level."),
        manual="Unpack it, and give the table itself.",
    ),
    "workbook-unreadable": Message(N_("It cannot be read as a workbook: {cause}."), N_("Save it again.")),
    "workbook-damaged": Message(N_("It cannot be read as a workbook: it is damaged."), N_("Save it again.")),
    "hidden-sheets-skipped": Message(
        Plural("The hidden sheet {sheets:quoted} was skipped.", "The hidden sheets {sheets:quoted} were skipped."),
        N_("To have a sheet read, unhide it."),
    ),
    "only-hidden-sheets": Message(
        N_("Only hidden sheets hold anything, and were read."), manual="Check that this is the right workbook."
    ),
    "stray-cells-left-out": Message(
        N_("What stands apart from the table was left out, in {cells}."),
        manual="Move those cells into the table if they belong to it.",
    ),
    "merged-number-repeated": Message(
        N_("A number merged over several rows, as in {cell}, is read for each of them."),
        N_("If it is their total, unmerge it."),
    ),
    "json-invalid": Message(N_("It is not valid JSON: {cause}."), N_("Correct it there, or export it again.")),
    "json-cut-short": Message(N_("It is not valid JSON: {cause}."), N_("Check that the file is whole.")),
    "json-key-repeated": Message(N_("The key '{key}' has two values in one object."), N_("Rename one.")),
    "json-nested-too-deeply": Message(
        N_("It is nested too deeply to hold a table."), N_("Export it again as flat records.")
    ),
    "json-entries-left-out": Message(
        Plural(
            "{count:,} entry of the list is not an object, and was left out.",
            "{count:,} entries of the list are not objects, and were left out.",
        ),
        manual="Write each record as an object.",
    ),
    "json-lists-joined": Message(
        N_("The lists {lists:quoted} were read as one table, with their names in the column '{title}'."),
        manual="To read only one of them, filter on that column.",
    ),
    "json-lists-not-read": Message(
        N_("These lists within its records were not read: {lists:quoted}. A row can follow only one list."),
        manual="If one of them is needed, export it as flat records.",
    ),
    "json-columns-uneven": Message(
        N_("The reading left out {titles:quoted}, as the other columns have {length:,} values."),
        manual="If they are needed, give every column a value for each row.",
    ),
    "benchmark-file-cut-short": Message(N_("It ends before {what}."), N_("Check that the file is whole.")),
    "benchmark-line-length": Message(N_("It has {found:#number}, and {what} need {needed}."), N_("Correct the line.")),
    "benchmark-number-invalid": Message(N_("'{word}' in {what} is not a number of 0 or more."), N_("Correct it.")),
    "benchmark-count-invalid": Message(N_("Here {what} must be whole and 1 or more."), N_("Correct the line.")),
}

TERMS = {
    "table-files": N_("{files:3}"),
    "sheet-of-workbook": N_("{file}, sheet '{sheet}'"),
    "file-counted-by-record": N_("{file} (lines count its records)"),
    "character-in-line": N_("character {number}"),
    "size-in-files": N_("{limit:,.0f} files and sheets"),
    "size-unpacked": N_("{limit:,.0f} MB when unpacked"),
    "size-in-rows": N_("{limit:,.0f} rows"),
    "size-in-cells": N_("{limit:,.0f} cells"),
    "size-of-workbook": N_("{limit:,.0f} MB in an unpacked workbook"),
    "size-in-workbook-cells": N_("{limit:,.0f} cells in a workbook"),
    "size-of-json": N_("{limit:,.0f} MB of JSON"),
    "size-in-json-values": N_("{limit:,.0f} values in JSON"),
    "size-in-json-objects": N_("{limit:,.0f} objects and arrays in JSON"),
    "size-with-earlier-files": N_("{size}, with what is read before it"),
}
