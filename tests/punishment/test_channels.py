import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from crimemodels import ParameterError, punishment
from tests.punishment.test_equilibrium import lambert_detection


def sizes(split):
    return np.array(list(split.channels.values()))


def test_marginal_check_points():
    slope = punishment.marginal(punishment.solve())
    np.testing.assert_allclose(sizes(slope), [-143, -249, -116, -5.6], rtol=0.01)
    np.testing.assert_allclose(list(slope.parts.values()), [-415, 298], rtol=0.01)
    assert slope.total == pytest.approx(-514, rel=2e-3) and abs(slope.residual) < 1e-6


def test_the_paper_s_definition_does_not_add_up():
    slope = punishment.marginal(punishment.solve(), definition="paper")
    np.testing.assert_allclose(sizes(slope), [-283, -197, -116, -5.6], rtol=0.01)
    assert slope.residual == pytest.approx(88, rel=0.01)
    with pytest.raises(ParameterError, match="police_spending only"):
        punishment.marginal(punishment.solve(), "sentence_years", definition="paper")


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"police_spending": 18.8}, [1539, 1452, 675, 51]),
        ({"sentence_years": 22.3 / 12}, [254, -1093, 52, -7.5]),
        ({"police_spending": 18.8, "sentence_years": 22.3 / 12}, [744, 442, 679, 21.4]),
    ],
)
def test_finite_check_points(changes, expected):
    np.testing.assert_allclose(
        sizes(punishment.decompose(punishment.solve(), **changes)), expected, 0.02
    )


def test_the_steps_approach_the_integral_of_the_marginal_channels():
    nodes, weights = np.polynomial.legendre.leggauss(60)
    slopes = [
        sizes(punishment.marginal(punishment.solve(police_spending=32 + 8 * x))) for x in nodes
    ]
    split = sizes(punishment.decompose(punishment.solve(), police_spending=40))
    assert np.abs(split - 8 * weights @ slopes).sum() < 0.002 * np.abs(split).sum()


@given(
    police=st.floats(0, 80),
    sentence=st.floats(0, 6),
    loot=st.sampled_from([6.0, 8.48, 13.1]),  # at 13.1 the oldest start and stop on the way
    congestion=st.sampled_from([0.0, 0.918e-6, 2e-5]),
    scarring=st.booleans(),
)
def test_channels_add_up_and_vanish_with_their_mechanism(police, sentence, **economy):
    base = punishment.solve(**economy, grid_points=300)
    reform = {"police_spending": police, "sentence_years": sentence}
    split = punishment.decompose(base, **reform)
    assert split.after == pytest.approx(punishment.solve(base.params, **reform).crimes)
    assert abs(split.residual) < 1e-6
    assert split.channels["recidivism"] == pytest.approx(sum(split.parts.values()), abs=1e-6)
    if not economy["scarring"]:
        assert abs(split.channels["recidivism"]) < 1e-6
    if not economy["congestion"]:
        assert abs(split.channels["load"]) < 1e-6


def test_undoing_a_reform_reverses_every_channel():
    there = punishment.decompose(punishment.solve(), police_spending=31, sentence_years=1.2)
    end = punishment.solve(police_spending=31, sentence_years=1.2)
    back = punishment.decompose(end, police_spending=24, sentence_years=1.482)
    np.testing.assert_allclose(sizes(there), -sizes(back), rtol=1e-6)


def test_only_policy_can_be_decomposed():
    with pytest.raises(ParameterError, match="police_spending, sentence_years"):
        punishment.decompose(punishment.solve(), loot=9)


def test_the_plot_draws_each_channel_and_the_total():
    split = punishment.decompose(punishment.solve(), police_spending=30)
    widths = [bar.get_width() for bar in split.plot().patches]
    np.testing.assert_allclose(widths, [*sizes(split), split.total])


def simulated(believed, actual, yardstick):
    """Crimes, and people below the yardstick, among lives that follow one economy's cut-offs and
    meet another's punishment. Every call uses the same draws."""
    params, count = actual.params, 200_000
    quantiles = (np.arange(count) + 0.5) / count
    wage = np.exp(stats.norm.ppf(quantiles, params.log_earnings_mean, params.log_earnings_sd))
    jailed, generator = np.zeros(count, bool), np.random.default_rng(0)
    offenders = tempted = 0
    for age, cutoff in enumerate(believed.profiles["cutoff"]):
        offends, luck = ~jailed & (wage < cutoff), generator.random(count)
        offenders += offends.sum()
        tempted += (wage < yardstick[age]).sum()
        growth = np.exp(params.earnings_growth + params.earnings_curvature * (2 * age + 1))
        wage = wage * np.where(jailed, params.prison_productivity_factor, growth)
        stays = jailed & (luck > 1 / (1 + params.sentence_years))
        jailed = stays | offends & (luck < actual.prison_risk)
    people = params.cohort_size * params.dishonest_share / count
    return people * offenders * actual.crimes_per_offender, people * tempted


def test_three_channels_against_simulated_lives():
    old, new = (punishment.solve(police_spending=budget, congestion=0) for budget in (16, 19))
    yardstick = ((old.profiles["cutoff"] + new.profiles["cutoff"]) / 2).to_numpy()
    corners = np.array(
        [[simulated(told, met, yardstick) for met in (old, new)] for told in (old, new)]
    )
    corners[..., 1] *= (old.crimes_per_offender + new.crimes_per_offender) / 2
    by_belief, by_reality = (np.diff(corners, axis=axis).mean(axis=(0, 1)) for axis in (0, 1))
    expected = [by_belief @ [1, -1], by_reality @ [1, -1], by_belief[1] + by_reality[1]]
    split = punishment.decompose(old, police_spending=19)
    np.testing.assert_allclose(sizes(split)[:3], expected, rtol=0.05)


def test_load_against_an_economy_whose_police_keep_their_old_caseload():
    base = punishment.solve(congestion=2e-5, grid_points=4000)
    split = punishment.decompose(base, police_spending=24.5)
    detection = lambert_detection(base.params.replace(police_spending=24.5), base.crimes)
    direct = punishment.solve(
        base.params, congestion=0, police_efficiency=-np.log1p(-detection) / 24
    )
    assert split.channels["load"] == pytest.approx(split.after - direct.crimes, rel=0.03)


def test_deterrence_vanishes_when_crime_pays_at_any_risk():
    split = punishment.decompose(
        punishment.solve(loot=500, log_earnings_sd=0.1), police_spending=30
    )
    assert abs(split.channels["deterrence"]) < 1e-6 * -split.channels["incapacitation"]


def test_incapacitation_vanishes_when_an_arrest_forestalls_no_crime():
    """There is no prison, and a second opportunity hardly ever comes within the year."""
    base = punishment.solve(sentence_years=0, opportunities=1e-3)
    split = punishment.decompose(base, police_spending=60)
    assert abs(split.channels["incapacitation"]) < 1e-3 * -split.channels["deterrence"]
