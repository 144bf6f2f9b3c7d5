"""``inferred`` and ``inattentive``: an independent computation's figures, and economic sense."""

import numpy as np
import pandas as pd
import pytest
from scipy import optimize

import crimemodels
from crimemodels import ConvergenceError, ParameterError, race_gap
from crimemodels.labs.running import final_view
from crimemodels.race_gap.labs import LABS
from crimemodels.race_gap.markets import Prices, labour_supply, situation_of
from crimemodels.race_gap.parameters import GROUPS, read_economy
from tests.race_gap import brute_force

NAMES = ("inferred", "inattentive")
INFERRED, INATTENTIVE = map(race_gap.preset, NAMES)
both = pytest.mark.parametrize("params", [INFERRED, INATTENTIVE], ids=NAMES)


def situation(params, base, group):
    return situation_of(read_economy(params._vector()), Prices(**base.prices), group)


def elasticity(params, step):
    risk = params.arrest_probability * (1 + step)
    after, before = race_gap.solve(params, arrest_probability=risk), race_gap.solve(params)
    return np.log(after.crime_rate / before.crime_rate) / np.log1p(step)


@pytest.mark.parametrize(
    ("params", "ratio", "crime"),
    [
        (INFERRED, 4.03, 0.0165),
        (INFERRED.replace(arrest_probability=0.06), 4.082, 0.00817),
        (INFERRED.replace(loot_curvature=0.6), 2.596, 0.03067),
        (INATTENTIVE, 4.07, 0.0166),
    ],
)
def test_ratio_and_crime_against_an_independent_computation(params, ratio, crime):
    base = race_gap.solve(params)
    assert (base.arrest_ratio, base.crime_rate) == pytest.approx((ratio, crime), rel=0.01)


def test_what_each_of_the_five_changes_does():
    base, cleared = race_gap.solve(INFERRED), race_gap.solve(INFERRED, interest_shortfall=0)
    assert (base.interest_rate, base.mean_income) == pytest.approx((0.04362, 1), rel=1e-12)
    assets = base.groups["mean_assets"] @ base.groups["population_share"]
    figures = assets, base.capital, base.inmates_employed, cleared.arrest_ratio
    assert figures == pytest.approx((1.03, 4.55, 0.875, 2.89), rel=0.01)
    ratio = pd.DataFrame({"moment": ["arrest_ratio"], "value": [4.04]})
    frozen = INFERRED.replace(jailed_keep_saving=False)
    frozen = race_gap.estimate(ratio, ["loot_curvature"], frozen, starts=1).params
    assert race_gap.solve(frozen).inmates_employed == pytest.approx(0.778, rel=0.01)

    fixed = race_gap.counterfactuals(INFERRED.replace(normalise_income=False))
    assert fixed.loc["only_efficiency", "crime_change"] == pytest.approx(0.076, rel=0.01)
    recounted = race_gap.solve(INFERRED, count_at_full_loot=False)
    offending = recounted.groups.loc["black_high_school", "offending_employed"]
    assert offending == pytest.approx(0.91, rel=0.01) and recounted.to_dict() == base.to_dict()


def test_inmates_debtors_and_offenders_against_an_independent_computation():
    base = race_gap.solve(INFERRED, grid_points=1500)  # a count moves with the grid's spacing
    offending = base.groups["offending_employed"].filter(like="dropout")
    ours = base.inmates_dropout, base.inmates_college, base.debt_share_white, base.debt_share_black
    assert (*ours, *offending) == pytest.approx((0.577, 0.053, 0.09, 0.222, 0.533, 0.917), rel=0.01)


def test_tables_6_and_7_against_an_independent_computation():
    table = race_gap.counterfactuals(INFERRED).drop(["baseline", "all_equal"])
    ratios = [3.44, 1.77, 3.10, 4.12, 3.28, 1.14, 2.21, 1.30, 0.97, 1.23]
    changes = [-5.06, -12.94, -5.28, 1.95, -4.14, 1.60, 4.57, -0.15, -1.63, -0.22]
    np.testing.assert_allclose(table["arrest_ratio"], ratios, rtol=0.01)
    np.testing.assert_allclose(100 * table["crime_change"], changes, rtol=0.03)
    for params, expected in ((INFERRED, [-6.6, -17.8]), (INATTENTIVE, [-6.5, -3.6])):
        found = race_gap.compare_policies(params)["crime_change"]
        np.testing.assert_allclose(100 * found, expected, rtol=0.01)


@pytest.mark.parametrize("step", [-0.2, -0.1, -0.01, 0.01, 0.1, 0.15])
def test_only_inattentive_men_respond_to_arrests_as_the_evidence_says(step):
    assert -1 < elasticity(INATTENTIVE, step) < -0.1
    assert elasticity(INATTENTIVE, step) == pytest.approx(-0.66, rel=0.01)
    assert elasticity(INFERRED, step) == pytest.approx(-3.53, rel=0.01)


@both
def test_the_elasticity_is_near_that_of_the_one_period_formula(params):
    expected = -params.awareness / (1 - params.loot_curvature)
    assert elasticity(params, 0.05) == pytest.approx(expected, rel=0.02)


def test_the_wealth_gap_has_the_right_sign_or_the_reader_is_told():
    wrong, right = race_gap.solve(INFERRED), race_gap.solve(INATTENTIVE)
    assert wrong.wealth == pytest.approx({"white": 1.00, "black": 1.27}, rel=0.01)
    assert right.wealth == pytest.approx({"white": 0.47, "black": 0.38}, rel=0.01)
    assert right.debt_share_black > right.debt_share_white
    assert "That is false" in repr(wrong) and "That is false" not in repr(right)
    warned = [final_view(LABS["solve"], name, {})["wrong_wealth_gap"][0] for name in NAMES]
    assert warned == [1, 0]


@pytest.mark.parametrize("financed", [False, True])
def test_the_ranking_of_police_and_subsidy_reverses(financed):
    for params, best in ((INFERRED, "police"), (INATTENTIVE, "subsidy")):
        changes = race_gap.compare_policies(params, financed=financed)["crime_change"]
        assert changes.idxmin() == best and changes.max() < 0


@both
def test_men_and_not_productivity_pay_for_a_financed_policy(params):
    free, paid = (race_gap.compare_policies(params, financed=on) for on in (False, True))
    assert (free["crime_change"] + 0.002 < paid["crime_change"]).all()
    after = race_gap.solve(params, financed=True, arrest_probability=0.052)
    assert after.mean_income == pytest.approx(1 - 73 / 28513)


@both
def test_crime_falls_with_wealth_work_and_schooling(params):
    base = race_gap.solve(params)
    rates = base.groups["crime_rate"].to_numpy().reshape(2, 3)
    assert (np.diff(rates) < 0).all()
    for name in GROUPS:
        rules = base.profiles.loc[name].loc[:20]
        assert rules["crimes_employed"].is_monotonic_decreasing
        assert (rules["crimes_unemployed"] > rules["crimes_employed"]).all()
    split = race_gap.shapley(params).table["logs"]
    assert split.idxmax() == "efficiency" and split["efficiency"] > 0.5 * split.sum()
    equal = race_gap.close_gaps(params, **dict.fromkeys(split.index, True))
    assert race_gap.solve(equal).arrest_ratio == pytest.approx(1)


@both
def test_a_finer_and_longer_grid_changes_little(params):
    base, fine = (
        race_gap.solve(params),
        race_gap.solve(params, grid_points=2500, asset_ceiling=1000),
    )
    assert base.crime_rate == pytest.approx(fine.crime_rate, rel=0.002)
    assert base.arrest_ratio == pytest.approx(fine.arrest_ratio, rel=0.002)


@pytest.mark.parametrize("params", [INFERRED, INATTENTIVE.replace(arrest_probability=0.08)])
def test_goods_add_up_with_what_is_paid_to_foreigners(params):
    base, used = race_gap.solve(params), 0.0
    for name, share, idle in zip(
        GROUPS, params.population_shares, params.unemployment_rates, strict=True
    ):
        # Whatever a jailed man would have consumed is seized, and so is used up as well.
        rules = base.profiles.loc[name]
        used += share * rules["mass"] @ rules.filter(like="consumption") @ [1 - idle, idle]
    used += params.arrest_cost * params.arrest_probability * base.crime_rate
    foreign = base.capital - base.groups["mean_assets"] @ base.groups["population_share"]
    used += params.depreciation * base.capital + base.interest_rate * foreign
    labour = labour_supply(read_economy(params._vector()))[0]
    output = base.prices["productivity"] * base.capital**0.36 * labour**0.64
    assert used == pytest.approx(output, rel=1e-6)


@pytest.mark.parametrize("aversion", [1.0, 2.0])
def test_without_risk_crime_solves_the_one_period_problem(aversion):
    params = INATTENTIVE.replace(
        replacement_rate=1.0, unemployment_rates=(0.001,) * 6, risk_aversion=aversion
    )
    base = race_gap.solve(params, arrest_probability=0.07)
    honest = base.groups.loc["black_dropout", "income"] - base.prices["premium"] - 0.0434 * 1.152
    risk, utility = 0.0492 * (0.07 / 0.0492) ** 0.2, np.log if aversion == 1 else lambda c: -1 / c

    def loss(crimes):
        free = utility(honest + 0.04 * crimes**0.7)
        return -(1 - risk * crimes) * free - risk * crimes * utility(0.0984)

    best = optimize.minimize_scalar(loss, bounds=(0, 3), options={"xatol": 1e-9}).x
    assert base.groups.loc["black_dropout", "crime_rate"] == pytest.approx(best, rel=0.01)


def searched(params, base):
    assets = -1.152 + 0.4 * np.expm1(np.linspace(0, np.log(31), 80))
    return assets, brute_force.best_rules(situation(params, base, 3), assets, 8)


@pytest.mark.parametrize("curvature", [0.72, 0.9])
def test_no_other_choice_does_better(curvature):
    base = race_gap.solve(INFERRED, loot_curvature=curvature)
    assets, best = searched(base.params, base)
    rules = base.profiles.loc["black_dropout"]
    for state, name in enumerate(("employed", "unemployed")):
        saving, crimes = (
            np.interp(assets[:30], rules.index, rules[f"{it}_{name}"])
            for it in ("saving", "crimes")
        )
        np.testing.assert_allclose(saving, best.saving[state, :30], atol=0.003)
        np.testing.assert_allclose(crimes, best.crimes[state, :30], rtol=0.1)


@pytest.mark.parametrize("curvature", [0.93, 1.0])
def test_where_we_say_that_men_would_court_jail_a_full_search_agrees(curvature):
    params = INFERRED.replace(loot_curvature=curvature)
    with pytest.raises(ConvergenceError, match="court jail"):
        race_gap.solve(params)
    assert searched(params, race_gap.solve(INFERRED))[1].spending.min() < 0.01


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"awareness": 1.5}, "awareness must be a number in"),
        ({"interest_shortfall": -0.001}, "interest_shortfall must be a number in"),
        ({"interest_shortfall": 0.05, "depreciation": 0}, "interest_shortfall must be less"),
        ({"jailed_keep_saving": 1}, "jailed_keep_saving must be True or False"),
        ({"productivity": 1.1}, "productivity cannot be chosen while normalise_income"),
        ({"awareness": 0, "arrest_probability": 0.9}, "true chance of jail would exceed one"),
    ],
)
def test_meaningless_values_are_refused_by_name(changes, words):
    with pytest.raises(ParameterError, match=words):
        race_gap.solve(INFERRED, **changes)


@both
def test_the_papers_calibration_leaves_productivity_to_the_solver(params):
    fit = race_gap.estimate(start=params, starts=1)
    assert fit.converged and not fit.warnings and "productivity" not in fit.table.index
    np.testing.assert_allclose(fit.moments["model"], fit.moments["data"], rtol=1e-3)
    white, black = race_gap.solve(fit.params).wealth.values()
    assert black > white  # as the reference page warns, even for inattentive men
    with pytest.raises(ParameterError, match="productivity cannot be chosen"):
        race_gap.estimate(free=["productivity"], start=params)


def test_awareness_and_the_held_rate_are_recovered_saved_and_swept(tmp_path):
    # Awareness shows only where the risk has moved from that of 1996.
    truth, free = INATTENTIVE.replace(arrest_probability=0.06), ["awareness", "interest_shortfall"]
    start = truth.replace(awareness=0.9, interest_shortfall=0.0001)
    fit = race_gap.estimate(race_gap.moments(truth), free, start, starts=1)
    np.testing.assert_allclose(fit.params._vector(), truth._vector(), rtol=1e-3)
    crimemodels.save(fit, tmp_path / "fit")
    assert crimemodels.load(tmp_path / "fit").params == fit.params
    table = crimemodels.sweep(race_gap, truth, awareness=[0, 0.5, 1])
    assert (table["crime_rate"].diff().dropna() < -0.001).all()


@pytest.mark.parametrize("preset", NAMES)
@pytest.mark.parametrize("name", ["solve", "decompose", "estimate"])
def test_slider_positions_solve_or_name_the_cause(name, preset):
    sliders = [control for control in LABS[name].controls_under(preset) if control.step]
    ends = [{it.name: end} for it in sliders for end in (it.low, it.high)]
    generator = np.random.default_rng(0)
    corners = [{it.name: generator.choice([it.low, it.high]) for it in sliders} for _ in range(10)]
    inside = [{it.name: generator.uniform(it.low, it.high) for it in sliders} for _ in range(10)]
    for changes in ends + corners + inside:
        try:
            view = final_view(LABS[name], preset, changes)
        except (ConvergenceError, ParameterError) as error:
            assert changes not in ends or changes == {"loot_curvature": 1}
            assert "court jail" in str(error) or "could not pay his interest" in str(error)
        else:
            assert all(np.isfinite(view[it.name][0]) for it in LABS[name].readouts)


@pytest.mark.parametrize("preset", NAMES)
def test_fit_matches_the_labs_three_facts(preset):
    assert final_view(LABS["estimate"], preset, {}, 1)["misfit"][0] < 1e-6
