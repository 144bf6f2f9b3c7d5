import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from crimemodels import ConvergenceError, ParameterError, race_gap
from crimemodels.race_gap.markets import Prices, labour_supply, situation_of
from crimemodels.race_gap.parameters import GROUPS, read_economy
from tests.race_gap import peer

PRINTED, CONCAVE = race_gap.preset("printed"), race_gap.preset("concave")
both = pytest.mark.parametrize("params", [PRINTED, CONCAVE], ids=["printed", "concave"])


def situation(base, group):
    return situation_of(read_economy(base.params._vector()), Prices(**base.prices), group)


def test_check_points():
    printed, concave = race_gap.solve(PRINTED), race_gap.solve()
    assert printed.interest_rate == pytest.approx(0.043794, abs=5e-7)
    assert (printed.crime_rate, concave.crime_rate) == pytest.approx((0.01352, 0.01957), rel=0.002)
    assert concave.arrest_ratio == pytest.approx(4.01, abs=0.005)
    assert printed.arrest_ratio == pytest.approx(1650, rel=0.02) and printed.inmates_employed == 0


def test_with_linear_loot_an_arrest_costs_every_employed_man_more_than_he_would_gain():
    base, costs = race_gap.solve(PRINTED), []
    for name in GROUPS:
        rules = base.profiles.loc[name]
        consumption, saving = rules.iloc[0][["consumption_employed", "saving_employed"]]
        # A man who chooses a' sets 1/c = βW'(a'), so integrating 1/c values his lost saving.
        free = rules[rules["saving_unemployed"] > rules.index[0]]
        assets = np.linspace(rules.index[0], saving, 100)
        slope = 1 / np.interp(assets, free["saving_unemployed"], free["consumption_unemployed"])
        costs.append(consumption * (np.log(consumption / 0.0984) + np.trapezoid(slope, assets)))
    gain = 0.0439 * base.mean_income / 0.0492
    assert (gain, min(costs)) == pytest.approx((0.890, 0.895), abs=0.001)


@both
def test_a_finer_and_longer_grid_changes_little(params):
    fine = race_gap.solve(params, grid_points=2500, asset_ceiling=1000)
    assert race_gap.solve(params).crime_rate == pytest.approx(fine.crime_rate, rel=0.002)


def test_an_aiyagari_economy_against_sequence_jacobian():
    ours = race_gap.solve(peer.AIYAGARI)
    assert ours.capital == pytest.approx(peer.peer_capital(), rel=1e-4)
    assert (ours.interest_rate, ours.capital) == pytest.approx((0.0437857, 5.03673), rel=1e-4)
    assert ours.crime_rate == 0 and "arrest_ratio is undefined" in repr(ours)


def assert_goods_add_up(base):
    """Output is consumed, invested, spent on justice, or seized from the jailed and destroyed."""
    params, used = base.params, 0.0
    for group, name in enumerate(GROUPS):
        own, rules = situation(base, group), base.profiles.loc[name]
        for chance, income, state in zip(
            own.chances, own.incomes, ("employed", "unemployed"), strict=True
        ):
            crimes = rules[f"crimes_{state}"]
            jailed, loot = params.arrest_probability * crimes, own.loot * crimes**own.curvature
            seized = base.interest_rate * rules.index.to_numpy() + income + loot
            spent = (1 - jailed) * rules[f"consumption_{state}"] + jailed * seized
            used += params.population_shares[group] * chance * rules["mass"] @ spent
    used += params.arrest_cost * params.arrest_probability * base.crime_rate
    labour = labour_supply(read_economy(params._vector()))[0]
    output = params.productivity * base.capital**0.36 * labour**0.64
    assert used + params.depreciation * base.capital == pytest.approx(output, rel=1e-6)


@given(
    st.fixed_dictionaries(
        {
            "loot_curvature": st.floats(0.6, 1),
            "loot_share": st.floats(0, 0.05),
            "arrest_probability": st.floats(0.045, 0.1),
            "replacement_rate": st.floats(0.4, 0.6),
            "risk_aversion": st.sampled_from([1, 1.5, 2]),
            "borrowing_limit_black": st.floats(-3, 0),
        }
    )
)
def test_accounts_balance_and_no_mass_is_negative(changes):
    base = race_gap.solve(**changes)
    assert_goods_add_up(base)
    mass = base.profiles["mass"]
    assert mass.min() >= 0 and mass.groupby("group").sum().to_numpy() == pytest.approx(1)
    assets = base.groups["mean_assets"] @ base.groups["population_share"]
    assert assets == pytest.approx(base.capital, rel=1e-5)


@pytest.mark.parametrize("params", [PRINTED, CONCAVE.replace(risk_aversion=2.0)])
def test_no_other_choice_does_better(params):
    """Value the plan by a linear solve, and then search a fine grid of crimes and saving."""
    base, size = race_gap.solve(params, grid_points=800), 800
    own, rules = situation(base, 3), base.profiles.loc["black_dropout"]
    assets = rules.index.to_numpy()

    def utility(consumption):
        return np.log(consumption) if own.risk_aversion == 1 else 1 - 1 / consumption

    flow, moves = np.zeros(size), np.zeros((size, size))
    for chance, state in zip(own.chances, ("employed", "unemployed"), strict=True):
        jailed = own.arrest * rules[f"crimes_{state}"].to_numpy()
        free = (1 - jailed) * utility(rules[f"consumption_{state}"].to_numpy())
        flow += chance * (free + jailed * own.prison_utility)
        lottery = np.array(
            [np.interp(rules[f"saving_{state}"], assets, row) for row in np.eye(size)]
        )
        moves += chance * ((1 - jailed)[:, None] * lottery.T + np.diag(jailed))
    value = own.discount * np.linalg.solve(np.eye(size) - own.discount * moves, flow)

    crimes = np.linspace(0, 6, 1201)[:, None]
    for node in (0, 60, 150, 300):
        cash = own.gross_return * assets[node] + own.incomes[1] + own.loot * crimes**own.curvature
        saving = np.linspace(max(assets[0], assets[node] - 0.6), assets[node], 1201)
        free = utility(np.maximum(cash - saving, 1e-9)) + np.interp(saving, assets, value)
        worth = free + own.arrest * crimes * (own.prison_utility + value[node] - free)
        best = np.unravel_index(worth.argmax(), worth.shape)
        ours = rules.iloc[node]
        assert crimes[best[0], 0] == pytest.approx(ours["crimes_unemployed"], abs=0.03)
        assert saving[best[1]] == pytest.approx(ours["saving_unemployed"], abs=0.005)


def test_simulated_lives_give_the_same_wealth_and_crime():
    base, generator = race_gap.solve(PRINTED), np.random.default_rng(0)
    rules, group = base.profiles.loc["black_dropout"], base.groups.loc["black_dropout"]
    assets, seen = np.full(4000, -1.0), []
    for _ in range(400):
        idle = generator.random(assets.size) < 0.197
        crimes, saving = (
            np.where(
                idle,
                np.interp(assets, rules.index, rules[f"{rule}_unemployed"]),
                np.interp(assets, rules.index, rules[f"{rule}_employed"]),
            )
            for rule in ("crimes", "saving")
        )
        assets = np.where(generator.random(assets.size) < 0.0492 * crimes, assets, saving)
        seen.append((crimes.mean(), (assets < 0).mean()))
    np.testing.assert_allclose(
        np.mean(seen[100:], axis=0), group[["crime_rate", "debt_share"]], 0.015
    )


@pytest.mark.parametrize(
    ("changes", "error", "words"),
    [
        ({"borrowing_limit_black": -8}, ParameterError, "could not pay his interest"),
        ({"replacement_rate": 0}, ParameterError, "could not pay his interest"),
        ({"population_shares": (0.2,) * 6}, ParameterError, "add up to one, not 1.2"),
        ({"hours": (0.4,) * 5}, ParameterError, "6 numbers"),
        ({"loot_share": 0.3}, ConvergenceError, "equilibrium"),
        ({"prison_consumption": 5}, ConvergenceError, "equilibrium"),
    ],
)
def test_bad_economies_name_the_cause(changes, error, words):
    with pytest.raises(error, match=words):
        race_gap.solve(**changes)


def test_mass_at_the_top_of_the_grid_warns():
    with pytest.warns(UserWarning, match="top of the grid"):
        race_gap.solve(asset_ceiling=20)
