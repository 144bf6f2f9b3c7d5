from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from crimemodels import ParameterError, education
from crimemodels.education.fitting import CALIBRATED
from crimemodels.education.labs import LABS
from crimemodels.education.predictions import Predictor
from crimemodels.labs.running import final_view, views

SUBSIDY = {"high_school_subsidy": 0.1957}


@pytest.mark.parametrize(
    ("reform", "points"),
    [
        ({"sentence_years": 1.15}, [-0.115, 0.013, 0.005, -0.006, 0.001]),
        (SUBSIDY, [0, -0.215, -0.336, 0.317, -0.216]),
    ],
)
def test_channel_check_points(reform, points):
    split = education.decompose(education.solve(), **reform)
    sizes = pd.Series(split.channels).drop(list(split.absent))
    merged = [sizes["deterrence"], sizes["recidivism"] + sizes["wealth"], *sizes.iloc[3:]]
    np.testing.assert_allclose(100 * np.array(merged), points, rtol=0.05, atol=0.002)
    partial = education.solve(**reform, equilibrium="partial").crime_rate
    assert split.after - sizes["prices"] == pytest.approx(partial) and abs(split.residual) < 1e-15
    assert (abs(sizes["recidivism"]) < 1e-9) == (reform is SUBSIDY)


def test_a_split_from_one_policy_to_another_in_partial_equilibrium():
    base = education.solve(**SUBSIDY, eligible_share=0.35, equilibrium="partial")
    wider, narrower = (education.decompose(base, eligible_share=share) for share in (0.6, 0.2))
    assert (
        wider.channels["prices"] == 0 and wider.channels["wealth"] < 0 < narrower.channels["wealth"]
    )
    assert wider.after == education.solve(base.params, eligible_share=0.6).crime_rate


@pytest.mark.parametrize(("rise", "eligible"), [(0.0004, 1), (0.002, 0.1)])
def test_equal_cost_policies_need_that_tax(rise, eligible):
    table = education.equal_cost(tax_rise=rise, eligible_share=eligible)
    for _, row in table.iterrows():
        found = education.solve(eligible_share=eligible, **row.iloc[:2])
        assert (found.labour_tax, found.crime_rate) == pytest.approx(
            (0.27 + rise, row.crime_rate), abs=2e-6
        )


def test_the_lottery_balances_its_arms_and_the_truth_is_small():
    trial = education.trial()
    columns = ["share", "inheritance", "ability_score"]
    np.testing.assert_allclose(trial.loc["offered", columns], trial.loc["controls", columns])
    np.testing.assert_allclose(
        trial.loc["takers", columns], trial.loc["takers_without", columns], 1e-6
    )
    placebo = education.trial(high_school_subsidy=0)["crime_rate"]
    assert placebo["takers"] == pytest.approx(placebo["takers_without"])
    assert placebo["takers"] < 0.7 * placebo["controls"]
    with pytest.raises(ParameterError, match="offered_share below one"):
        education.trial(offered_share=1)


def test_labs_show_the_partial_result_first_and_warn_of_pleasant_prisons():
    first, last = views(LABS["decompose"], "recalibrated", SUBSIDY)
    assert (
        first["waiting"] and np.isnan(first["prices"]) and first["in_partial"] == last["in_partial"]
    )
    assert not last["waiting"] and not last["perverse"]
    for name in ("solve", "decompose"):
        assert final_view(LABS[name], "recalibrated", {"arrest_probability": 0.13})["perverse"]
    assert not final_view(LABS["decompose"], "recalibrated", {"sentence_years": 1.15})["perverse"]


def test_all_twelve_parameters_are_recovered_from_the_printed_ones():
    truth = education.Params(grid_points=80, borrowing_limit=-1.2, crime_taste=-0.28)
    start = education.preset("printed").replace(grid_points=80)
    fit = education.estimate(education.moments(truth), start=start)
    assert fit.converged
    np.testing.assert_allclose(
        fit.table["estimate"], [getattr(truth, name) for name in CALIBRATED], 0.005
    )


def test_all_114_rows_against_an_independent_computation():
    table = education.replicate().set_index("id")
    reference = pd.read_csv(Path(__file__).with_name("reference.csv"), index_col="id").dropna()
    assert len(table) == 114 and (table["status"] == "not computable").sum() == 2
    # Compare the rows for which both sides report the same preset.
    same = (table.loc[reference.index, "status"] == "reproduces") == (
        reference["preset"] == "printed"
    )
    assert same.sum() > 100
    ours = table.loc[reference.index[same], "computed"]
    np.testing.assert_allclose(ours, reference.loc[same, "reference"], rtol=0.06, atol=5e-4)


def test_a_tiny_sum_for_very_few_can_be_spent():
    table = education.equal_cost(tax_rise=0.0001, eligible_share=0.1)
    assert table["crime_change"].tolist() == pytest.approx([-0.000399, -0.003913], rel=0.01)


def test_in_a_search_partial_equilibrium_keeps_up_with_the_benchmark_s_prices():
    first = education.Params(grid_points=60, equilibrium="partial", high_school_subsidy=0.05)
    second, searching = first.replace(discount_factor=0.969), Predictor(elasticity=False)
    searching(first)
    assert searching(second) == pytest.approx(Predictor(elasticity=False)(second), rel=1e-3)
