import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import special, stats

from crimemodels import ParameterError, punishment
from crimemodels.punishment.choice import Punishment
from crimemodels.punishment.earnings import build_grid
from crimemodels.punishment.equilibrium import crimes_under
from crimemodels.punishment.parameters import as_economy

AGES = np.arange(48)


def growth_factors(params):
    return np.exp(params.earnings_growth + params.earnings_curvature * (2 * AGES + 1))


def lambert_detection(params, crimes):
    """Equation 1, as the paper prints it."""
    load = params.congestion * crimes
    inner = load * np.exp(load - params.police_efficiency * params.police_spending)
    return 1 - special.lambertw(inner).real / load


def test_check_points():
    base = punishment.solve()
    found = [base.detection_probability, base.crimes, base.prisoners, base.welfare_loss]
    np.testing.assert_allclose(found, [0.02269, 14580, 490.3, 62.75], rtol=2e-3)
    np.testing.assert_allclose(list(base.losses.values()), [24, 12.75, 17.01, -2.56, 11.56], 2e-3)
    assert "14.58 million" in repr(base)


@pytest.mark.parametrize("changes", [{}, {"police_spending": 8}, {"sentence_years": 4, "loot": 10}])
def test_the_default_grid_is_accurate(changes):
    fine = punishment.solve(**changes, grid_points=20_000)
    assert punishment.solve(**changes).crimes == pytest.approx(fine.crimes, rel=1e-4)


@pytest.mark.parametrize("changes", [{}, {"scarring": False}, {"loot": 14, "sentence_years": 3}])
def test_cutoffs_against_brute_force_in_levels(changes):
    solution = punishment.solve(**changes)
    params, detection = solution.params, solution.detection_probability
    wages = np.linspace(0, 4000, 40_001)
    caught, release = 1 - np.exp(-params.opportunities * detection), 1 / (1 + params.sentence_years)
    free = jailed = params.terminal_multiplier * wages
    for age in AGES[::-1]:
        growth = growth_factors(params)[age]
        kept = params.prison_productivity_factor if params.scarring else growth
        cost = params.crime_cost + params.crime_cost_growth * age
        honest = params.discount_factor * np.interp(growth * wages, wages, free)
        convicted = params.discount_factor * np.interp(growth * wages, wages, jailed)
        risk = (1 - release) * caught
        crime = caught / detection * (params.loot * (1 - detection) - cost)
        crime += (1 - risk) * honest + risk * convicted
        expected = wages[crime > honest + 1e-9].max(initial=0)
        assert min(solution.profiles["cutoff"].iloc[age], 4000) == pytest.approx(expected, abs=0.2)
        later = np.interp(kept * wages, wages, release * free + (1 - release) * jailed)
        free = wages + np.maximum(honest, crime)
        jailed = params.prison_consumption + params.discount_factor * later


def test_simulated_lives_give_the_same_crime_and_the_same_lost_consumption():
    solution = punishment.solve(police_spending=18, sentence_years=2)
    params, detection = solution.params, solution.detection_probability
    generator, lives = np.random.default_rng(0), 400_000
    quantiles = (np.arange(lives) + 0.5) / lives
    wage = np.exp(stats.norm.ppf(quantiles, params.log_earnings_mean, params.log_earnings_sd))
    potential, inside, ever = wage.copy(), np.zeros(lives, bool), np.zeros(lives, bool)
    crimes = prisoners = lost = 0.0
    for age, growth in enumerate(growth_factors(params)):
        offends = ~inside & (wage < solution.profiles["cutoff"].iloc[age])
        chances = generator.poisson(params.opportunities, lives) * offends
        until_caught = generator.geometric(detection, lives)
        committed = np.minimum(chances, until_caught).mean()
        crimes, prisoners = crimes + committed, prisoners + inside.mean()
        lost += committed * (
            params.victim_harm + params.crime_cost + params.crime_cost_growth * age
        )
        lost += np.mean(potential - np.where(inside, params.prison_consumption, wage))
        wage *= np.where(inside, params.prison_productivity_factor, growth)
        potential *= growth
        ever |= inside
        stays = generator.random(lives) > 1 / (1 + params.sentence_years)
        inside = (inside | (until_caught <= chances)) & stays
    lost += (
        params.terminal_multiplier * np.mean(potential - wage) + params.prisoner_cost * prisoners
    )
    dishonest = params.dishonest_share * params.cohort_size
    np.testing.assert_allclose(
        [
            dishonest * crimes,
            dishonest * prisoners,
            18 + 1e-4 * dishonest * lost,
            0.15 * ever.mean(),
        ],
        [solution.crimes, solution.prisoners, solution.welfare_loss, solution.ever_imprisoned],
        rtol=0.008,
    )


@pytest.mark.parametrize("changes", [{"police_spending": 0}, {"sentence_years": 0}])
def test_without_punishment_every_profitable_crime_is_committed(changes):
    solution = punishment.solve(**changes)
    params, detection = solution.params, solution.detection_probability
    costs = params.crime_cost + params.crime_cost_growth * AGES
    years = np.sum(params.loot * (1 - detection) > costs)
    assert solution.crimes == pytest.approx(540 * years * solution.crimes_per_offender, rel=1e-6)
    assert solution.prisoners == 0


def test_an_economy_without_crime_costs_only_its_police():
    solution = punishment.solve(loot=0, prison_consumption=0)
    assert (solution.crimes, solution.welfare_loss) == (0, pytest.approx(24))
    with pytest.raises(ParameterError, match="Nobody"):
        punishment.moments(solution.params)


def test_of_several_equilibria_the_one_with_least_crime_is_found():
    params = punishment.Params(congestion=3e-4, police_spending=92, prison_consumption=40)
    economy, risks = as_economy(params), np.linspace(0.0005, 0.09, 900)
    grid = build_grid(economy)
    crimes = np.array([crimes_under(economy, grid, Punishment(p, 1.482)) for p in risks])
    crossings = risks[1:][np.diff(np.sign(risks - lambert_detection(params, crimes))) != 0]
    assert len(crossings) == 3
    assert punishment.solve(params).detection_probability == pytest.approx(crossings[-1], abs=2e-4)


@given(
    police_spending=st.floats(0.01, 500),
    sentence_years=st.floats(0, 20),
    loot=st.floats(0, 30),
    opportunities=st.floats(0.1, 365),
    prison_consumption=st.floats(-200, 300),
    prison_productivity_factor=st.floats(0.1, 0.95),
    congestion=st.floats(1e-9, 2e-5),
    log_earnings_sd=st.floats(0.1, 2),
    scarring=st.booleans(),
)
def test_identities_hold_far_from_the_preset(**changes):
    solution = punishment.solve(**changes)
    params, profiles = solution.params, solution.profiles
    assert (profiles >= 0).all(axis=None)
    assert (profiles["offenders"] + profiles["prisoners"] <= 540 + 1e-9).all()
    assert profiles["crimes"].sum() == pytest.approx(solution.crimes)
    assert sum(solution.losses.values()) == pytest.approx(solution.welfare_loss)
    assert solution.losses["police"] == pytest.approx(params.police_spending, rel=1e-6)
    stayers = profiles["prisoners"] * params.sentence_years / (1 + params.sentence_years)
    inflow = solution.prison_risk * profiles["offenders"]
    np.testing.assert_allclose(profiles["prisoners"][1:], (stayers + inflow)[:-1], atol=1e-9)
    if solution.crimes > 1:
        expected = lambert_detection(params, solution.crimes)
        assert solution.detection_probability == pytest.approx(expected, rel=1e-6)


def test_the_restriction_on_scarring_is_where_its_message_says():
    assert growth_factors(punishment.Params()).min() == pytest.approx(0.9548, abs=1e-4)
    punishment.Params(prison_productivity_factor=0.9547)
    punishment.Params(prison_productivity_factor=0.99, scarring=False)
    for changes in ({"prison_productivity_factor": 0.9549}, {"earnings_curvature": -0.003}):
        with pytest.raises(ParameterError, match=r"θ.*γ_t.*0\.9548"):
            punishment.Params(**changes)


@pytest.mark.parametrize("points", [3, 10**9, 500.5, True])
def test_an_absurd_grid_is_refused(points):
    with pytest.raises(
        ParameterError, match=r"grid_points must be a whole number in \[100, 50000\]"
    ):
        punishment.solve(grid_points=points)


def test_schooling_raises_earnings_by_what_it_cost():
    params = punishment.Params(schooling_targeting=0.06, grid_points=20_000)

    def mean_earnings(spending):
        grid = build_grid(as_economy(params.replace(schooling_spending=spending)))
        return np.diff(grid.entrants) @ np.sqrt(grid.earnings[1:] * grid.earnings[:-1]) / 540

    profile = np.cumprod([1, *(params.discount_factor * growth_factors(params))])
    lifetime = profile[:-1].sum() + params.terminal_multiplier * profile[-1]
    extra = (mean_earnings(6) - mean_earnings(0)) * lifetime * params.cohort_size * 1e-4
    assert extra == pytest.approx(6 * 1.15, rel=1e-3)
    with pytest.raises(ParameterError, match="schooling_spending"):
        punishment.solve(schooling_spending=100, schooling_targeting=0.1)
    with pytest.warns(UserWarning, match="top of the earnings grid"):
        punishment.solve(schooling_spending=500, cohort_size=30)
