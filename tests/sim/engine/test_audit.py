import pytest

from helpers import listed, run_of
from portcall.scenarios import Scenario
from portcall.sim.engine.audit import AuditError, audit_run
from portcall.sim.engine.case import Case


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        ({"berthed_h": 9, "departed_h": 14}, "overlaps"),
        ({"berthed_h": 0.5}, "before it was there"),
        ({"berth": 1}, "does not fit"),
        ({"departed_h": 14}, "handling time"),
        ({"berthed_h": 30, "departed_h": 53}, "was closed"),
        ({"wait_berth_h": 1}, "do not sum"),
        ({"call": 0}, "not those that arrived"),
    ],
)
def test_the_audit_catches_a_damaged_record(damage, message):
    scenario = Scenario(
        run={"warmup_days": 0},
        berths={"long": {"closures": [{"start_day": 1, "days": 1}]}, "short": {"length_m": 100}},
        ships={"ship": listed([0, 1], [10, 5], length_m=200)},
    )
    run = run_of(scenario)
    calls, traffic, case = run.to_end(), run.draw.traffic, run.draw.case
    for column, value in damage.items():
        calls[column][1] = value
    with pytest.raises(AuditError, match=message):
        audit_run(calls, traffic, case)


def test_the_audit_accounts_for_ships_that_go_elsewhere():
    ships = {"ship": listed([0, 1], [10, 5], diverts_after_h=2)}
    scenario = Scenario(run={"warmup_days": 0}, berths={"pier": {}}, ships=ships)
    run = run_of(scenario)
    calls, traffic, case = run.to_end(), run.draw.traffic, run.draw.case
    with pytest.raises(AuditError, match="call 1 went elsewhere, which its class never does"):
        audit_run(calls, traffic, Case.of("base", scenario.changed({"ships.ship.diverts_after_h": None})))
    calls.diverted["call"][0] = 0
    with pytest.raises(AuditError, match="not those that arrived"):
        audit_run(calls, traffic, case)
