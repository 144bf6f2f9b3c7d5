from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from crimemodels import ParameterError, punishment


def test_the_age_shares_agree_with_the_paper_s_totals():
    shares = punishment.data_moments(stage=1)["value"].to_numpy()[:15]
    assert shares.sum() == pytest.approx(1, abs=1e-5)
    bands = np.add.reduceat(shares, [0, 7, 9, 11])
    np.testing.assert_allclose(bands, [0.395, 0.264, 0.220, 0.121], atol=0.0012)


@pytest.mark.parametrize("factor", [0.5, 1.3])
def test_known_parameters_are_recovered_from_a_distant_start(factor):
    values = {
        "crime_cost": 2.8,
        "crime_cost_growth": 0.18,
        "opportunities": 12.0,
        "prison_consumption": 70.0,
        "police_efficiency": 1.1e-3,
    }
    start = punishment.Params(**{name: factor * value for name, value in values.items()})
    fit = punishment.estimate(punishment.moments(**values), start=start)
    assert fit.converged
    np.testing.assert_allclose(
        [getattr(fit.params, name) for name in values], [*values.values()], 2e-3
    )


def test_any_parameter_can_be_freed():
    fit = punishment.estimate(
        punishment.moments(loot=9.0), free=["loot"], start=punishment.Params()
    )
    assert fit.converged and fit.params.loot == pytest.approx(9.0, rel=1e-6)


def test_eight_printed_moments_give_the_independent_estimate():
    """The four age bands of Table 2 are sums of our groups, so SciPy is run on those sums."""
    from scipy import optimize

    data = punishment.data_moments(stage=1)
    values = [0.395, 0.264, 0.220, 0.121, *data["value"][15:]]
    errors = [0.043, 0.037, 0.019, 0.029, *data["standard_error"][15:]]
    names = [
        "crime_cost_growth",
        "crime_cost",
        "opportunities",
        "prison_consumption",
        "detection_probability",
    ]

    def gaps(point):
        model = punishment.moments(**dict(zip(names, point, strict=True)))["value"].to_numpy()
        return (np.r_[np.add.reduceat(model[:15], [0, 7, 9, 11]), model[15:19]] - values) / errors

    start = np.array([0.2031, 3.267, 10.08, 82.9, 0.023])
    found = optimize.least_squares(gaps, start, x_scale=start, diff_step=1e-5, jac="3-point")
    np.testing.assert_allclose(found.x, [0.1964, 3.218, 9.37, 85.4, 0.02288], rtol=0.02)
    assert 2 * found.cost == pytest.approx(3.48, rel=0.02)


def test_the_paper_s_exercise():
    fit = punishment.estimate()
    first, second = fit.stages
    assert fit.converged and (len(first.moments), len(second.moments)) == (19, 3)
    detection = first.table.loc["detection_probability", "estimate"]
    assert detection == pytest.approx(509.7 / (15032 * 1.482), rel=1e-3)
    assert punishment.solve(first.params).detection_probability == pytest.approx(detection)
    errors = pd.concat([stage.table["standard_error"] for stage in fit.stages])
    np.testing.assert_allclose(fit.table["standard_error"], errors)
    assert fit.params.congestion == punishment.Params().congestion


def test_congestion_is_reported_as_unidentified():
    fit = punishment.estimate(punishment.data_moments(2), ["police_efficiency", "congestion"])
    assert not fit.converged
    assert "Flat direction" in fit.warnings[0] and "congestion ended on a bound" in fit.warnings[1]
    assert fit.table.loc["congestion", "standard_error"] > 10 * punishment.Params().congestion


def test_both_stages_calibrate_without_standard_errors():
    fit = punishment.estimate(punishment.moments(crime_cost=3.0).drop(columns="standard_error"))
    assert fit.params.crime_cost == pytest.approx(3.0, rel=1e-3)
    assert fit.j_statistic is None and "Calibrated" in repr(fit)


@pytest.mark.parametrize("free", [["lot"], ["scarring"], ["grid_points"], [], ["loot", "loot"]])
def test_bad_free_parameters_are_refused(free):
    with pytest.raises(ParameterError):
        punishment.estimate(free=free)


@pytest.fixture(scope="module")
def scorecard():
    return punishment.replicate().set_index("id")


def test_all_81_rows_are_computed_and_agree_with_an_independent_computation(scorecard):
    reference = pd.read_csv(Path(__file__).with_name("reference.csv"), index_col="id")["reference"]
    assert len(scorecard) == 81 and scorecard["computed"].notna().all()
    # The reference estimates on eight moments, and its recidivism at k = 10 has a wider step.
    other_method = reference.index.str.match("t1_|ellipse|e_recidivism_k10")
    same = reference[~other_method]
    np.testing.assert_allclose(scorecard.loc[same.index, "computed"], same, rtol=0.012, atol=1e-9)


def test_the_economy_of_2004_reproduces_and_the_gains_do_not(scorecard):
    of_2004 = scorecard.index.str.match("t2_inflow|t3_|t4_2004|t2_crimes|t2_prisoners|detection")
    assert set(scorecard.loc[of_2004, "status"]) == {"reproduces"}
    assert set(scorecard.loc[["t5_total", "t4_opt_loss", "zeta2"], "status"]) == {"differs"}
    assert scorecard["reason"].str.len().min() > 0
