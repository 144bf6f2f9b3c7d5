from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from crimemodels import ParameterError, addiction
from crimemodels.addiction import search
from crimemodels.addiction.labs import LABS
from crimemodels.estimation.targets import log_gaps
from crimemodels.labs.running import final_view

A = addiction.preset("reestimated")


def score(params):
    moments = addiction.moments(params)["value"].to_numpy()
    return np.sum((search.WEIGHTS * log_gaps(moments, search.TARGET)) ** 2)


def test_the_default_fits_best_and_all_its_experiments_are_connected():
    assert score(A) == pytest.approx(10.5, rel=0.03)
    assert score(addiction.preset("age_trend")) == pytest.approx(5.5, rel=0.03)
    assert score(addiction.Params()) < 4
    table = addiction.experiments()
    assert len(table) == 4 and table["crime_rate"].notna().all() and not table["collapsed"].any()
    view = final_view(LABS["estimate"], "susceptible", {})
    assert view["misfit"][0] == pytest.approx(score(addiction.Params()), rel=1e-3)


def test_experiment_check_points():
    changes = addiction.experiments(A, tax="frozen")["crime_change"]
    assert list(changes[:3]) == pytest.approx([-0.354, -0.282, 0.056], rel=0.03)
    assert changes["legalisation"] < -0.8


@pytest.mark.parametrize(
    ("reform", "percent"),
    [
        ({"theft_arrest_probability": 0.0492 * 1.01}, [-5.10, 0.61, -5.18, 1.06]),
        ({"sale_arrest_probability": 0.0232 * 1.1}, [13.58, 2.00, -17.42, -14.40]),
        ({"treatment": True}, [-0.23, -0.65, 6.47, 0.03]),
    ],
)
def test_channel_check_points(reform, percent):
    split = addiction.decompose(addiction.solve(A), **reform)
    part = {name: 100 * size / split.before for name, size in split.channels.items()}
    habit = part["recidivism"] + part["habit"]
    ours = [part["deterrence"], part["incapacitation"], habit, part["prices_and_taxes"]]
    np.testing.assert_allclose(
        ours, percent, rtol=0.05, atol=0.1
    )  # the reference has grid error too
    assert abs(split.residual) < 1e-10 and list(split.absent) == ["load"]


def test_without_drugs_there_is_no_habit_channel():
    split = addiction.decompose(addiction.solve(drugs_exist=False), theft_arrest_probability=0.05)
    assert (split.channels["habit"], split.channels["recidivism"]) == pytest.approx(
        (0, 0), abs=1e-12
    )
    assert split.channels["deterrence"] < 0 < split.channels["incapacitation"]


def test_the_best_legal_price_lies_just_above_the_tipping_point():
    best = addiction.best_legal_price(
        A.replace(habit_points=20, use_points=24), prices=[0.19, 0.2, 0.21]
    )
    assert best.street_price == pytest.approx(0.198, abs=0.002) and not best.collapsed
    assert best.crime_rate == pytest.approx(0.0289, rel=0.02) and best.prevalence > 0.07
    with pytest.warns(UserWarning, match="end of the range"):
        addiction.best_legal_price(prices=[0.13, 0.15])


def test_a_path_builds_a_habit_that_fades():
    path = addiction.solve().path({20: 2.0, 21: 2.0})
    assert path.loc[20, "habit"] == 0 and path["habit"].idxmax() == 22
    assert path.loc[22, "chance_of_use"] > path.loc[20, "chance_of_use"]
    with pytest.raises(ParameterError, match="An age"):
        addiction.solve().path({12: 1.0})


def test_known_parameters_are_recovered_from_a_distant_start():
    truth = {"drug_taste": 6.5, "susceptible_share": 0.3, "sale_arrest_probability": 0.02}
    fit = addiction.estimate(addiction.moments(**truth), list(truth))
    assert fit.table["estimate"].to_dict() == pytest.approx(truth, rel=0.01)


def test_the_search_is_seeded_and_improves_on_its_screening():
    small = {"screened": 8, "improved": 1, "finished": 1}
    ((found, params),) = search.search(**small)
    points = search.stats.qmc.Sobol(len(search.RANGES) - search.ALMOST_KNOWN, seed=0).random(8)
    assert found < min(np.sum(search.residuals(unit, search.COARSE) ** 2) for unit in points)
    assert params.susceptible_share >= 0.175


def test_the_scorecard_explains_every_difference_and_counts_no_stored_parameter():
    table = addiction.replicate().set_index("id")
    assert len(table) == 45 and not table["reason"].str.contains("Unexplained|nan%").any()
    matched = table[table["status"].isin(["reproduces", "recalibrated"])]
    assert {"property_crime_rate", "street_price", "t11_no_drugs"} <= set(matched.index)
    assert matched["target"].all()
    estimates = table[table.index.str.startswith("t9_")].dropna(subset="computed")
    assert len(estimates) == 14 and estimates["reason"].str.startswith("Our estimate").all()
    assert (estimates["status"] == "differs").all()


def test_the_default_s_spread_of_tastes_is_the_printed_one_only_by_chance():
    start = addiction.Params(taste_sd=6.0, drug_taste=5.0, drug_curvature=-3.0, habit_points=20)
    free = ["taste_sd", "drug_taste", "drug_curvature", "taste_trend", "habit_strength"]
    fit = addiction.estimate(free=free, start=start)
    assert fit.objective < 1.1 * score(addiction.Params(habit_points=20))
    assert fit.params.taste_sd > 1.1 * 3.99


def test_an_independent_computation_of_preset_a():
    reference = pd.read_csv(Path(__file__).with_name("reference.csv"), index_col="id")["reference"]
    ours = pd.Series(addiction.published.figures(A))
    ours.pop("t10_spending_p25")  # it falls in a gap between light users and heavy ones
    common = reference.dropna().index.intersection(ours.index)
    assert len(common) > 25
    np.testing.assert_allclose(ours[common], reference[common], rtol=0.05)
