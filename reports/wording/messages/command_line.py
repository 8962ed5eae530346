"""The command line's options and files."""

from ..marks import N_, Message

MESSAGES = {
    "option-not-a-pair": Message(N_("Write it as NAME=VALUE."), manual="Put = between the name and its value."),
    "group-count-not-whole": Message(N_("It is not a whole number."), N_("Give one, as in {remedy}.")),
    "set-adds-berths": Message(
        N_("{option} adds '{name}' to the port's berths, beside those in {scenario}."),
        manual="To change berths that are there, spell their name as the scenario does.",
    ),
    "key-varied-twice": Message(N_("It names a key twice."), N_("Give all its values at once, as in KEY=A,B,C.")),
    "folder-not-writable": Message(N_("It cannot be written."), N_("Choose another folder with {remedy}.")),
    "earlier-results-kept": Message(
        N_("{wanted} holds other results, which are kept. These go to {folder}."), N_("{remedy} replaces them.")
    ),
    "no-such-example": Message(N_("There is no example '{name}'. {suggestion}"), manual="Use one of the choices."),
    "command-out-of-memory": Message(
        N_("This machine ran out of memory."), N_("Use a smaller file, a shorter period or fewer workers.")
    ),
}

TERMS = {
    "terminal-error": N_("Error: {text}"),
    "terminal-warning": N_("Warning: {text}"),
    "terminal-report": N_("Report: {path}"),
    "terminal-wrote": N_("Wrote {path}"),
    "terminal-wrote-scenario": N_("Wrote {path}. Edit it, then: portcall run {path}"),
    "terminal-compiling": N_("Compiling a search loop. That is done once, and takes a few seconds."),
    "scenario-with-option": N_("{scenario} with {option}"),
}
