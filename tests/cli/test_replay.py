from pathlib import Path

import pytest


@pytest.mark.slow
@pytest.mark.parametrize(
    ("terminal", "berths", "calls", "observed_h", "at_berth_h", "replayed_h"),
    [
        ("BRES003", 2, 956, 424.11, 91.35, 95.14),
        ("BRES003", 3, 956, 424.11, 91.35, 13.64),
        ("BRES004", 3, 1703, 72.03, 80.17, 38.23),
    ],
)
def test_praia_mole(portcall, data, terminal, berths, calls, observed_h, at_berth_h, replayed_h):
    log = data / "calls/antaq-praia-mole-2019-2024.txt"
    found = portcall("replay", log, "--where", f"CDTUP={terminal}", "--berths", berths, "--json").json
    observed = [found["observed"][key] for key in ("calls", "mean_wait_h", "mean_at_berth_h")]
    assert observed == pytest.approx([calls, observed_h, at_berth_h], abs=0.005)
    assert found["results"][0]["kpis"]["mean_wait_h"]["mean"] == pytest.approx(replayed_h, abs=0.005)
    assert found["notices"][0]["code"] in ("far-from-observed", "far-replay-of-other-berths")


def test_a_log_of_a_plain_queue_replays_to_itself(portcall):
    Path("log.csv").write_text("ship,berth,arrived,berthed,departed\nA,1,0,0,10\nB,1,1,10,18\nC,1,2,18,19\n")
    found = portcall("replay", "log.csv", "--policy", "fcfs", "--policy", "shortest-first", "--json").json
    waits_h = [result["kpis"]["mean_wait_h"]["mean"] for result in found["results"]]
    assert [found["observed"]["mean_wait_h"], *waits_h] == pytest.approx([25 / 3, 25 / 3, 6])
    assert "far-from-observed" not in [notice["code"] for notice in found["notices"]]
