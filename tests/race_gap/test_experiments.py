import itertools
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from crimemodels import ParameterError, race_gap
from crimemodels.labs.running import final_view
from crimemodels.race_gap.causes import CAUSES
from crimemodels.race_gap.labs import LABS

POLICE, SUBSIDY = {"arrest_probability": 0.052}, {"subsidy": 481 / 28513}


@pytest.mark.parametrize(
    ("preset", "reform", "percent"),
    [
        ("printed", POLICE, [-12.93, 0, -22.42, 4.03, -0.37]),
        ("printed", SUBSIDY, [0, -12.07, -22.70, 4.74, -0.42]),
        ("concave", POLICE, [-13.96, 0, -4.20, 0.13, 1.28]),
        ("concave", SUBSIDY, [0, -5.56, -2.45, 0.20, 0.20]),
    ],
)
def test_channel_check_points(preset, reform, percent):
    base = race_gap.solve(race_gap.preset(preset))
    split = race_gap.decompose(base, **reform)
    names = ("deterrence", "income", "saving", "recidivism", "prices")
    ours = [100 * split.channels[name] / split.before for name in names]
    np.testing.assert_allclose(ours, percent, rtol=0.01, atol=0.006)
    assert split.after == race_gap.solve(base.params, **reform).crime_rate
    assert abs(split.residual) < 1e-12 and split.absent.keys() == {"incapacitation", "load"}


def test_a_benefit_works_through_income_and_prison_through_deterrence():
    base = race_gap.solve()
    benefit = race_gap.decompose(base, replacement_rate=0.6).channels
    prison = race_gap.decompose(base, prison_consumption=0.09).channels
    assert (benefit["deterrence"], prison["income"]) == pytest.approx((0, 0), abs=1e-10)
    assert benefit["income"] < 0 < benefit["saving"] and prison["deterrence"] < 0


def test_financing_pays_the_bill_and_weakens_both_policies():
    free, paid = (race_gap.compare_policies(financed=on) for on in (False, True))
    assert (free["crime_change"] < paid["crime_change"]).all()
    for _, policy in paid.iterrows():
        after = race_gap.solve(financed=True, **policy[["subsidy", "arrest_probability"]])
        wages = after.prices["wage"] * sum(
            np.prod(
                [after.params.population_shares, after.params.hours, after.params.efficiency_units],
                axis=0,
            )
            * (1 - np.array(after.params.unemployment_rates))
        )
        arrests = 0.3721 * policy.arrest_probability * after.crime_rate
        assert wages - after.mean_income == pytest.approx(arrests + 73 / 28513, rel=1e-4)


def test_shapley_is_the_mean_over_all_120_orders():
    split = race_gap.shapley()
    np.testing.assert_allclose(split.table["logs"], [0.16, 0.968, 0.303, -0.238, 0.195], rtol=0.01)
    ratios = split.economies.set_index(list(CAUSES))["arrest_ratio"].to_dict()
    added = dict.fromkeys(CAUSES, 0.0)
    for order in itertools.permutations(CAUSES):
        path = [ratios[tuple(cause in order[:count] for cause in CAUSES)] for count in range(6)]
        for cause, step in zip(order, np.diff(path), strict=True):
            added[cause] += step / 120
    assert split.table["levels"].to_dict() == pytest.approx(added)
    assert split.table["levels"].sum() == pytest.approx(race_gap.solve().arrest_ratio - 1)


def test_the_lab_splits_the_gap_that_its_switches_leave():
    view = final_view(LABS["gaps"], "printed", {"equal_hours": True})
    closed = race_gap.close_gaps(race_gap.preset("printed"), hours=True)
    np.testing.assert_allclose(view["shares"], race_gap.shapley(closed).table["logs"], atol=1e-6)
    assert view["shares"][2] == 0


def test_there_is_no_gap_to_split_without_crime():
    with pytest.raises(ParameterError, match="no gap to split"):
        race_gap.shapley(race_gap.Params(loot_share=0))
    with pytest.raises(ParameterError, match="Did you mean 'hours'"):
        race_gap.close_gaps(hour=True)


@pytest.mark.parametrize(
    ("preset", "targets", "expected"),
    [
        ("printed", {"mean_income": 1}, {"productivity": 1.0489}),
        (
            "printed",
            {"mean_income": 1, "annual_interest_rate": 0.04},
            {"discount_factor": 0.9606, "productivity": 1.0403},
        ),
        (
            "printed",
            {"debt_share_white": 0.15, "debt_share_black": 0.313},
            {"borrowing_limit_white": -1.931, "borrowing_limit_black": -2.752},
        ),
        ("printed", {"arrest_ratio": 4.04}, {"loot_curvature": 0.651}),
        (
            "concave",
            {"arrest_ratio": 4.04, "debt_share_white": 0.15, "debt_share_black": 0.313},
            {
                "loot_curvature": 0.614,
                "borrowing_limit_white": -1.559,
                "borrowing_limit_black": -2.065,
            },
        ),
    ],
)
def test_calibrations_against_an_independent_computation(preset, targets, expected):
    target = pd.DataFrame(targets.items(), columns=["moment", "value"])
    fit = race_gap.estimate(target, list(expected), race_gap.preset(preset), starts=1)
    assert fit.converged and fit.j_statistic is None
    assert fit.table["estimate"].to_dict() == pytest.approx(expected, rel=0.003)


def test_known_parameters_are_recovered_from_a_distant_start():
    truth = {"loot_curvature": 0.75, "loot_share": 0.055, "borrowing_limit_black": -2.0}
    start = race_gap.Params(loot_curvature=0.6, loot_share=0.03, borrowing_limit_black=-0.5)
    fit = race_gap.estimate(race_gap.moments(**truth), list(truth), start, starts=1)
    assert fit.table["estimate"].to_dict() == pytest.approx(truth, rel=1e-3)


def test_all_53_rows_against_an_independent_computation():
    table = race_gap.replicate().set_index("id")
    reference = pd.read_csv(Path(__file__).with_name("reference.csv"), index_col="id")
    assert len(table) == 53 and table[["printed", "concave"]].notna().all(axis=None)
    ours = [
        table.loc[name, column] for name, column in reference["preset"].fillna("computed").items()
    ]
    np.testing.assert_allclose(ours, reference["reference"], rtol=0.03, atol=0.07)
    assert "was a target" in table.loc["t5_arrest_ratio", "reason"]
    assert "not a target" in table.loc["t5_inmates_dropout", "reason"]
