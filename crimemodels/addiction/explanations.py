"""The computations behind the scorecard's explanations. ``published.csv`` quotes them by name."""

import functools

from scipy import stats

from crimemodels.addiction.cohort import overall
from crimemodels.addiction.decomposing import decompose
from crimemodels.addiction.lives import FIRST_AGE, WAGES
from crimemodels.addiction.outcomes import outcomes_of
from crimemodels.addiction.parameters import DOLLARS_A_MONTH, Params, preset, read_economy
from crimemodels.addiction.predictions import DATA, moments_of
from crimemodels.addiction.solution import equilibrium_of, solve

Numbers = dict[str, float]
PRINTED_PRICE = 0.187  # Section 2.5.2


@functools.lru_cache(16)
def summary(params: Params) -> Numbers:
    """An economy's outcomes and moments, and how much its users use and are arrested."""
    found = equilibrium_of(params)
    census = found.outcome.census
    return {
        **outcomes_of(read_economy(params._vector()), found)._asdict(),
        **dict(zip(DATA, moments_of(census).tolist(), strict=True)),
        "use": overall(census.ages["use"]),
        "users_arrested": census.spending.sum() / overall(census.ages["users"]),
    }


def _by_hand(printed: Params, reckless: Params, default: Params) -> Numbers:
    """What follows from the parameters without solving."""
    # A man of 65 pays the price, and risks a year's income of about one.
    cost = printed.consumption_weight * (PRINTED_PRICE + printed.use_arrest_probability)
    spare = reckless.discretionary_share * reckless.wage_scale * WAGES[0, 25 - FIRST_AGE]
    return {
        "use_at_65": stats.norm.sf(cost, printed.drug_taste, printed.taste_sd),
        "pull_of_habit": printed.habit_strength / printed.habit_depreciation,
        "satiation": -2 * printed.drug_curvature,
        "sale_pay": (PRINTED_PRICE - printed.wholesale_price) / printed.sale_arrest_probability,
        "theft_pay": printed.loot_share / printed.theft_arrest_probability,
        "most_spending": DOLLARS_A_MONTH * (spare + reckless.loot_share * reckless.theft_limit),
        "high_school_ratio": default.unemployment_high_school / printed.unemployment_high_school,
        "college_ratio": default.unemployment_college / printed.unemployment_college,
    }


def _experiments(reckless: Params) -> Numbers:
    base, legal = summary(reckless), summary(reckless.replace(legal_price=reckless.wholesale_price))
    price, use = (legal[name] / base[name] for name in ("street_price", "use"))
    treated = decompose(solve(reckless), treatment=True)
    return {
        "susceptible_users": base["prevalence_16_18"] / reckless.susceptible_share,
        "legal_price_fall": 1 - price,
        "legal_use_rise": use - 1,
        "legal_spending_fall": 1 - price * use,
        "cure": -treated.channels["recidivism"] / treated.before,
        "fear_of_cure": -treated.channels["deterrence"] / treated.before,
    }


def _long_career(printed: Params) -> Numbers:
    """The drug-free economy, with arrests rare enough that dropouts steal into their thirties."""
    lenient = solve(printed, drugs_exist=False, theft_arrest_probability=0.025)
    return {
        "lenient_age": (lenient.path({})["thefts"] == 0).idxmax(),
        "lenient_crime": lenient.crime_rate,
        "printed_age": (solve(printed, drugs_exist=False).path({})["thefts"] == 0).idxmax(),
    }


def evidence() -> Numbers:
    """Numbers by name. Those of an economy's ``summary`` follow its label."""
    printed, reckless, default = map(preset, ("printed", "reckless", "susceptible"))
    economies = {
        "printed": printed,
        "reckless": reckless,
        "default": default,
        "no_habit": reckless.replace(habit_strength=0.0),
        "riskier_sale": reckless.replace(sale_arrest_probability=0.06),
        "safer_use": reckless.replace(use_arrest_probability=0.004),
        "printed_curvature": default.replace(consumption_curvature=printed.consumption_curvature),
        "printed_use_risk": default.replace(use_arrest_probability=printed.use_arrest_probability),
    }
    numbers = {
        f"{label}_{name}": value
        for label, params in economies.items()
        for name, value in summary(params).items()
    }
    numbers |= _by_hand(printed, reckless, default)
    return numbers | _experiments(reckless) | _long_career(printed)
