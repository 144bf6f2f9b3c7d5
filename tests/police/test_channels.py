import numpy as np
import pytest

from crimemodels import police
from crimemodels.police.channels import CHANNELS
from crimemodels.police.nation import draw_nation
from crimemodels.police.solution import solution_of
from tests.police.brute_force import BruteForce


def alone(params, city):
    """A nation of just this city. Its two draws are alike."""
    nation = draw_nation(city._vector()[None], 1, 0, True)
    return solution_of(params, nation._replace(shocks=nation.shocks.repeat(2, axis=1)))


def repeated(response, offends):
    for _ in range(100):
        offends, last = response(offends), offends
        if (offends == last).all():
            return offends
    raise AssertionError("The best responses cycle.")


def channels_by_brute_force(before, after, city):
    old, new = BruteForce(before, city), BruteForce(after, city)
    choice = old.chosen_police()
    force, levels = choice * after.police_multiplier, np.zeros(4)
    for chance, start in old.lottery(choice * before.police_multiplier):
        deterred = new.respond(start, force)
        unloaded = repeated(lambda now, at=start: new.respond(at, force, loading=now), deterred)
        repriced = repeated(lambda now: new.respond(now, force), unloaded)
        levels += [chance * new.crime(it) for it in (start, deterred, unloaded, repriced)]
    rechosen = new.chosen_police() * after.police_multiplier
    return np.diff([*levels, new.expected_crime(force), new.expected_crime(rechosen)])


# In one city, a feedback works only near a threshold. Each reform ends where one is at work.
@pytest.mark.parametrize(
    ("changes", "reform", "at_work"),
    [
        ({}, {"police_multiplier": 1.5}, "deterrence"),
        ({}, {"police_multiplier": 1.385}, "load"),
        ({}, {"police_multiplier": 1.373}, "prices"),
        ({}, {"police_multiplier": 1.62}, "selection"),
        ({"crime_shock_sd": 0.2}, {"arrest_constant": 12, "hiring_subsidy": 0.3}, "government"),
        ({}, {"consumption_if_arrested": 0.04, "arrest_exponent": 0.07}, "deterrence"),
    ],
)
def test_each_channel_against_direct_comparisons_of_utility(changes, reform, at_work):
    params = police.Params(**changes)
    city = police.City(crime_shock=1.0 * bool(params.crime_shock_sd))
    split = police.decompose(alone(params, city), **reform)
    slow = channels_by_brute_force(params, params.replace(**reform), city)
    np.testing.assert_allclose([split.channels[name] for name in CHANNELS], slow, atol=1e-9)
    assert abs(split.channels[at_work]) > 1e-4


def test_check_points():
    split = police.decompose(police.solve(draws=100), police_multiplier=1.2)
    percent = [100 * split.channels[name] / split.before for name in CHANNELS]
    np.testing.assert_allclose(percent, [-7.06, -0.25, -0.07, -0.65, 0], rtol=0.03, atol=0.02)
    assert split.absent.keys() == {"incapacitation", "recidivism"}


@pytest.mark.parametrize("multiplier", [1.0, 0.35, 0.0])  # at 0.35 some marginal groups split
@pytest.mark.parametrize(
    "reform",
    [
        {"hiring_subsidy": 0.3},
        {"arrest_constant": 15, "police_multiplier": 0.6},
        {"consumption_if_arrested": 0.15},
    ],
)
def test_the_steps_end_where_the_ordinary_solve_does(multiplier, reform):
    base = police.solve(police_multiplier=multiplier)
    change = police.solve(base.params, **reform).crime_rate - base.crime_rate
    assert sum(police.decompose(base, **reform).channels.values()) == pytest.approx(
        change, abs=1e-12
    )


# For each channel: an economy and a reform under which it works, and what switches it off.
@pytest.mark.parametrize(
    ("channel", "economy", "reform", "off"),
    [
        ("deterrence", {}, {"consumption_if_arrested": 0.03}, {"police_multiplier": 0}),
        ("load", {}, {"police_multiplier": 1.5}, {"arrest_exponent": 0}),
        (
            "prices",
            {"labour_elasticity": 0.5, "theft_share": 0.2},
            {"police_multiplier": 0},
            {"labour_elasticity": 1, "theft_share": 0.001},
        ),
        ("selection", {}, {"police_multiplier": 1.2}, {"selection": "highest"}),
    ],
)
def test_a_channel_vanishes_with_its_mechanism(channel, economy, reform, off):
    working, idle = (
        police.decompose(police.solve(**it), **reform).channels[channel]
        for it in (economy, economy | off)
    )
    assert abs(working) > 1e-5 and abs(idle) < 1e-12


@pytest.mark.parametrize("multiplier", [1.0, 0.35])
def test_only_a_reform_of_the_city_s_own_problem_moves_the_government(multiplier):
    base = police.solve(police_multiplier=multiplier)
    assert police.decompose(base, police_multiplier=1.2).channels["government"] == 0
    subsidy = police.decompose(base, hiring_subsidy=0.4).channels
    assert subsidy.pop("government") < -1e-4
    assert list(subsidy.values()) == pytest.approx([0] * len(subsidy), abs=1e-12)
