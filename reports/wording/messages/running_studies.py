"""Running a study, on this machine or on a cluster."""

from ..marks import N_, Message

MESSAGES = {
    "study-too-large": Message(
        N_("This study would record about {size}; the limit is {most:,}."),
        N_("Use fewer replications, days, policies or cases."),
    ),
    "no-such-kpi": Message(N_("There is no KPI '{kpi}'."), "{hint}"),
    "stowage-without-liners": Message(
        N_("Stowage policies need liner ships, and this scenario has no services."), N_("See liner-loop.")
    ),
    "no-bound-with-liners": Message(
        N_("There is no hindsight bound with liner services, whose arrivals depend on the policy."),
        N_("Leave out {remedy}."),
    ),
    "no-bound-with-cranes": Message(
        N_("There is no hindsight bound with shared cranes, since handling times depend on the policy."),
        N_("Leave out {remedy}."),
    ),
    "no-bound-with-diversions": Message(
        N_("There is no hindsight bound with diverts_after_h, since the policy decides which ships stay."),
        N_("Leave out {remedy}."),
    ),
    "invalid-precision": Message(
        N_("It must be a number above 0 in the KPI's unit, or a share like 5%, not {given}."),
        manual=("Give a precision such as 2 or 5%."),
    ),
    "cap-without-precision": Message(N_("{cap} caps {precision}."), N_("Add that, or use {remedy}.")),
    "cap-too-low": Message(N_("It must be {least} or more, not {given}."), manual=("Raise the cap.")),
    "work-kept": Message(N_("{folder} keeps the work of {count:#replication}."), N_("Run this again to resume.")),
    "run-failed-audit": Message(
        N_("It failed the audit: {cause}."),
        manual=(
            "This is a fault in portcall, unless your own policy changed the port's state. Report it with the scenario."
        ),
    ),
    "policy-not-sent-to-worker": Message(
        N_("A policy holds something that cannot be sent to a worker."), N_("Use {remedy}.")
    ),
    "worker-died": Message(
        N_("A worker process died. It may have run out of memory, or a policy crashed it."), N_("Try {remedy}.")
    ),
    "source-changed": Message(
        N_("portcall's files have changed since this program started, so its workers differ."), N_("Restart it.")
    ),
    "dask-missing": Message(N_("A cluster needs Dask."), N_("In portcall's folder, run: pip install '.[cluster]'")),
    "no-cluster-address": Message(
        N_("It needs a scheduler's address, such as tcp://127.0.0.1:8786."), manual=("Give the address.")
    ),
    "cluster-unreachable": Message(
        N_("portcall cannot reach a Dask scheduler there ({cause})."),
        N_("Check that it runs, and that its address is written like tcp://127.0.0.1:8786."),
    ),
    "cluster-without-workers": Message(
        N_("The cluster has had no worker for {seconds} s."), N_("Start some with: dask worker ADDRESS")
    ),
    "cluster-lost": Message(N_("The connection to the cluster's scheduler was lost."), N_("Check that it runs.")),
    "worker-unfit": Message(
        N_("A worker cannot run this study. {cause}"),
        N_("Give every worker portcall {version} and the packages that your policies import, and start it again."),
    ),
    "workers-keep-dying": Message(N_("Several workers died on the same runs."), N_("Give each worker more memory.")),
    "policy-not-sent-to-cluster": Message(
        N_("A policy holds something that cannot be sent to a worker: {cause}"),
        manual=("Keep open files, locks and the like out of the policy, or run without the cluster."),
    ),
}
TERMS = {
    "size-in-calls": N_("{size:,.0f} calls"),
    "size-in-kpi-rows": N_("{size:,.0f} rows of KPIs"),
    "case-key": N_("case {name}"),
    "in-replication": N_("Case {case}, replication {replication}, seed {seed}"),
    "worker-import-fails": N_("An import fails there: {cause}."),
    "worker-lacks-portcall": N_("Its portcall is missing, incomplete or older ({cause})."),
    "worker-of-other-version": N_("It runs portcall {version}, whose numbers may differ."),
}
