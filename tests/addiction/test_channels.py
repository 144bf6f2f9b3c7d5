"""Each channel against a second computation, and in an economy where it cannot work."""

import itertools

import numpy as np
import pytest

from crimemodels import addiction
from crimemodels.addiction.equilibrium import in_force
from crimemodels.addiction.lives import new_rules
from crimemodels.addiction.markets import evaluate
from crimemodels.addiction.parameters import read_economy
from tests.addiction.brute_force import draw_chances, population

COARSE = addiction.preset("reckless").replace(habit_points=12, use_points=16)
MORE_ARRESTS = {"theft_arrest_probability": 0.055}


def rules_at(params, point):
    economy = read_economy(in_force(params._vector()))
    rules = new_rules(economy)
    evaluate(economy, point, rules)
    return economy, rules


def thefts_by_habit(economy, rules):
    """By group, age and habit."""
    thefts = np.zeros(rules.counts.shape[:3])
    for group, year in itertools.product(range(6), range(50)):
        made = np.arange(rules.choices.shape[-1]) < rules.counts[group, year, ..., None]
        choices = rules.choices[group, year]
        risk = (np.where(made, choices["chance"], 0) * np.where(made, choices["theft"], 0)).sum(-1)
        thefts[group, year] = (draw_chances(economy, group, year, rules.habits) * risk).sum(-1)
    return thefts / economy.theft_arrest_probability


@pytest.mark.parametrize(
    "reform", [MORE_ARRESTS, {"treatment": True}, {"legal_price": 0.16}], ids=str
)
def test_every_channel_against_a_plain_count_of_the_population(reform):
    base, reformed = addiction.solve(COARSE), addiction.solve(COARSE, **reform)
    old, new = rules_at(COARSE, base._point), rules_at(reformed.params, base._point)
    final = rules_at(reformed.params, reformed._point)
    was, now, rearrested = population(*old), population(*new), population(*old, arrests=new[0])

    def crime(numbers, habits):
        spread = habits / habits.sum(-1, keepdims=True)
        return (numbers.sum(-1, keepdims=True) * spread * thefts_by_habit(*new)).sum()

    levels = [
        (was * thefts_by_habit(*old)).sum(),
        *(crime(was, was), crime(now, was), crime(now, rearrested), crime(now, now)),
        (population(*final) * thefts_by_habit(*final)).sum(),
    ]
    split = addiction.decompose(base, **reform)
    present = [size for name, size in split.channels.items() if name != "load"]
    assert min(map(abs, present)) > 1e-8  # so that the comparison means something
    np.testing.assert_allclose(present, np.diff(levels), rtol=1e-4, atol=1e-11)
    assert abs(split.residual) < 1e-10


def test_if_every_thief_takes_every_opportunity_only_incapacitation_is_left():
    params = COARSE.replace(drugs_exist=False, thrill=50.0)
    split = addiction.decompose(addiction.solve(params), **MORE_ARRESTS)

    def crime(risk):
        """Each reckless man steals 3.5 times, and if caught is away for one more year or two."""
        thefts = 0.0
        for share, shift in ((0.1521, 0.0), (0.5915, -0.68), (0.2564, -1.41)):
            free = np.append(share / 50, np.zeros(52))
            for year in range(50):
                stolen = 3.5 * free[year] * 0.052 * np.exp(shift - 0.058 * year)
                free[year + 1 : year + 4] += risk * stolen * np.array([-1, 0.52, 0.48])
                free[year + 1] += free[year]
                thefts += stolen
        return thefts

    others = dict(split.channels)
    assert others.pop("incapacitation") == pytest.approx(crime(0.055) - crime(0.0492), rel=1e-6)
    assert list(others.values()) == pytest.approx([0] * 5, abs=1e-12)


def test_incapacitation_vanishes_with_the_risk_of_arrest():
    """Drugs are legal, so only thieves are jailed. A higher price changes how many steal."""

    def share_of_effect(risk):
        base = addiction.solve(
            COARSE, legal_price=0.16, theft_arrest_probability=risk, loot_share=risk
        )
        split = addiction.decompose(base, legal_price=0.2)
        return abs(split.channels["incapacitation"] / split.total)

    assert share_of_effect(0.005) < 0.25 * share_of_effect(0.05)


def test_if_habit_changes_nothing_its_two_channels_vanish():
    base = addiction.solve(COARSE, habit_strength=0.0, unemployment_habit=0.0)
    channels = addiction.decompose(base, **MORE_ARRESTS).channels
    assert (channels["habit"], channels["recidivism"]) == pytest.approx((0, 0), abs=1e-12)
    assert channels["deterrence"] < -1e-4
