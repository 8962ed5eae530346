import pytest

from portcall.policies.errors import InputError
from portcall.scenarios import Scenario, read_lineup

SCHEDULE = "Vessel,ETA,ETD\nA,2024-03-14 18:00,2024-03-15 08:30\nB,2024-03-15 11:00,2024-03-15 21:00\n"


@pytest.fixture
def file(tmp_path):
    def written(text, name="ships.csv"):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return str(tmp_path / name)

    return written


@pytest.mark.parametrize(
    "text",
    [
        SCHEDULE,
        SCHEDULE.replace("ETA,ETD", "ETB,ETS"),
        SCHEDULE.replace("ETA,ETD", "Ankunft,Abfahrt"),
        "Ship,ETA,ETB,ETD\nA,2024-03-14 18:00,2024-03-14 20:00,2024-03-15 10:30\nB,2024-03-15 11:00,,2024-03-15 21:00",
        "Ship,Date,Arrival,Departure\nA,14/03/2024,18:00,08:30\nB,15/03/2024,11:00,21:00\n",
        "Ship,ETA Date,ETA Time,ETD Date,ETD Time\nA,3/14/24,1800,3/15/24,0830\nB,3/15/24,1100,3/15/24,2100\n",
        "Ship,ETA,ATA,ETD,ATD\nA,1,18,2,32.5\nB,35,,45,\n",
        "Ship,ETA,ETD,handling\nA,18,TBA,14.5\nB,35,99,10\n",
    ],
)
def test_handling_is_the_planned_stay(file, text):
    problem = read_lineup(file(text), 1).problem
    table = Scenario(berths={"pier": {}}, ships={"liner": {"table": file(text)}}).ships["liner"].table
    assert problem.arrival_h.tolist() == table.arrival_h == [18, 35]
    assert problem.handling_h[:, 0].tolist() == table.handling_h == [14.5, 10]


def test_a_class_with_its_own_handling_takes_only_the_arrivals(file):
    scenario = Scenario(
        berths={"pier": {}},
        ships={"liner": {"table": file(SCHEDULE), "handling_h": 5}},
        what_if={"other": {"ships.liner.table": file(SCHEDULE, "other.csv")}},
    )
    assert [case.ships["liner"].table.handling_h for case in scenario.cases().values()] == [None, None]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (SCHEDULE.replace("2024-03-15 21:00", ""), "line 3, column 'ETD': It is empty"),
        (SCHEDULE.replace("21:00", "09:00"), "line 3, column 'ETD'.* is before its 'ETA'"),
        (SCHEDULE.replace("ETA", "In"), "--column arrival=HEADER"),
        (SCHEDULE.replace("ETD", "Out"), "--column departure=HEADER"),
    ],
)
def test_a_stay_that_is_unknown_is_refused(file, text, message):
    with pytest.raises(InputError, match=message):
        read_lineup(file(text), 1)


def test_dates_without_times_get_warnings(file):
    midnight, zero = read_lineup(file("ship,ETA,ETD\nA,2024-03-14,2024-03-14\nB,2024-03-15,2024-03-16\n"), 1).warnings
    assert "'ETA', 'ETD' is at midnight" in midnight
    assert "50% of the ships take no time" in zero
