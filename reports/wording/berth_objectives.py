"""What each objective of a berth plan measures."""

from .marks import N_

OBJECTIVE_TITLES = {
    "time-in-port": N_("Total time in port"),
    "wait": N_("Total wait"),
    "max-wait": N_("Longest wait"),
    "makespan": N_("Last departure"),
    "departures": N_("Sum of departure times"),
    "early-late": N_("Cost of being early or late"),
}
