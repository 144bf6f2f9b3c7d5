import itertools
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from crimemodels import ParameterError, race_gap
from crimemodels.labs.running import final_view
from crimemodels.race_gap.causes import CAUSES
from crimemodels.race_gap.labs import LABS
from crimemodels.race_gap.published import _figures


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


@pytest.fixture(scope="module")
def scorecard():
    return race_gap.replicate().set_index("id")


def test_all_53_rows_against_an_independent_computation(scorecard):
    reference = pd.read_csv(Path(__file__).with_name("reference.csv"), index_col="id")
    assert len(scorecard) == 53 and scorecard[["printed", "concave"]].notna().all(axis=None)
    columns = reference["preset"].fillna("computed")
    ours = pd.Series({name: scorecard.loc[name, column] for name, column in columns.items()})
    # Under linear loot these come from the far tail of wealth, which needs a finer grid.
    tails = ["t4_white_hs_unemployed", "t5_inmates_college", "t6_only_education_change"]
    fine = _figures(race_gap.preset("printed").replace(grid_points=1000))
    ours[tails] = [fine[name] for name in tails]
    np.testing.assert_allclose(ours, reference["reference"], rtol=0.03, atol=1e-9)


def test_inferred_matches_most_rows_and_all_ten_counterfactual_ratios(scorecard):
    near = (scorecard["inferred"] - scorecard["published"]).abs()
    near = near <= 0.05 * scorecard["published"].abs()
    ratios = near.filter(regex="^t6_(equal|only).*ratio$")
    assert near.sum() >= 32 and len(ratios) == 10 and ratios.all()
    assert scorecard.loc["t5_arrest_ratio", "target"] and not scorecard.loc["t7_police", "target"]
    assert scorecard["reason"].str.startswith("Unexplained").sum() <= 1


def test_the_change_that_a_note_names_closes_most_of_its_gap(scorecard):
    quoted = scorecard["reason"].str.extract(r"we obtain ([\d.]*\d)")[0].dropna().astype(float)
    rows = scorecard.loc[quoted.index]
    left = (quoted - rows["published"]) / (rows["computed"] - rows["published"])
    assert len(rows) == 11 and (left.abs() < 0.65).all()


def test_the_papers_small_changes_lie_between_a_full_reset_of_productivity_and_none(scorecard):
    quoted = scorecard["reason"].str.extract(r"no reset the change is (\S*\d)")[0].dropna()
    rows = scorecard.loc[quoted.index]
    way = (rows["published"] - rows["computed"]) / (quoted.astype(float) - rows["computed"])
    assert len(rows) == 3 and way.between(0, 0.2).all()
