import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from crimemodels import ParameterError, punishment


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
