import numpy as np
import pytest

from crimemodels import ParameterError, punishment
from crimemodels.core.decomposition import FOUR_CHANNELS

BASE = punishment.solve()
CHANNELS = list(FOUR_CHANNELS)


def test_no_change_gives_a_flat_path():
    found = punishment.transition(BASE)
    for name in ("crimes", "prisoners", "detection_probability"):
        np.testing.assert_allclose(found.path[name], getattr(BASE, name), rtol=1e-9)
    np.testing.assert_allclose(found.path[[*CHANNELS, "total", "welfare_gain"]], 0, atol=1e-5)
    assert found.welfare_gain == pytest.approx(0, abs=1e-5)


@pytest.mark.parametrize("congestion", [0.918e-6, 2e-5])
@pytest.mark.parametrize(
    "reform",
    [{"police_spending": 30}, {"sentence_years": 3}, {"police_spending": 14, "sentence_years": 1}],
)
def test_the_path_ends_at_the_steady_state_in_every_channel(congestion, reform):
    base = punishment.solve(congestion=congestion)
    found = punishment.transition(base, years=120, **reform)
    end, split, new = (
        found.path.iloc[-1],
        punishment.decompose(base, **reform),
        punishment.solve(base.params, **reform),
    )
    np.testing.assert_allclose(
        end[[*CHANNELS, "total"]], [*split.channels.values(), split.total], atol=0.05
    )
    assert end["prisoners"] == pytest.approx(new.prisoners, rel=1e-5)
    assert end["welfare_gain"] == pytest.approx(base.welfare_loss - new.welfare_loss, abs=1e-3)
    np.testing.assert_allclose(found.path[CHANNELS].sum(axis=1), found.path["total"], atol=1e-6)


def test_detection_clears_in_every_year():
    path, params = punishment.transition(police_spending=35).path, BASE.params
    detection = path["detection_probability"]
    effort = params.congestion * path["crimes"] * detection - np.log1p(-detection)
    np.testing.assert_allclose(effort, params.police_efficiency * 35, rtol=1e-8)


def test_a_new_sentence_moves_choices_at_once_and_holds_sitting_prisoners_from_the_next_year():
    path = punishment.transition(sentence_years=3, years=2).path
    assert (
        path.loc[0, "prisoners"] == pytest.approx(BASE.prisoners)
        and abs(path.loc[0, "deterrence"]) > 100
    )
    assert path.loc[0, ["incapacitation", "recidivism"]].tolist() == pytest.approx([0, 0], abs=1e-8)
    # With no police nobody new is jailed, so the stock just drains at the new rate.
    drained = punishment.transition(sentence_years=3, police_spending=0).path["prisoners"]
    assert drained[1] == pytest.approx(0.75 * BASE.profiles["prisoners"].iloc[:-1].sum())


def test_a_channel_is_absent_in_every_year_without_its_mechanism():
    path = punishment.transition(
        punishment.Params(scarring=False, congestion=0), police_spending=30
    ).path
    np.testing.assert_allclose(path[["recidivism", "load"]], 0, atol=1e-6)


def test_the_welfare_gain_is_the_discounted_sum_however_many_years_are_shown():
    long = punishment.transition(police_spending=20, years=400)
    by_hand = long.path["welfare_gain"] @ 0.95 ** long.path.index.to_numpy()
    assert punishment.transition(police_spending=20, years=5).welfare_gain == pytest.approx(
        by_hand, rel=1e-4
    )


def test_bad_requests_are_refused():
    for changes, message in [({"loot": 9}, "Choose from"), ({"years": 0}, "years must be")]:
        with pytest.raises(ParameterError, match=message):
            punishment.transition(**changes)
