"""The nouns that a sentence can count, as in `{count:#ship}`."""

from .marks import Plural

NOUNS = {
    "bay": Plural("{count} bay", "{count} bays"),
    "berth": Plural("{count} berth", "{count} berths"),
    "box": Plural("{count} box", "{count} boxes"),
    "call": Plural("{count} call", "{count} calls"),
    "container": Plural("{count} container", "{count} containers"),
    "crane": Plural("{count} crane", "{count} cranes"),
    "crane-move": Plural("{count} crane move", "{count} crane moves"),
    "day": Plural("{count} day", "{count} days"),
    "deadline": Plural("{count} deadline", "{count} deadlines"),
    "fault": Plural("{count} fault", "{count} faults"),
    "file": Plural("{count} file", "{count} files"),
    "minute": Plural("{count} minute", "{count} minutes"),
    "move": Plural("{count} move", "{count} moves"),
    "port": Plural("{count} port", "{count} ports"),
    "port-call": Plural("{count} port call", "{count} port calls"),
    "rehandle": Plural("{count} rehandle", "{count} rehandles"),
    "replication": Plural("{count} replication", "{count} replications"),
    "restow": Plural("{count} restow", "{count} restows"),
    "row": Plural("{count} row", "{count} rows"),
    "segment": Plural("{count} segment", "{count} segments"),
    "ship": Plural("{count} ship", "{count} ships"),
    "slot": Plural("{count} slot", "{count} slots"),
    "stack": Plural("{count} stack", "{count} stacks"),
    "stay": Plural("{count} stay", "{count} stays"),
    "tier": Plural("{count} tier", "{count} tiers"),
    "time": Plural("{count} time", "{count} times"),
    "value": Plural("{count} value", "{count} values"),
    "year": Plural("{count} year", "{count} years"),
}
