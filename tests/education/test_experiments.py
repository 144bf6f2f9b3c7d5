import numpy as np
import pytest

from crimemodels import ParameterError, education
from crimemodels.education.fitting import CALIBRATED
from crimemodels.education.labs import LABS
from crimemodels.education.predictions import Predictor
from crimemodels.labs.running import final_view, views

SUBSIDY = {"high_school_subsidy": 0.1957}


@pytest.mark.parametrize(
    ("preset", "rise", "eligible"),
    [
        ("recalibrated", 0.0004, 1),
        ("recalibrated", 0.002, 0.1),
        ("recalibrated", 0.0001, 0.1),  # a tiny sum for very few, who nearly repay it
        ("deterring", 0.0016, 1),
        ("deterring", 0.0001, 0.1),
    ],
)
def test_equal_cost_policies_need_that_tax(preset, rise, eligible):
    params = education.preset(preset).replace(eligible_share=eligible)
    table = education.equal_cost(params, tax_rise=rise)
    assert table.loc["prison", "sentence_years"] > 1.05
    assert table.loc["school", "high_school_subsidy"] > 0
    for _, row in table.iterrows():
        found = education.solve(params, **row.iloc[:2])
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


def test_in_a_search_partial_equilibrium_keeps_up_with_the_benchmark_s_prices():
    first = education.Params(grid_points=60, equilibrium="partial", high_school_subsidy=0.05)
    second, searching = first.replace(discount_factor=0.969), Predictor(())
    searching(first)
    assert searching(second) == pytest.approx(Predictor(())(second), rel=1e-3)
