import pytest

from portcall.policies.errors import InputError
from portcall.scenarios import Scenario, read_lineup


@pytest.fixture
def file(tmp_path):
    def written(text):
        (tmp_path / "ships.csv").write_text(text, encoding="utf-8")
        return str(tmp_path / "ships.csv")

    return written


def ship_table(file, **keys):
    return Scenario(berths={"pier": {}}, ships={"bulk": {"table": {"file": file, **keys}}}).ships["bulk"].table


@pytest.mark.parametrize(
    "text",
    [
        "ship,arrival,handling (days),LOA (ft),draft ft,cargo (kg)\nA,12,2,500,25,3000\nB,12,2,500,25,3000\n",
        "ship,arrival (days),handling_min,LOA [feet],draught (cm),cargo kt\nA,0.5,2880,500,762,0.003\n",
        "ship,arrival,handling,LOA,draft,cargo\n,h,days,ft,(ft),kg\nA,12,2,500,25,3000\nB,12,2,500,25,3000\n",
        "ship,arrival,handling,LOA,draft,cargo\nA,12,2 days,500 ft,7.62m,3000 kg\n",
        "ship,arrival,handling,LOA,draft,unit,cargo,cargo unit\nA,12,48,500,25,ft,3000,kg\nB,12,48,9,2,m,3,t\n",
    ],
)
def test_units_are_applied_wherever_they_stand(file, text):
    table, problem = ship_table(file(text)), read_lineup(file(text)).problem
    first = [own[0] for own in (table.arrival_h, table.handling_h, table.length_m, table.draught_m, table.cargo_t)]
    assert first == pytest.approx([12, 48, 152.4, 7.62, 3])
    assert [problem.arrival_h[0], problem.handling_h[0, 0], problem.length_m[0]] == pytest.approx([12, 48, 152.4])


def test_a_key_gives_the_unit(file):
    table = ship_table(file("arrival,handling,length\n0,2,500\n"), units={"handling": "days", "length": "ft"})
    assert (table.handling_h, table.length_m) == ([48], [pytest.approx(152.4)])


@pytest.mark.parametrize(
    ("text", "units", "message"),
    [
        ("arrival,handling\n0,2\n", {"handling": "ft"}, "units.handling: 'ft' is no unit of duration"),
        ("arrival,handling\n0,2\n", {"handlin": "d"}, "Did you mean 'handling'"),
        ("arrival,handling (days)\n0,2:30\n", {}, "line 2.*'2:30' is no number of days"),
        ("arrival,handling,cargo,unit\n0,2,5,t\n1,2,5,TEU\n", {}, "line 3.*'TEU' is no unit of mass.*where = "),
    ],
)
def test_unclear_units_are_refused(file, text, units, message):
    with pytest.raises(InputError, match=message):
        ship_table(file(text), units=units)


def test_a_weight_in_tonnes_is_no_priority(file):
    assert read_lineup(file("ship,handling,Weight (t)\nA,2,50000\n")).problem.weight.tolist() == [1]


def test_a_berth_called_by_a_letter_is_no_unit(file):
    problem = read_lineup(file("ship,handling S,handling N,handling East (days)\nA,2,3,1\n")).problem
    assert (list(problem.berths), problem.handling_h.tolist()) == (["S", "N", "East"], [[2, 3, 24]])
