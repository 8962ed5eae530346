"""Tide gauges' files and tide tables."""

from ..marks import N_, Message, Plural

MESSAGES = {
    "level-column-unclear": Message(
        N_("There is no column 'level', and '{title}' says neither what it measures nor in which unit."),
        N_("If it is the level in metres, give {remedy}"),
    ),
    "level-column-guessed": Message(
        N_("'{title}' is taken as the level, since no other column could be."), N_("To confirm that, give {remedy}")
    ),
    "level-columns-differ-in-units": Message(N_("The columns {titles} name different units."), N_("Use one.")),
    "missing-level-code": Message(
        Plural(
            "The code {codes} is taken as a missing value, for {count:,} level.",
            "The code {codes} is taken as a missing value, for {count:,} levels.",
        ),
        manual="Nothing needs doing, unless those are real levels.",
    ),
    "several-tide-stations": Message(
        N_("It holds {count:,} stations in the column '{title}': {names}."),
        N_("Pick one, as with {remedy} in gauge = {{ file = ... }}"),
    ),
    "several-tide-series": Message(
        N_("It holds {count:,} stations or series in the column '{title}': {names}."),
        N_("Pick one, as with {remedy} in gauge = {{ file = ... }}"),
    ),
    "tide-files-differ": Message(N_("{files} differ in their levels at the same times."), N_("Keep one station.")),
    "tide-times-repeated": Message(
        N_("It repeats an earlier time with another level, as do {more:,} more rows. The first level counts."),
        N_("Check that the file holds one station."),
    ),
    "tide-level-impossible": Message(N_("{level} is no tide in {units:and}."), N_("Correct or blank it.")),
    "tide-unit-wrong": Message(
        N_("{level} is no tide in {units:and}."), N_("If the levels are in another unit, name it, as with {remedy}")
    ),
    "tide-unit-or-datum-wrong": Message(
        N_("{level} is no tide in {units:and}."),
        N_(
            "If the levels are in another unit, name it, as with {remedy}. Levels must count from the zero of the "
            "fairway's depths."
        ),
    ),
    "tide-range-large": Message(
        N_("Read in {units:and}, the levels span {span_m:.2g} m, which few ports have. They may be in feet."),
        N_("Say which: {remedy}"),
    ),
    "tide-range-small": Message(
        N_("Read in {units:and}, the levels span {span_m:.2g} m, which is hardly a tide."),
        N_("If they are in metres, give {remedy}"),
    ),
    "tide-levels-read": Message(
        N_("The levels run from {low_m:.2f} to {high_m:.2f} m."), manual="Check them against the port's known range."
    ),
    "tide-unit-assumed": Message(
        N_("The levels run from {low_m:.2f} to {high_m:.2f} m. The file names no unit."),
        N_("If it is not metres, say so, as with {remedy}"),
    ),
    "high-and-low-waters": Message(
        N_("These are high and low waters, and the level between them follows half a cosine."),
        manual="For a tide of another shape, give a gauge's readings.",
    ),
    "wide-tide-rows-left-out": Message(
        N_("Rows with more cells than headers were left out ({lines})."), manual="Correct those rows."
    ),
    "tide-times-at-midnight": Message(
        N_("Every time in '{title}' is at midnight."), N_("A tide needs the time of day, in that column or beside it.")
    ),
    "too-few-tide-readings": Message(
        N_("It has {count} readings, and a tide needs {least} or more."), manual="Give a longer record."
    ),
    "tide-readings-too-sparse": Message(
        N_("It needs a reading every {step_h:g} h or sooner, and {most:,} at most."),
        N_("A table of high and low waters will do too, if it has both."),
    ),
}
