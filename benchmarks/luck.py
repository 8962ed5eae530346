"""How often a model fitted to one year's log holds the true saving from a third berth. The logs are simulated."""

from pathlib import Path
from tempfile import TemporaryDirectory

from measure import Figure, show
from portcall.scenarios import Scenario, read_log
from portcall.sim import calibrate, run_study

SHIPS = {
    "interarrival_h": {"dist": "exponential", "mean": 32},
    "handling_h": {"dist": "erlang", "k": 4, "mean": 46},
    "readiness_h": {"dist": "exponential", "mean": 10},
}
PORT = Scenario(berths={"pier": {"count": 2}}, ships={"ship": SHIPS}, what_if={"third": {"berths.pier.count": 3}})


def third_berth(scenario, replications):
    return run_study(scenario, ["fcfs"], replications=replications).summary()["results"][1]


def figures(logs=20):
    truth_h, held = third_berth(PORT, 2000)["versus_baseline"]["mean_wait_h"]["mean"], [0, 0]
    with TemporaryDirectory() as scratch:
        for seed in range(2, 2 + logs):
            calls = run_study(PORT.cases()["base"], replications=1, seed=seed).calls
            times = calls[["arrived_h", "berthed_h", "departed_h"]].round(3)
            times.to_csv(file := Path(scratch, "log.csv"), index=False)
            found = third_berth(calibrate(read_log(file), berths=2).scenario, 200)
            for at, key in enumerate(("given_the_log", "versus_baseline")):
                held[at] += found[key]["mean_wait_h"]["low"] <= truth_h <= found[key]["mean_wait_h"]["high"]
    yield Figure(
        f"Of {logs} simulated one-year logs, those whose range holds the true saving from a berth",
        f"{held[0]}, allowing for the log's luck",
        f"{held[1]} without; 95% is {0.95 * logs:g}",
    )


if __name__ == "__main__":
    show(figures(logs=60))
