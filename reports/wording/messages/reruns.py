"""Running a saved study again, and telling the story of one of its calls."""

from ..marks import N_, Message

MESSAGES = {
    "running-saved-code": Message(
        N_("Running its saved code, from {files:1000 and}."),
        manual="That code can do whatever you can. Run only a folder that you trust, or read its files first.",
    ),
    "code-not-saved": Message(
        N_("The folder {folder} does not hold its code."),
        N_("To run the study again, pass it with {remedy}."),
    ),
    "saved-code-changed": Message(
        N_("Its saved file {file} is missing or has been changed, so it is not run."),
        N_("Restore the file. To run a changed one, name it yourself as file.py:Name."),
    ),
    "saved-code-elsewhere": Message(
        N_("The file {file} does not lie with the rest of its code."),
        manual="It follows `damaged-summary`. Restore the study's own files.",
    ),
    "saved-code-fails": Message(
        N_("It cannot be rebuilt from its saved code. {cause}"), N_("To run the study again, pass it with {remedy}.")
    ),
    "replay-not-run-again": Message(
        N_("It holds a replay, whose report needs the log that it was made from."),
        N_("Run portcall replay on that log again."),
    ),
    "rerun-over-itself": Message(
        N_("It is the study that you are running again, which is never written over."),
        N_("Choose another folder with {remedy}."),
    ),
    "versions-differ": Message(
        N_("It was made with other versions than those in use now, so the numbers may differ: {changes:20}."),
        manual="To get the very same numbers, install the versions that `provenance` in `summary.json` lists.",
    ),
    "versions-not-saved": Message(
        N_("It was made by portcall {version}, which did not record its libraries, so the numbers may differ."),
        manual="To get the very same numbers, run it with that version.",
    ),
    "rerun-differs": Message(
        N_("You changed nothing, and yet the new numbers differ from the saved ones, in {kpis:3 quoted and}."),
        N_(
            "Look for another version, or for a policy or part that reads a file, the clock or unseeded random numbers."
        ),
    ),
    "story-differs": Message(
        N_(
            "Running the replication again did not give this call as it was saved. The story has only what the saved "
            "table holds, without the spells of the wait."
        ),
        N_("For the whole story, run the study again and explain the new folder."),
    ),
    "story-not-run": Message(
        N_(
            "The replication could not be run again, so the story has only what the saved table holds, without the "
            "spells of the wait. {cause}"
        ),
        manual="Deal with the cause that the message gives, run the study again, and explain the new folder.",
    ),
    "closure-during-other-delay": Message(
        N_(
            "The ship's berths were closed while something else held it too. For that, the saved table counts "
            "{hours:,.2f} h more as closure than the spells do, and as much less as waiting for a berth."
        ),
        manual="Nothing needs doing. The whole wait is the same either way.",
    ),
    "not-in-study": Message(N_("The study has none of that name."), "{hint}"),
    "no-such-replication": Message(N_("The study has no such replication."), N_("Choose one from 0 to {last}.")),
    "no-such-call": Message(
        N_("Replication {replication} has no such call in its measured period."),
        N_("Its calls have numbers from {first} to {last}."),
    ),
    "no-call-to-explain": Message(N_("No ship called in the measured period."), N_("Choose another run of the study.")),
}
TERMS = {"version-change": N_("{name} was {saved} and is {now}")}
