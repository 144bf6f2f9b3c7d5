"""The teaching preset: its check points, and what an economist would look at first."""

import math

import numpy as np
import pytest

import crimemodels
from crimemodels import ConvergenceError, education
from crimemodels.education.fitting import SCHOOL_TASTES
from crimemodels.education.labs import LABS
from crimemodels.labs.running import final_view
from tests.catalogue import anywhere, corner

DETERRING = education.preset("deterring")
COARSE = DETERRING.replace(grid_points=60)
UNIVERSAL = {"high_school_subsidy": 0.1957}
MEANS_TESTED = UNIVERSAL | {"eligible_share": 0.35}
PARTIAL = {"equilibrium": "partial"}


@pytest.fixture(scope="module")
def base():
    return education.solve(DETERRING)


def points(base, **policy):
    return 100 * (education.solve(base.params, **policy).crime_rate - base.crime_rate)


def percent_cuts_at_the_cost_of(params, **policy):
    before, after = education.solve(params), education.solve(params, **policy)
    eligible = policy.get("eligible_share", 1)
    rise = after.labour_tax - before.labour_tax
    table = education.equal_cost(params, tax_rise=rise, eligible_share=eligible)
    return -100 * table["crime_change"] / before.crime_rate


@pytest.mark.parametrize(
    ("policy", "expected"),
    [
        ({"arrest_probability": 0.24}, [0.04351, 0.2525, 0.05918, 0.00277]),
        (UNIVERSAL, [0.05209, 0.2491, 0.05864, 0.00157]),
    ],
)
def test_check_points(policy, expected):
    found = education.solve(DETERRING, grid_points=200, **policy)
    ours = [found.crime_rate, found.dropout_share, found.interest_rate, found.labour_tax - 0.27]
    assert ours == pytest.approx(expected, rel=0.03)


@pytest.mark.parametrize(
    ("policy", "expected"),
    [
        ({"sentence_years": 1.15}, -0.10),
        ({"sentence_years": 1.25}, -0.19),
        (UNIVERSAL | PARTIAL, -0.22),
        (UNIVERSAL, -0.39),
        (MEANS_TESTED | PARTIAL, -0.08),
        (MEANS_TESTED, -0.24),
    ],
)
def test_policy_check_points(base, policy, expected):
    assert points(base, **policy) == pytest.approx(expected, rel=0.03)


def test_it_meets_its_fourteen_targets():
    ours, data = education.moments(DETERRING, extended=True), education.data_moments(extended=True)
    np.testing.assert_allclose(ours["value"], data["value"], rtol=0.02)


@pytest.mark.parametrize("step", [-0.2, -0.1, -0.02, 0.02, 0.1, 0.15])
def test_the_elasticity_to_arrests_is_in_the_range_of_the_evidence(base, step):
    after = education.solve(DETERRING, arrest_probability=0.12 * (1 + step))
    assert -1 < math.log(after.crime_rate / base.crime_rate, 1 + step) < -0.1


def test_longer_sentences_cut_crime_at_every_length_and_cost_more():
    table = crimemodels.sweep(education, COARSE, sentence_years=[1, 1.2, 1.4, 1.6, 1.9])
    changes = table[["crime_rate", "prison_spending", "labour_tax"]].diff().dropna()
    assert (np.sign(changes) == [-1, 1, 1]).all(axis=None) and len(changes) == 4


def test_a_longer_sentence_deters_more_than_it_incapacitates(base):
    split = education.decompose(base, sentence_years=1.25)
    assert split.channels["deterrence"] < split.channels["incapacitation"] < 0
    assert list(split.absent) == ["load"]


@pytest.mark.parametrize(
    "worse", [{"unemployment_incidence": 0.3}, {"stolen_fraction": 0.2}, {"arrest_utility": 0}]
)
def test_fewer_jobs_more_loot_or_less_shame_raise_crime(base, worse):
    assert points(base, **worse) > 0


def test_the_young_the_poor_and_the_unschooled_steal_most(base):
    assert (base.ages.loc[16:40, "dropout"].diff().dropna() < 0).all()
    assert (base.ages.loc[21:].diff(axis=1).iloc[:, 1:] < 0).all(axis=None)
    assert base.thefts_by_age.loc[:29].sum() > 0.6
    lives = base.lives([0, 2, 8])["crime_if_dropout"].unstack()
    assert (lives.diff(axis=1).iloc[:, 1:] < 0).all(axis=None)


@pytest.mark.parametrize(
    ("policy", "expected"), [(UNIVERSAL, [5.9, 7.0]), (MEANS_TESTED, [1.7, 4.3])]
)
def test_the_paper_s_subsidies_beat_sentences_at_equal_tax(policy, expected):
    cuts = percent_cuts_at_the_cost_of(DETERRING, **policy)
    assert cuts[["prison", "school"]].tolist() == pytest.approx(expected, rel=0.04)


def test_more_noise_in_the_choice_to_steal_reverses_the_ranking():
    names = ["crime_rate", "sentence_elasticity", "arrest_elasticity"]
    target = education.data_moments(extended=True).query("moment in @names")
    start = DETERRING.replace(crime_noise=0.05, grid_points=80)
    fit = education.estimate(target, ["crime_taste", "jail_utility", "arrest_utility"], start)
    cuts = percent_cuts_at_the_cost_of(fit.params, **UNIVERSAL)
    assert fit.converged and len(target) == len(names)
    assert cuts[["prison", "school"]].tolist() == pytest.approx([6.7, 4.3], rel=0.1)


def test_a_falling_taste_retires_old_thieves_and_the_subsidy_s_local_effect(base):
    start = DETERRING.replace(
        crime_taste_decline=0.002,
        arrest_utility=-0.133,
        crime_taste=-0.20107,
        jail_utility=-1.7558,
        borrowing_limit=-1.3852,
    )
    enrolment = education.data_moments().query("moment.str.contains('share_')")
    ageing = education.solve(education.estimate(enrolment, SCHOOL_TASTES, start).params)
    assert ageing.thefts_by_age.loc[55:].sum() < 0.03 < 0.1 < base.thefts_by_age.loc[55:].sum()
    local = [points(ageing, **policy, **PARTIAL) for policy in (UNIVERSAL, MEANS_TESTED)]
    assert local == pytest.approx([-0.04, 0.09], abs=0.01)
    cuts = percent_cuts_at_the_cost_of(ageing.params, **UNIVERSAL)
    assert cuts[["prison", "school"]].tolist() == pytest.approx([6.0, 6.9], rel=0.05)


def test_the_new_parameters_are_recovered_from_zero_and_saved(tmp_path):
    truth, free = (
        COARSE.replace(crime_taste_decline=0.001),
        ["arrest_utility", "crime_taste_decline"],
    )
    target = education.moments(truth, extended=True).set_index("moment")
    target = target.loc[["crime_rate", "young_dropout_crime"]].reset_index()
    fit = education.estimate(target, free, truth.replace(**dict.fromkeys(free, 0)))
    assert fit.table["estimate"].tolist() == pytest.approx([-0.1172, 0.001], rel=0.01)
    crimemodels.save(fit, tmp_path / "fit")
    assert crimemodels.load(tmp_path / "fit").params == fit.params


def test_money_that_no_sentence_can_spend_is_refused():
    with pytest.raises(ConvergenceError, match="between one year and two"):
        education.equal_cost(COARSE, tax_rise=0.003, crime_taste=-0.26)


@pytest.mark.parametrize("name", LABS)
def test_every_lab_solves_at_corners_and_between_them(name):
    lab = LABS[name]
    for seed, pick in enumerate((corner, corner, anywhere)):
        changes = pick(lab, seed, "deterring")
        view = final_view(lab, "deterring", changes)
        assert all(np.isfinite(view[readout.name]).all() for readout in lab.readouts), changes


def test_the_labs_agree_with_the_package(base):
    reform = {"sentence_years": 1.3, "arrest_probability": 0.14} | UNIVERSAL
    view = final_view(LABS["decompose"], "deterring", reform)
    for name, size in education.decompose(base, **reform).channels.items():
        assert name == "load" or view[name][0] == pytest.approx(size, abs=1e-8)
    assert not view["perverse"]
    view = final_view(LABS["policy"], "deterring", {"crime_noise": 0.03})
    table = education.equal_cost(DETERRING, crime_noise=0.03)
    assert [view[name][0] for name in table.index] == pytest.approx(table["crime_change"].tolist())


def test_fit_finds_the_preset_from_far_away():
    start = {"discount_factor": 0.962, "borrowing_limit": -0.8, "crime_taste": -0.27}
    view = final_view(LABS["estimate"], "deterring", start, action=1)
    assert view["moved"] == pytest.approx([getattr(DETERRING, name) for name in start], rel=0.05)
    assert view["crime_rate"][0] == pytest.approx(0.056, rel=1e-3)
