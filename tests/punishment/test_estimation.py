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


def test_the_printed_errors_add_up_to_table_2_s_and_change_nothing_else():
    ours, printed = punishment.data_moments(), punishment.data_moments(errors="printed")
    variances = np.add.reduceat(printed["standard_error"].to_numpy()[:15] ** 2, [0, 7, 9, 11])
    np.testing.assert_allclose(np.sqrt(variances), [0.043, 0.037, 0.019, 0.029])
    assert printed["value"].equals(ours["value"]) and printed[15:].equals(ours[15:])
    with pytest.raises(ParameterError, match="Did you mean 'printed'"):
        punishment.data_moments(errors="print")


def test_check_points_under_the_printed_errors():
    fit = punishment.estimate(punishment.data_moments(errors="printed"))
    first = fit.stages[0]
    np.testing.assert_allclose(first.table["estimate"], [0.2045, 3.166, 9.38, 88.2, 0.0229], 2e-3)
    assert first.j_statistic == pytest.approx(7.7, abs=0.05)
    assert punishment.confidence_region(fit).pvalue(24, 1.482) == pytest.approx(0.002, abs=5e-4)
