import pytest

from portcall.scenarios.tables.values.units import unit_in, unit_named


@pytest.mark.parametrize(
    ("title", "quantity", "factor"),
    [
        ("Observed (ft)", "length", 0.3048),
        ("Water level [cm above datum]", "length", 0.01),
        ("Height in feet (MLLW)", "length", 0.3048),
        ("level_ft_mllw", "length", 0.3048),
        ("seaLevelMm", "length", 0.001),
        ("LOA m", "length", 1),
        ("Draught (max)", "length", None),
        ("Level", "length", None),
        ("Cargo ('000 t)", "mass", 1000),
        ("Qty MT", "mass", 1),
        ("Cargo, short tons", "mass", 0.90718474),
        ("Peso (kg)", "mass", 0.001),
        ("Rate (t/h)", "mass", None),
        ("Handling (days)", "duration", 24),
        ("handling_min", "duration", 1 / 60),
        ("Min handling", "duration", None),
        ("Handling (hh:mm)", "duration", None),
    ],
)
def test_a_title_names_its_unit(title, quantity, factor):
    unit = unit_in(title, quantity)
    assert (unit and unit.factor) == factor


def test_a_word_names_a_unit_of_its_own_quantity_only():
    assert unit_named("Feet", "length") == ("feet", 0.3048)
    assert unit_named("feet", "mass") is None
