"""Features in pairs, and all at once. Every run is audited, and what cannot work is refused before it starts."""

from itertools import combinations

import numpy as np
import pytest

from helpers import FEATURES, port_with
from portcall.scenarios import InputError
from portcall.sim import run_study

pytestmark = pytest.mark.slow

OPTIMISERS = ["anneal", "exact", "atp-lp", "jit-beam"]


def assert_sound(study):
    calls = study.calls
    assert len(calls) > 5
    assert calls.departed_h.notna().all()
    causes = calls.filter(regex=r"^wait_.+_h$").fillna(0)
    assert np.allclose(causes.sum(axis=1), calls.wait_h)
    assert (causes > -1e-6).all().all()
    assert calls.groupby("policy").size().nunique() == 1


@pytest.mark.parametrize("features", [*combinations(FEATURES, 2), tuple(FEATURES)], ids="+".join)
def test_each_optimiser_serves_each_pair_of_features_or_says_why_not(features):
    port = port_with(*features)
    unsuited = ["atp-lp", "jit-beam"] if "quay" in features else []
    for policy in unsuited:
        with pytest.raises(InputError, match=f"^{policy} needs separate berths"):
            run_study(port, [policy], progress=pytest.fail)
    assert_sound(run_study(port, ["fcfs", "aloca-berco", *(p for p in OPTIMISERS if p not in unsuited)]))


@pytest.mark.parametrize("policy", ["anneal", "exact"])
def test_early_late_on_a_quay_is_refused(policy):
    with pytest.raises(InputError, match=r"^early-late needs separate berths"):
        run_study(port_with("quay").changed({"planning.objective": "early-late"}), [policy], progress=pytest.fail)


@pytest.mark.xdist_group("compiling")
def test_liners_share_a_calibrated_port_with_its_own_ships(calibrated_with_liners):
    study = run_study(calibrated_with_liners, ["fcfs", *OPTIMISERS])
    assert_sound(study)
    assert set(study.calls.query("port == 'Home'").ship_class) == {"grain", "fertiliser", "shuttle"}


@pytest.mark.xdist_group("compiling")
def test_a_tide_in_one_of_several_ports_is_refused(calibrated_with_liners):
    with pytest.raises(InputError, match="one port"):
        calibrated_with_liners.changed(FEATURES["tide"])
