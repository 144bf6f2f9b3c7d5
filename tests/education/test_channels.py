import numpy as np
import pandas as pd
import pytest

from crimemodels import education
from crimemodels.education.channels import CHANNELS
from crimemodels.education.equilibrium import holding_spending
from crimemodels.education.markets import INSTRUMENT, VICTIMISATION
from tests.education import slow_cohort as slow

SUBSIDY = {"high_school_subsidy": 0.1957}
COARSE = education.preset("deterring").replace(grid_points=60)
PUNISHMENT = ["deterrence", "incapacitation", "recidivism"]


def points(base, **reform):
    return 100 * pd.Series(education.decompose(education.solve(base), **reform).channels)


@pytest.mark.parametrize(
    ("reform", "expected"),
    [
        ({"sentence_years": 1.15}, [-0.115, 0.013, 0.005, -0.006, 0.001]),
        (SUBSIDY, [0, -0.215, -0.336, 0.317, -0.216]),
    ],
)
def test_check_points_of_the_default(reform, expected):
    sizes = points(education.Params(), **reform)
    merged = [sizes["deterrence"], sizes["recidivism"] + sizes["wealth"], *sizes["schooling":]]
    np.testing.assert_allclose(merged, expected, rtol=0.05, atol=0.002)


def test_every_channel_against_a_second_method():
    reform = SUBSIDY | {"sentence_years": 1.4, "arrest_probability": 0.15}
    base, after = education.solve(COARSE), COARSE.replace(**reform)
    grid, point, youths = base._state().rules.grid, base._record[:6], base._enrolled
    old, new = (slow.rules_at(params, grid, point) for params in (COARSE, after))
    before, punished, resaved = (
        slow.follow(params, rules, point[VICTIMISATION], youths)
        for params, rules in ((COARSE, old), (after, old), (after, new))
    )

    def crime_at(point):
        rules = slow.rules_at(after.replace(labour_tax=point[INSTRUMENT]), grid, point)
        return slow.settled(after, rules, point[VICTIMISATION], base._inherited).thefts(rules)

    def if_all_were_free(lives):
        return lives.thefts(new) + lives.thefts(new, of="detained")

    reschooled, state = crime_at(point), base._state()
    partial, general = (
        crime_at(slow.cleared(after, holding_spending(base._record, fixed), state))
        for fixed in (True, False)
    )
    expected = {
        "deterrence": before.thefts(new) - before.thefts(old),
        "incapacitation": before.thefts(new, of="detained") - punished.thefts(new, of="detained"),
        "recidivism": if_all_were_free(punished) - if_all_were_free(before),
        "wealth": resaved.thefts(new) - punished.thefts(new),
        "schooling": reschooled - resaved.thefts(new),
        "taxes_and_loot": partial - reschooled,
        "prices": general - partial,
    }
    split = education.decompose(base, **reform)
    assert min(map(abs, expected.values())) > 1e-4
    assert {name: split.channels[name] for name in CHANNELS} == pytest.approx(expected, rel=1e-3)
    assert split.before == pytest.approx(before.thefts(old), rel=1e-6)
    assert split.after == pytest.approx(general, rel=1e-4)


@pytest.mark.parametrize(
    ("base", "reform", "vanishing"),
    [
        (COARSE, SUBSIDY, PUNISHMENT),
        (COARSE.replace(sentence_years=1), {"arrest_probability": 0.15}, ["incapacitation"]),
        (education.Params(grid_points=60), {"sentence_years": 1.3}, ["incapacitation"]),
        (COARSE.replace(equilibrium="partial"), SUBSIDY, [*PUNISHMENT, "prices"]),
    ],
)
def test_a_channel_vanishes_without_its_mechanism_and_the_others_remain(base, reform, vanishing):
    sizes = points(base, **reform).drop("load")
    assert (sizes[vanishing].abs() < 1e-9).all() and (sizes.drop(vanishing).abs() > 1e-5).all()


def test_if_nobody_is_caught_the_sentence_works_through_no_channel():
    sizes = points(COARSE.replace(arrest_probability=0), sentence_years=1.5)
    assert (sizes[[*PUNISHMENT, "wealth"]].abs() < 1e-9).all() and (sizes.abs() < 1e-3).all()


def test_if_money_is_no_motive_then_wealth_schooling_taxes_and_prices_do_nothing():
    whim = COARSE.replace(stolen_fraction=0, arrest_probability=0, crime_taste=-0.06)
    split = education.decompose(education.solve(whim), **SUBSIDY)
    assert split.before == pytest.approx(1 / (1 + np.exp(0.06 / whim.crime_noise)))
    assert max(map(abs, split.channels.values())) < 1e-10


def test_a_split_from_one_policy_to_another_in_partial_equilibrium():
    base = education.solve(**SUBSIDY, eligible_share=0.35, equilibrium="partial")
    wider, narrower = (education.decompose(base, eligible_share=share) for share in (0.6, 0.2))
    assert wider.channels["prices"] == 0 and abs(wider.residual) < 1e-12
    assert wider.channels["wealth"] < 0 < narrower.channels["wealth"]
    assert wider.after == education.solve(base.params, eligible_share=0.6).crime_rate
