"""An episode is a study's replication, and its rewards are that replication's waits."""

import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from gymnasium.utils.env_checker import check_env

from helpers import ROOT, busy_port, exponential, listed, port_with
from portcall.policies import InputError, PolicyError
from portcall.scenarios import Scenario, load_scenario, read_log
from portcall.sim import BerthEnv, Part, run_study
from random_ports import random_port, with_shared_parts


def lowest(observation, mask):
    return mask.argmax()


def highest(observation, mask):
    return np.flatnonzero(mask)[-1]


def erratic(observation, mask):
    """Any action, masked or not, by every number that it is shown."""
    luck = np.random.default_rng(np.frombuffer((observation.round(2) + 0).tobytes() + mask.tobytes(), np.uint8))
    return luck.choice(np.flatnonzero(mask)) if luck.random() < 0.9 else luck.integers(len(mask))


def play(env, act, seed=None):
    """The calls, once the rewards up to each decision have proved to be the weighted waits up to then."""
    observation, has_ended, hours, rewards = env.reset(seed=seed)[0], False, [], []
    while not has_ended:
        observation, reward, has_ended, is_cut, _ = env.step(act(observation, env.action_masks()))
        assert observation in env.observation_space and not is_cut
        hours.append(np.inf if has_ended else env.port.now)
        rewards.append(reward)
    calls = env.calls
    so_far_h = np.clip(np.array(hours)[:, None] - calls.arrived_h.to_numpy(), 0, calls.wait_h.to_numpy())
    assert np.cumsum(rewards) == pytest.approx(-so_far_h @ calls.weight.to_numpy(), rel=1e-12, abs=1e-6)
    return calls


def assert_same_calls(episode, study, replication=0, case="base"):
    calls = study.calls[(study.calls.replication == replication) & (study.calls.case == case)].reset_index(drop=True)
    assert len(calls) > 1
    episode, calls = (table.drop(columns=["policy", "case"]) for table in (episode, calls))
    pd.testing.assert_frame_equal(episode, calls, rtol=0, atol=1e-8, check_categorical=False)


def paper(ships, berths=None, **keys):
    return Scenario(run={"warmup_days": 0, "replications": 1}, berths=berths or {"pier": {}}, ships=ships, **keys)


def seen(env, observation):
    return dict(zip(env.observation_names, observation.tolist(), strict=True))


@pytest.mark.filterwarnings("error", "ignore:.*not having a spec")
@pytest.mark.parametrize("port", [busy_port(), port_with("tide", "quay", "cranes"), paper({"ship": listed([0], [1])})])
def test_gymnasiums_checks_pass(port):
    check_env(BerthEnv(port))


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(24))
def test_the_lowest_legal_action_plays_fcfs(seed):
    port = with_shared_parts(random_port(seed), seed).changed({"ships.small.weight": 2.5, "run.policies": ["priority"]})
    episode = play(BerthEnv(port, slots=1 + seed % 3), lowest, seed=1)
    assert_same_calls(episode, run_study(port, ["fcfs"], replications=2, jobs=1), replication=1)


@pytest.mark.slow
@pytest.mark.parametrize(
    "seed", [pytest.param(seed, marks=[pytest.mark.slow] * (seed in (0, 2))) for seed in range(16)]
)
def test_a_policy_in_a_study_plays_the_episode(seed):
    port, act = (
        with_shared_parts(random_port(seed), seed).changed({"run.days": 10, "run.warmup_days": 2}),
        [erratic, highest][seed % 4 == 1],
    )
    policy = BerthEnv(port).policy(act)
    env = BerthEnv(port, forecast=policy) if port.just_in_time.enabled else BerthEnv(port)
    assert_same_calls(play(env, act), run_study(port, [policy], jobs=1))


@pytest.mark.slow
def test_a_policy_runs_in_workers_and_in_a_case_with_more_berths():
    port, weights = busy_port(what_if={"more": {"berths": {"pier": {"count": 3}}}}), np.arange(31.0) % 7

    def act(observation, mask):
        return np.where(mask, weights, -1).argmax()

    study = run_study(port, [BerthEnv(port).policy(act)], replications=4, jobs=2)
    for case in ("base", "more"):
        assert_same_calls(play(BerthEnv(port, case=case), act, seed=3), study, 3, case)


@pytest.mark.slow
def test_a_saved_study_does_not_resume_with_other_weights(tmp_path):
    env, weights = BerthEnv(busy_port()), np.zeros(21)
    policy = env.policy(lambda observation, mask: np.where(mask, weights, -1).argmax())
    for _ in range(2):
        run_study(busy_port(), [policy], replications=2, jobs=1, out=tmp_path / "study")
    weights[2] = 1
    with pytest.raises(InputError, match="policies"):
        run_study(busy_port(), [policy], replications=2, jobs=1, out=tmp_path / "study")


@pytest.mark.slow
def test_a_port_fitted_to_a_log(calibrate_once):
    port = calibrate_once(read_log(ROOT / "docs/samples/calls.csv")).scenario.changed({"run.days": 90})
    assert_same_calls(play(BerthEnv(port), lowest), run_study(port, ["fcfs"], replications=1))


@pytest.mark.slow
def test_reset_plays_the_next_replication():
    port = load_scenario("praia-mole").changed({"run.days": 60})
    env, study = BerthEnv(port), run_study(port, ["fcfs"], replications=4, jobs=1)
    for seed, replication in [(None, 0), (None, 1), (np.int64(2), 2), (None, 3), (0, 0)]:
        assert_same_calls(play(env, lowest, seed), study, replication)


class Stuck(Part):
    def work(self, call):
        if not call.number:
            yield self.env.event()


def test_unfinished_calls_count_and_a_hold_for_a_ship_that_never_leaves_is_no_stall():
    ships = {"ship": listed([0, 1], [5, 5], weight=3)}
    calls = play(BerthEnv(paper(ships), parts=[Stuck]), lowest)
    assert calls.berthed_h.isna().tolist() == [False, True] and calls.wait_h[1] > 1000
    assert play(BerthEnv(paper(ships, {"pier": {"count": 2}}), parts=[Stuck]), highest).wait_h.tolist() == [0, 168]


def test_a_run_without_a_decision_takes_one_step():
    class Never(Part):
        def may_berth(self, call):
            return False

    env = BerthEnv(paper({"ship": listed([0], [5])}), parts=[Never])
    env.reset()
    assert np.flatnonzero(env.action_masks()).tolist() == [env.action_space.n - 1]
    assert play(env, lowest, seed=0).wait_h[0] > 1000


def test_actions_and_observations_on_paper():
    """Three ships come at hour 0, of which the first fits only the jetty. A fourth is announced for hour 9."""
    terms = {"allowed_h": 20, "turn_h": 1, "demurrage_per_day": 500}
    ships = {"oil": listed([0, 0], [8, 8]), "ore": listed([0, 9], [12, 6], weight=2, notice_h=24, laytime=terms)}
    berths = {"jetty": {"accepts": ["oil"]}, "slow": {"accepts": ["ore"]}, "fast": {"accepts": ["ore"], "speed": 2}}
    env = BerthEnv(paper(ships, berths), slots=2)
    env.reset()
    assert env.action_masks().tolist() == [True, False, False, True, False, False, True]
    observation, reward, *_, info = env.step(1)
    assert (info["played"], reward) == (0, 0)
    assert env.action_masks().tolist() == [True, True, False, False, False, False, True]
    shown = {name: value for name, value in seen(env, observation).items() if value}
    assert shown == {
        **{"ship.0.present": 1, "ship.0.handling_h": 12, "ship.0.weight": 2},
        **{"ship.0.laytime_left_h": 20, "ship.0.demurrage_per_day": 500},
        **{"action.0.berth": 2, "action.0.stay_h": 6, "action.1.berth": 1, "action.1.stay_h": 12},
        **{"berth.0.free_in_h": 8, "berth.0.taken_share": 1, "berth.1.free": 1, "berth.2.free": 1},
        **{"coming.0.present": 1, "coming.0.ready_in_h": 9, "coming.0.handling_h": 6, "coming.0.weight": 2},
        **{"waiting": 2, "expected": 1},
    }
    observation, reward, *_ = env.step(6)
    assert (reward, seen(env, observation)["ship.1.wait_h"]) == (-8 * (1 + 2), 8)
    assert seen(env, observation)["ship.1.laytime_left_h"] == 13


def test_it_sees_the_tide_the_stock_and_the_cranes():
    """High water is at hour 0, and the ship needs the 1 m that lasts for 2 h either side of it."""
    port = paper(
        {"bulk": {"table": {"arrival_h": [0, 3], "cargo_t": [6000, 2400]}, "cargo": "ore", "draught_m": 11}},
        {"pier": {"count": 2}},
        cranes={"grabs": {"count": 3, "most_per_ship": 2, "rate_per_h": {"ore": 100}}},
        yards={"ore": {"capacity_t": 50_000, "initial_t": 1000, "outflow_t_per_h": 50}},
        fairway={"bar": {"passage_h": 0.5, "depth_m": 10}},
        tide={"mean_m": 0, "clearance_m": 0, "constituents": {"M2": {"amplitude_m": 2, "period_h": 12}}},
    )
    env = BerthEnv(port)
    env.reset()
    shown = seen(env, env.step(0)[0])
    found = [shown[name] for name in ("action.0.tide_in_h", "stock_t.ore", "free_cranes.grabs", "ship.0.cargo_t")]
    assert found == pytest.approx([7, 1000 + 2.5 * 200 - 3 * 50, 1, 2400], abs=0.01)


def test_neither_observation_nor_mask_knows_the_future():
    """The ports differ in the first ship's true handling, and in whether an unannounced ship follows."""
    shown = []
    for ships in (listed([0, 1], [10, 5]), listed([0, 1, 4], [20, 10, 7], handling_estimate_ratio=0.5)):
        env = BerthEnv(paper({"ship": ships}, {"pier": {"count": 2}}))
        shown.append([env.reset()[0], env.action_masks(), env.step(0)[0], env.action_masks()])
    assert all(map(np.array_equal, *shown)) and [shown[0][1][-1], shown[0][3][-1]] == [False, True]


def test_a_reward_of_ones_own():
    ships = {"bulk": {"interarrival_h": exponential(10), "handling_h": 16}}
    env = BerthEnv(busy_port(ships=ships), reward=lambda env, usual: usual if env.port else -env.calls.wait_h.max())
    env.reset()
    while not (step := env.step(0))[2]:
        assert step[1] <= 0
    assert step[1] == -env.calls.wait_h.max() < 0


def test_misuse_is_named():
    env = BerthEnv(busy_port())

    def code(act):
        with pytest.raises(InputError) as raised:
            act()
        assert str(raised.value)
        return raised.value.notice.code

    assert [code(lambda: env.step(0)), code(lambda: env.calls)] == ["no-episode", "episode-not-ended"]
    env.reset()
    assert {code(lambda bad=bad: env.step(bad)) for bad in (-1, 21, 0.5, None, np.zeros(2, int))} == {"not-an-action"}
    assert {code(lambda bad=bad: env.reset(seed=bad)) for bad in (-1, 0.5, "one", np.nan)} == {"bad-replication"}
    assert [code(lambda: env.calls), code(lambda: BerthEnv(busy_port(), slots=0))] == ["episode-not-ended", "bad-slots"]
    play(env, lowest)
    assert code(lambda: env.step(0)) == "no-episode"
    with pytest.raises(PolicyError, match="99 is not an action"):
        run_study(busy_port(), [env.policy(lambda observation, mask: 99)], replications=1)


@pytest.mark.slow
def test_without_gymnasium_only_the_environment_is_refused():
    code = "import sys; sys.modules['gymnasium'] = None; import portcall.reports; from portcall.sim import *; "
    code += "from portcall.scenarios import load_scenario; BerthEnv(load_scenario('praia-mole'))"
    last = subprocess.run([sys.executable, "-P", "-c", code], capture_output=True, text=True).stderr.splitlines()[-1]
    assert "InputError" in last and "[rl]" in last
