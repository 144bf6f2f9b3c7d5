"""The teaching preset: check points, economic sense, bad input, estimation and labs."""

import numpy as np
import pytest

import crimemodels
from crimemodels import ConvergenceError, ParameterError, severance
from crimemodels.labs.running import final_view
from crimemodels.severance.labs import LABS
from tests.catalogue import anywhere, corner

INFERRED = severance.preset("inferred")


@pytest.fixture(scope="module")
def path():
    return crimemodels.sweep(severance, INFERRED, severance_months=[0, 3, 6, 9, 12, 15])


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"severance_months": 10}, (1.2723, 0.0977, -3.29)),
        ({"severance_months": 6, "risk_aversion": 3}, (1.2386, 0.1244, -4.27)),
    ],
)
def test_check_points(changes, expected):
    found = severance.solve(INFERRED, **changes)
    ours = found.output, -found.borrowing_limit, 100 * np.expm1(found.log_welfare)
    assert ours == pytest.approx(expected, rel=0.01)


@pytest.mark.parametrize(
    ("name", "expected", "rounding"),
    [
        ("compensation", [0, 0.0018, 0.0087, 0.0251, 0.0610, 0.1540], 5e-5),
        ("output", [1.227, 1.235, 1.247, 1.265, 1.291, 1.333], 5e-4),
        ("tax", [0.0173, 0.0147, 0.0120, 0.0093, 0.0066, 0.0038], 5e-5),
        ("borrowing_limit", [-0.175, -0.152, -0.129, -0.106, -0.081, -0.052], 5e-4),
    ],
)
def test_the_path_against_an_independent_computation(path, name, expected, rounding):
    assert path[name].tolist() == pytest.approx(expected, rel=0.01, abs=rounding)


def test_the_compensation_makes_people_as_well_off_as_without_severance():
    """With u = 1 - 1/c, consumption scaled by g divides the mean of lifetime 1/c by g."""
    solution = severance.solve(INFERRED, severance_months=12)
    bliss = 1 / (1 - INFERRED.discount_factor * INFERRED.survival_probability)
    own, benchmark = (
        np.sum(it.found.people.mass * (bliss - it.values))
        for it in (solution._own, solution._benchmark)
    )
    assert own / (1 + solution.compensation) == pytest.approx(benchmark, rel=1e-5)


def test_forced_saving_raises_output_and_lowers_interest_and_welfare(path):
    steps = path[list(severance.Solution.declared)].diff().iloc[1:]
    assert (steps[["output", "capital", "mutual_fund", "compensation"]] > 0).all(axis=None)
    assert (steps[["interest_rate", "labour_share", "newborn_log_welfare"]] < 0).all(axis=None)
    households = path["capital"] - path["mutual_fund"]
    assert (households.iloc[1:] < households.iloc[0]).all()  # they offset part of the fund
    assert (path["newborn_log_welfare"] < path["log_welfare"]).iloc[1:].all()


def test_the_benchmark_looks_like_an_economy(path):
    base = path.iloc[0]
    assert 0.02 < base["annual_interest_rate"] < 0.06 and 0.03 < base["unemployment_rate"] < 0.06
    assert 2.5 < base["capital"] / (6 * base["output"]) < 3.5
    assert severance.solve(INFERRED).ages["wealth"].loc[32:].is_monotonic_increasing


def test_credit_softens_the_newborn_s_loss_and_frees_the_constrained():
    table = crimemodels.sweep(
        severance, INFERRED.replace(severance_months=9), natural_limit_share=[0, 0.1, 0.5, 0.9]
    )
    assert (table["newborn_log_welfare"].diff().iloc[1:] > 0).all()
    assert (table["constrained_share"].diff().iloc[1:] < 0).all()


def test_insurance_is_worth_more_where_jobs_are_hard_to_find():
    usual, hard = (
        severance.decompose(
            severance.solve(INFERRED, job_finding_probability=chance), severance_months=3
        ).channels["insurance"]
        for chance in (0.66, 0.2)
    )
    assert 0 < usual < hard


@pytest.mark.parametrize(
    "changes",
    [
        {"natural_limit_share": 1.0},
        {"natural_limit_share": -0.1},
        {"borrowing_rule": "none"},
        {"benefit_base": "last_wage"},
        {"natural_limit_share": 0.3, "borrowing_rule": "one_benefit"},
    ],
)
def test_a_meaningless_limit_or_benefit_is_refused_by_name(changes):
    with pytest.raises(ParameterError, match=next(iter(changes))):
        INFERRED.replace(**changes)


def test_the_share_of_the_natural_limit_is_recovered_and_saved(tmp_path):
    truth = {"natural_limit_share": 0.2, "discount_factor": 0.995, "wages_per_month": 0.7}
    fit = severance.estimate(severance.moments(INFERRED, **truth), list(truth), INFERRED)
    assert fit.converged and fit.table["estimate"].to_dict() == pytest.approx(truth, rel=1e-3)
    crimemodels.save(fit, tmp_path / "fit.json")
    assert crimemodels.load(tmp_path / "fit.json").params == fit.params


@pytest.mark.parametrize("name", LABS)
@pytest.mark.parametrize("choose", [corner, anywhere])
def test_every_slider_position_solves_or_explains_itself(name, choose):
    lab, solved = LABS[name], 0
    for seed in range(4):
        try:
            view = final_view(lab, "inferred", choose(lab, seed, "inferred"))
        except (ParameterError, ConvergenceError) as error:
            assert "severance_months" in str(error)  # it names the slider to move
        else:
            solved += 1
            assert all(np.isfinite(view[readout.name]).all() for readout in lab.readouts)
    assert solved >= 2


def test_fit_in_the_lab_matches_the_thesis_s_column_from_beside_the_edge():
    """From here the steepest way down leads to entry wages of zero."""
    lab, start = LABS["estimate"], {"wages_per_month": 0.4, "tenure_probability": 0.08}
    view = final_view(lab, "inferred", start, action=1)
    moved = dict(zip(lab.actions[0].moves, view["moved"], strict=True))
    found = severance.solve(INFERRED, severance_months=15, **moved)
    ours = found.severance_paid, found.labour_share, found.investment_share
    assert ours == pytest.approx((0.187, 0.585, 0.244), rel=0.02)
