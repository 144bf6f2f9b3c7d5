"""Each channel against a second method, and with its mechanism switched off."""

import numpy as np
import pytest

from crimemodels import race_gap
from crimemodels.race_gap.channels import CHANNELS
from crimemodels.race_gap.markets import Prices, labour_supply, situation_of
from crimemodels.race_gap.parameters import GROUPS, read_economy
from tests.race_gap.time_iteration import fine_grid, rules_keeping_saving, stationary_mass

INFERRED, INATTENTIVE = race_gap.preset("inferred"), race_gap.preset("inattentive")
POLICE, SUBSIDY = {"arrest_probability": 0.052}, {"subsidy": 481 / 28513}
WORKING, IDLE = labour_supply(read_economy(INFERRED._vector()))
FULL_INSURANCE = WORKING / (WORKING + IDLE)  # the benefit equals pay after tax, so nobody saves


def situation(params, solution, group):
    return situation_of(read_economy(params._vector()), Prices(**solution.prices), group)


def percentages(params, reform):
    split = race_gap.decompose(race_gap.solve(params), **reform)
    return {name: 100 * split.channels[name] / split.before for name in CHANNELS}


@pytest.mark.parametrize(
    ("preset", "reform", "percent"),
    [
        ("printed", POLICE, [-12.93, 0, -22.42, 4.03, -0.37]),
        ("printed", SUBSIDY, [0, -12.07, -22.70, 4.74, -0.42]),
        ("concave", POLICE, [-13.96, 0, -4.20, 0.13, 1.28]),
        ("concave", SUBSIDY, [0, -5.56, -2.45, 0.20, 0.20]),
    ],
)
def test_channels_with_frozen_assets_against_an_independent_computation(preset, reform, percent):
    base = race_gap.solve(race_gap.preset(preset))
    split = race_gap.decompose(base, **reform)
    ours = [100 * split.channels[name] / split.before for name in CHANNELS]
    np.testing.assert_allclose(ours, percent, rtol=0.01, atol=0.005)  # the figures' rounding
    assert split.after == race_gap.solve(base.params, **reform).crime_rate
    # The last step is solved afresh at the new prices, so nothing forces this.
    assert abs(split.residual) < 1e-8 * split.before
    assert split.absent.keys() == {"incapacitation", "load"}


@pytest.mark.parametrize("params", [INFERRED, INATTENTIVE], ids=["inferred", "inattentive"])
def test_channels_with_kept_saving_against_endogenous_grid_points(params):
    punishment, transfers = {"arrest_probability": 0.055}, {"replacement_rate": 0.6}
    punished, reformed = params.replace(**punishment), params.replace(**punishment, **transfers)
    base, final, levels = race_gap.solve(params), race_gap.solve(reformed), np.zeros(5)
    for group, share in enumerate(params.population_shares):
        economies = (params, base), (punished, base), (reformed, base), (reformed, final)
        own = [situation(*economy, group) for economy in economies]
        assets = fine_grid(base.profiles.loc[GROUPS[group]].index[0])
        crimes, saving = zip(*(rules_keeping_saving(it, assets) for it in own), strict=True)
        mass = {step: stationary_mass(own[0], assets, saving[step]) for step in (0, 2, 3)}
        steps = (0, 0), (1, 0), (2, 0), (2, 2), (3, 3)
        levels += [share * (own[0].chances @ crimes[rule] @ mass[men]) for rule, men in steps]
    split = race_gap.decompose(base, **punishment, **transfers)
    ours = [split.channels[name] for name in ("deterrence", "income", "saving", "prices")]
    np.testing.assert_allclose(ours, np.diff(levels), rtol=0.01)
    assert abs(split.residual) < 1e-8 * split.before
    assert split.absent.keys() == {"incapacitation", "load", "recidivism"}


def test_unnoticed_arrests_work_through_frozen_assets_alone():
    """Men keep their rules, so a Markov chain with the true risk gives the whole first effect."""
    base = race_gap.solve(awareness=0.0, grid_points=1500)
    split, change = race_gap.decompose(base, arrest_probability=0.06), 0.0
    for group, share in enumerate(base.params.population_shares):
        own, rules = situation(base.params, base, group), base.profiles.loc[GROUPS[group]]
        crimes, saving = (rules.filter(like=it).to_numpy().T for it in ("crimes", "saving"))
        old, new = (
            stationary_mass(own, rules.index.to_numpy(), saving, risk * crimes)
            for risk in (0.0492, 0.06)
        )
        change += share * (own.chances @ crimes @ (new - old))
    assert split.channels["recidivism"] == pytest.approx(change, rel=0.02)
    for name in ("deterrence", "income", "saving"):
        assert abs(split.channels[name]) < 1e-4 * abs(change)


@pytest.mark.parametrize(
    ("channel", "params", "reform", "off"),
    [
        ("deterrence", INFERRED, POLICE | SUBSIDY, {"awareness": 0.0}),
        ("income", INFERRED, POLICE | SUBSIDY, SUBSIDY),  # the transfer is already paid
        ("saving", INFERRED, POLICE, {"replacement_rate": FULL_INSURANCE}),
        ("recidivism", race_gap.Params(), POLICE, {"jailed_keep_saving": True}),
        # With the interest rate held, prices move only with what crime costs the public.
        ("prices", INFERRED, POLICE, {"loot_share": 0.001}),
    ],
)
def test_a_channel_vanishes_without_its_mechanism(channel, params, reform, off):
    assert abs(percentages(params, reform)[channel]) > 0.01
    without = percentages(params.replace(**off), reform)
    assert abs(without[channel]) < 1e-5 and sum(without.values()) < -1


@pytest.mark.parametrize("preset", ["concave", "inferred", "inattentive"])
def test_a_benefit_works_through_income_and_prison_through_deterrence(preset):
    benefit = percentages(race_gap.preset(preset), {"replacement_rate": 0.6})
    prison = percentages(race_gap.preset(preset), {"prison_consumption": 0.09})
    assert (benefit["deterrence"], prison["income"]) == pytest.approx((0, 0), abs=1e-6)
    assert benefit["income"] < -1 and benefit["saving"] > 1 and prison["deterrence"] < -1
