"""The local page."""

from ..marks import N_, Message

MESSAGES = {
    "page-port-unusable": Message(N_("It cannot be used ({cause})."), N_("Choose another, or leave it out.")),
    "page-wrong-host": Message(
        N_("This page answers only at 127.0.0.1 and localhost."), manual="Use the address that `portcall app` printed."
    ),
    "page-wrong-origin": Message(
        N_("This page takes no requests from other sites."), manual="Use the address that `portcall app` printed."
    ),
    "page-wrong-token": Message(
        N_("This address lacks the right token."), N_("Open the whole address that portcall app printed.")
    ),
    "page-request-not-json": Message(
        N_("The request is not a JSON object."), manual="Use the address that `portcall app` printed."
    ),
    "page-unknown-task": Message(N_("There is no such task."), manual="Reload the page."),
    "page-unknown-work": Message(N_("There is no such work in this folder."), manual="Reload the page."),
    "page-unknown-result": Message(N_("There is no such result."), manual="Reload the page."),
    "page-unknown-download": Message(N_("There is no such file."), manual="Reload the page."),
    "changed-in-another-tab": Message(
        N_("The scenario was changed in another tab."), N_("Copy any edits that you need, and reload.")
    ),
    "upload-name-unusable": Message(N_("'{name}' cannot be used as a file's name."), N_("Rename the file.")),
    "upload-kind-unknown": Message(
        N_("'{name}' is not a table, a scenario or a bay plan."), N_("Use one of: {suffixes:30}.")
    ),
    "upload-too-late": Message(
        N_("'{name}' cannot be added to this work any more."), N_("Start again with all the files.")
    ),
    "upload-too-large": Message(
        N_("The page takes up to {files:#file}, with {megabytes} MB in all."), N_("Use the command line for more.")
    ),
    "upload-missing": Message(N_("No file was sent."), manual="Drop a file on the page."),
    "upload-of-several-scenarios": Message(
        N_("There is more than one scenario among these files."), N_("Drop one at a time.")
    ),
    "page-busy": Message(N_("Too much work is waiting."), N_("Try again when some of it is done.")),
    "page-work-too-slow": Message(N_("The work took over {minutes:#minute}."), N_("Try a smaller file or study.")),
    "page-work-stopped": Message(
        N_("The work stopped, perhaps for lack of memory."), N_("Try a smaller file or study.")
    ),
    "page-out-of-memory": Message(N_("This machine ran out of memory."), N_("Use a smaller file or study.")),
    "page-work-failed": Message(
        N_("portcall failed with a {kind}. Its terminal has the details."), manual="Report it, with those details."
    ),
    "study-too-large-for-page": Message(
        N_("This study would simulate {calls:,.0f} calls, and the page's limit is {most:,}."),
        N_("Drop some cases, lower {remedy} in the scenario's text, or use the command line."),
    ),
    "field-not-a-number": Message(N_("It must be a number, not '{given}'."), manual="Type a number in the field."),
    "policy-not-on-page": Message(
        N_("The page offers only the built-in policies."), manual="Run a policy of your own from the command line."
    ),
    "speed-falls-too-far": Message(N_("It cannot fall by 100% or more."), manual="Choose a smaller fall."),
    "plan-fields-out-of-range": Message(
        N_("Give a whole number of berths up to {most}, or a quay's length in metres."), manual="Correct the field."
    ),
}

TERMS = {
    "page-started": N_("Your work is kept in {folder}. Press Ctrl-C to stop."),
    "page-model": N_("a model of the port"),
    "field-cost": N_("The cost a year"),
    "field-traffic": N_("Traffic"),
    "field-speed": N_("Handling speed"),
    "field-days-closed": N_("Days closed"),
    "field-berths": N_("Berths"),
    "field-quay": N_("The quay's length"),
    "change-quay-longer": N_("Quay {metres:g} m longer"),
    "change-quay-shorter": N_("Quay {metres:g} m shorter"),
    "change-named-quay-longer": N_("Quay {name} {metres:g} m longer"),
    "change-named-quay-shorter": N_("Quay {name} {metres:g} m shorter"),
    "change-handling-faster": N_("Handling {percent:g}% faster"),
    "change-handling-slower": N_("Handling {percent:g}% slower"),
    "change-port-closed": N_("Closed for {days:#day}"),
    "change-berths-closed": N_("Berths at {group} closed for {days:#day}"),
    "page-reading-file": N_("Reading the file"),
    "page-reading-bay-plan": N_("Reading the bay plan"),
    "page-planning": N_("Planning"),
    "page-simulating": N_("Simulating"),
    "page-refining": N_("A first answer, from {count} of {most:,} runs. Refining"),
    "page-running-study": N_("Running the full study"),
    "page-writing-report": N_("Writing the report"),
    "download-berth-plan": N_("Berth plan"),
    "download-table": N_("Table as CSV"),
    "download-bay-plans": N_("Bay plans"),
}
