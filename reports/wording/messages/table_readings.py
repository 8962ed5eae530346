"""How a table was read."""

from ..marks import N_, Message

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
}

TERMS = {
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
