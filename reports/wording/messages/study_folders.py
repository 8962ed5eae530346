"""A study's folder: saving, resuming and opening it."""

from ..marks import N_, Message

MESSAGES = {
    "edited-file-kept": Message(
        N_("This file may hold your edits, so it is kept as {name}."),
        manual="Carry your edits over to the new file, and delete the old one.",
    ),
    "disk-full": Message(N_("It cannot be written: {cause}."), N_("Free some space, and run this again.")),
    "cannot-write-there": Message(N_("It cannot be written: {cause}."), N_("Choose another place.")),
    "folder-is-a-file": Message(N_("It is a file."), N_("Choose a new or empty folder.")),
    "folder-holds-files": Message(N_("It holds other files ({names:3})."), N_("Choose a new or empty folder.")),
    "folder-holds-another-study": Message(
        N_("It holds another study."), N_("Choose a new folder, or replace it with {remedy}.")
    ),
    "study-differs": Message(
        N_("It holds another study, which differs in its {parts:and}."),
        N_("Choose a new folder, or replace it with {remedy}."),
    ),
    "study-differs-in-policies": Message(
        N_(
            "It holds another study, which differs in its policies (any edit of a policy's file counts, and undoing "
            "it resumes the study)."
        ),
        N_("Choose a new folder, or replace it with {remedy}."),
    ),
    "study-has-more-replications": Message(
        N_("It holds this study with {count:#replication}, which is more than you ask for."),
        N_("Choose a new folder, or replace it with {remedy}."),
    ),
    "policies-changed": Message(
        N_("It holds a study whose policies gave other numbers than they do now."),
        N_("Choose a new folder, or replace it with {remedy}."),
    ),
    "study-of-other-version": Message(
        N_("It holds replications from {version}, whose numbers may differ, so this one cannot add to them."),
        N_(
            "Choose a new folder, or go on with that version. With {remedy}, they move to a subfolder and the study "
            "starts afresh."
        ),
    ),
    "study-folder-locked": Message(N_("Another portcall is running a study there."), N_("Wait for it to end.")),
    "unfinished-study": Message(
        N_("It holds a study that has not finished."), N_("Run its command again to resume it.")
    ),
    "no-study-there": Message(N_("It holds no readable {file} of a study."), N_("Check the path.")),
    "newer-study-format": Message(N_("It has format {found}, and this portcall reads {known}."), N_("Upgrade it.")),
    "table-changed": Message(N_("It has changed since this study was opened."), N_("Open it again with load_study.")),
    "damaged-study-table": Message(
        N_("It is missing or damaged ({cause})."), N_("Run the study again, with {remedy}.")
    ),
    "mixed-study-files": Message(
        N_("Its files do not belong together: {reason}"),
        N_("Restore the study's own files, or run it again with {remedy}."),
    ),
    "damaged-summary": Message(
        N_("It is damaged. {cause}"), N_("Restore the study's own files, or run it again with {remedy}.")
    ),
    "damaged-saved-scenario": Message(
        N_("Its scenario is damaged. {cause}"), manual=("It follows `damaged-summary`. Restore the study's own files.")
    ),
    "summary-lacks-key": Message(
        N_("It is missing."), manual=("It follows `damaged-summary`. Restore the study's own files.")
    ),
    "summary-contradicts-scenario": Message(
        N_("The summary gives {given}, and its scenario has {expected}."),
        manual=("It follows `damaged-summary`. Restore the study's own files."),
    ),
    "summary-has-unknown-what-if": Message(
        N_("'{case}' comes from the what-if '{what_if}', which its scenario lacks."),
        manual=("It follows `damaged-summary`. Restore the study's own files."),
    ),
}
TERMS = {
    "identity-scenario": N_("scenario"),
    "identity-seed": N_("seed"),
    "identity-policies": N_("policies"),
    "identity-bound": N_("use of {bound}"),
    "another-version": N_("another version of portcall"),
    "another-numbered-version": N_("another version of portcall ({version})"),
    "not-a-json-object": N_("It cannot be read as a JSON object."),
    "summary-edited": N_("summary.json was edited, or comes from another study than the tables."),
    "file-of-another-study": N_("{file} comes from another study."),
    "file-without-fingerprint": N_("{file} lacks the fingerprint of this study."),
    "other-observed-calls": N_("observed.parquet holds other calls than the summary describes."),
    "saved-column-missing": N_("{file} has no column '{column}'."),
    "saved-column-mistyped": N_("{file} has values of the wrong type in its column '{column}'."),
    "other-results": N_("kpis.parquet has results for {found}, and the summary for {expected}."),
    "other-replications": N_("kpis.parquet does not hold the summary's {count:#replication} of {run}."),
    "other-mean": N_("kpis.parquet and the summary differ in the mean of '{kpi}' for {run}."),
    "calls-of-unknown-run": N_("{file} has calls of replication {replication} of {run}, which kpis.parquet lacks."),
    "tables-differ": N_("{file} and kpis.parquet differ in '{kpi}' for replication {replication} of {run}."),
    "other-traced-calls": N_("trace.parquet holds other calls than the first replication of calls.parquet."),
    "stock-fits-no-yard": N_(
        "stocks.parquet has a stock of '{cargo}' in replication {replication} of {run} that fits no yard there."
    ),
}
