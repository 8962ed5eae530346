import pytest

from helpers import busy_port, listed
from portcall.reports.study.findings.overview import findings_of
from portcall.reports.wording.numbers import interval
from portcall.scenarios import Scenario
from portcall.sim import run_study
from portcall.sim.studies.study import summary_of


def headline(mean, worst):
    summary = summary_of(run_study(busy_port(), ["fcfs", "aloca-berco"], replications=2))
    for name, ends in (("mean_wait_h", mean), ("max_wait_h", worst)):
        summary.results[1].change[name] = dict(zip(("low", "mean", "high"), ends, strict=True))
    return findings_of(summary)


def test_a_clear_gain_is_told_with_its_price():
    told = headline((-13, -11, -9), (120, 160, 200))
    assert told.answer == "“Earliest finish first (Aloca-Berço)” cuts the mean wait by 11 h (9 to 13)."
    assert told.doubts[0].text.endswith("the worst wait grows by 160 h.")


def test_an_interval_across_zero_is_noise():
    told = headline((-13, -2, 9), (-5, 1, 7))
    assert told.answer.endswith("makes no clear difference to the mean wait: −2 h (−13 to +9).")
    assert told.doubts == []


@pytest.mark.parametrize(
    ("ends", "text"),
    [((0.04, 5, 9.96), "5.00 h (0.04 to 9.96)"), ((100.1, 100.2, 100.3), "100.2 h (100.1 to 100.3)")],
)
def test_rounding_neither_merges_the_ends_nor_turns_one_into_zero(ends, text):
    assert " ".join(interval(dict(zip(("low", "mean", "high"), ends, strict=True)), "h")) == text


@pytest.mark.parametrize(
    ("changes", "ending"),
    [
        ({"berths.pier.count": 2}, "saves ships 10.0 days in port a year. No cost was given"),
        (
            {"berths.pier.count": 2, "yearly_cost": 50_000},
            "pays its USD 50,000 a year only if a ship's day is worth over USD 5,000.",
        ),
        ({"berths.pier.speed": 0.5, "yearly_cost": 50_000}, "costs USD 50,000 a year, and saves ships no clear time"),
    ],
)
def test_a_what_if_is_told_in_ship_days_with_its_break_even(changes, ending):
    """Two ships come together in a fifth of a year, and a second berth saves one of them two days."""
    run, ships = {"days": 73, "warmup_days": 0, "replications": 1}, {"ship": listed([0, 0], [48, 48])}
    study = run_study(Scenario(run=run, berths={"pier": {}}, ships=ships, what_if={"change": changes}))
    assert ending in " ".join(findings_of(summary_of(study)).paragraphs[:2])


def test_under_growth_an_option_is_set_against_the_same_traffic():
    grid = {"traffic_scale": [1, 1.2], "berths.pier.count": [3, 2]}
    study = run_study(busy_port(vary=grid))
    waits_h, summary = study.table().mean_wait_h.xs("fcfs", level="policy"), study.summary()
    three, two = (f"traffic_scale=1.2, berths.pier.count={count}" for count in (3, 2))
    changes = {result["case"]: result["at_same_traffic"] for result in summary["results"]}
    assert (changes["base"], changes[two]) == (None, None)
    assert changes[three]["mean"] == pytest.approx(waits_h[three] - waits_h[two])
    assert "With traffic +20%, “One more berth” is best by mean wait" in findings_of(summary_of(study)).more[-1]


@pytest.mark.slow
def test_demurrage_from_more_ships_is_not_held_against_a_what_if():
    what_if = {"third": {"berths.pier.count": 3, "yearly_cost": 1e9}}
    port = busy_port(what_if=what_if, vary={"traffic_scale": [1, 1.2]})
    port = port.changed({"ships.bulk.laytime": {"allowed_h": 20, "demurrage_per_day": 1e4}})
    findings = findings_of(summary_of(run_study(port)))
    told = [sentence for sentence in findings.more + findings.others if "does not pay:" in sentence]
    assert list(dict.fromkeys(sentence.partition(":")[0] for sentence in told)) == [
        "The option “Third” does not pay",
        "The option “Third” with traffic +20% does not pay",
    ]


def test_allowing_for_a_logs_luck_never_narrows_a_range_or_makes_noise_clear():
    port = busy_port(observed_days=3000, vary={"traffic_scale": [0.98, 1, 1.02], "berths.pier.count": [2, 3]})
    pairs = [
        (result["given_the_log"].get("mean_wait_h"), result["change"]["mean_wait_h"])
        for result in run_study(port, replications=20).summary()["results"][1:]
    ]
    assert any(wide for wide, _ in pairs)
    for wide, plain in pairs:
        assert bool(wide) == (plain["low"] * plain["high"] > 0)
        assert not wide or (wide["low"] <= plain["low"] and plain["high"] <= wide["high"])
