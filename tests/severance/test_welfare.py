import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from crimemodels import severance
from crimemodels.severance.channels import CHANNELS

TABLE = severance.preset("table")


@given(st.floats(0, 30), st.floats(0, 0.02), st.floats(0.002, 0.1))
def test_a_new_hire_s_job_is_worth_the_same_at_any_severance(months, rate, separation):
    none, some = (
        severance.new_hires(
            interest_rate=rate, separation_probability=separation, severance_months=at
        )
        for at in (0, months)
    )
    np.testing.assert_allclose(some["total"], none["total"], rtol=1e-10)
    assert (some["severance"] > 0).all() or months < 1e-9


def test_the_printed_wage_equation_agrees_at_first_and_then_explodes():
    ours = severance.wage_schedule(severance_months=3)
    printed = severance.wage_schedule(severance_months=3, severance_base="own_wage")
    np.testing.assert_allclose(printed, ours, rtol=0.02)
    wild = severance.wage_schedule(severance_months=15, severance_base="own_wage")
    assert wild.min(axis=None) < -1e6 and wild.max(axis=None) > 1e6


@pytest.mark.parametrize(("name", "aversion"), [("inferred", 2), ("table", 1)])
def test_simulated_lives_confirm_the_loss(name, aversion):
    solution = severance.solve(severance.preset(name), severance_months=15, risk_aversion=aversion)
    lives = severance.simulate_welfare(solution, lives=4000)
    computed = [solution.log_welfare, solution.newborn_log_welfare]
    assert ((lives["log_welfare"] - computed).abs() < 3 * lives["standard_error"] + 5e-4).all()
    assert (lives["log_welfare"] + 3 * lives["standard_error"] < 0).all()


@pytest.mark.parametrize(
    ("split", "months", "points"),
    [
        (severance.decompose, 3, [0.33, 0.09, 0.07, -0.66]),
        (severance.decompose, 15, [1.63, -5.40, 0.80, -4.97]),
        (severance.decompose_newborn, 15, [-8.78, -34.74, -1.04, 4.90]),
    ],
)
def test_channel_check_points(split, months, points):
    found = split(severance.solve(TABLE), severance_months=months)
    ours = [100 * found.channels[name] for name in CHANNELS]
    np.testing.assert_allclose(ours, points, rtol=0.03, atol=0.01)
    assert abs(found.residual) < 1e-6 and len(found.absent) == 4


def test_a_split_between_two_levels_accounts_for_the_gap_between_their_solutions():
    low, high = (severance.solve(severance_months=at) for at in (3, 9))
    between = severance.decompose(low, severance_months=9)
    gap = high.log_welfare - low.log_welfare
    assert sum(between.channels.values()) == pytest.approx(gap, abs=1e-6)
    assert between.compensation == pytest.approx(
        (1 + high.compensation) / (1 + low.compensation) - 1
    )
    assert f"{between.compensation:+.2%}" in repr(between)


def test_severance_that_pays_nothing_has_no_channel():
    split = severance.decompose(severance.solve(wages_per_month=0), severance_months=15)
    np.testing.assert_allclose(list(split.channels.values()), 0, atol=1e-6)


def test_welfare_by_wealth_is_zero_without_severance_and_worst_for_the_young_and_poor():
    assert (severance.solve().welfare_by_wealth() == 0).all(axis=None)
    assert severance.solve(severance_months=15).welfare_by_wealth().stack().idxmin() == (20, 0)


def test_known_parameters_are_recovered_from_a_distant_start():
    truth = {"discount_factor": 0.995, "replacement_rate": 0.55, "wages_per_month": 0.7}
    fit = severance.estimate(severance.moments(**truth), list(truth))
    assert fit.converged and fit.table["estimate"].to_dict() == pytest.approx(truth, rel=1e-3)
