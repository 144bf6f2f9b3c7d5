"""The model in slow, plain NumPy, sharing no formula with the kernels."""

import itertools

import numpy as np

from crimemodels.addiction.lives import legal_income

SECOND_YEAR = {  # Table 2.8, by whether he is caught using, stealing and selling
    (1, 0, 0): 0.25,
    (0, 1, 0): 0.48,
    (0, 0, 1): 0.37,
    (1, 1, 0): 0.59,
    (1, 0, 1): 0.56,
    (0, 1, 1): 0.71,
    (1, 1, 1): 0.94,
}


def chance_of(hits, risks):
    """That he is caught at exactly these offences."""
    return np.prod([at if hit else 1 - at for hit, at in zip(hits, risks, strict=True)], axis=0)


def draw_chances(economy, group, year, habit):
    """Along the last axis: employed and unemployed, and then the same for the reckless."""
    age, schooling = 16 + year, group % 3
    odds = (0, economy.unemployment_high_school, economy.unemployment_college)[schooling]
    odds += economy.unemployment_constant + economy.unemployment_habit * habit
    odds += economy.unemployment_age * age + economy.unemployment_age_squared * age**2
    jobs = np.stack([1 / (1 + np.exp(odds)), 1 / (1 + np.exp(-odds))], axis=-1)
    reckless = economy.reckless_share * np.exp(-economy.reckless_decline * year)
    reckless *= np.exp((0, -0.68, -1.41)[schooling])
    return np.concatenate([(1 - reckless) * jobs, reckless * jobs], axis=-1)


def value_of_crimes(gamble, theft, sale):
    """A gamble's value at these risks, and the consumption that they give."""
    caught = np.broadcast_arrays(gamble.use_risk, theft, sale)
    illegal = gamble.theft_pay * theft + gamble.sale_pay * sale
    money = gamble.money + illegal
    enjoyed = gamble.linear * money + gamble.square * money**2 + gamble.thrill * illegal
    longer = sum(stay * chance_of(hits, caught) for hits, stay in SECOND_YEAR.items())
    free = chance_of((0, 0, 0), caught)
    return free * (enjoyed + gamble.if_free) + longer * gamble.second_year, money


def values_by_draw(economy, prices, rules, year, node, most_use):
    """A dropout's value after each draw, by trying every use, theft and sale for each shock."""
    habit, beta, kept = rules.habits[node], economy.discount_factor, 1 - economy.habit_depreciation

    def enjoy(consumption):
        return consumption * (
            economy.consumption_weight + economy.consumption_curvature * consumption
        )

    def later(years, habits):
        return beta**years * np.interp(habits, rules.habits, rules.values[0, year + years])

    risks = np.append(0, np.geomspace(0.002, 0.6, 40))
    thefts = np.unique(np.minimum(risks, economy.theft_arrest_probability * economy.theft_limit))
    use, theft, sale = np.meshgrid(np.linspace(0, most_use, 150), thefts, risks, indexing="ij")
    caught = (economy.use_arrest_probability * use, theft, sale)
    jail = enjoy(economy.prison_consumption)
    short = (1 + beta) * jail + later(2, kept**2 * habit) - economy.shame
    long = (1 + beta + beta**2) * jail + later(3, kept**3 * habit) - economy.shame
    punished = sum(
        chance_of(hits, caught) * (short + stay * (long - short))
        for hits, stay in SECOND_YEAR.items()
    )
    taste = economy.drug_taste + economy.taste_trend * year + economy.habit_strength * habit
    drugs = use * (taste + economy.drug_curvature * use) + later(1, kept * habit + use)
    illegal = theft * economy.loot_share * prices.mean_income / economy.theft_arrest_probability
    illegal += (
        sale * (prices.street_price - economy.wholesale_price) / economy.sale_arrest_probability
    )
    shocks, free = np.linspace(-4.5, 4.5, 61), chance_of((0, 0, 0), caught)
    values = np.zeros(4)
    for draw in range(4 if economy.reckless_share else 2):
        legal = legal_income(economy, prices, 0, year, draw % 2) - prices.premium
        floor = (1 - economy.discretionary_share) * legal
        money = legal + illegal - prices.street_price * use
        thrill = (draw > 1) * economy.thrill * economy.consumption_weight * illegal
        level, allowed = free * (enjoy(money) + drugs + thrill) + punished, money >= floor
        level, slope = level[allowed], (free * use * economy.taste_sd)[allowed]
        best = [(level + slope * shock).max() for shock in shocks]
        values[draw] = np.average(best, weights=np.exp(-(shocks**2) / 2))
    return values


def population(economy, rules, arrests=None):
    """Free men by group, age and habit. They may be arrested and treated as in another economy."""
    arrests, size = arrests or economy, rules.habits.size
    nodes, kept = np.arange(size), 1 - economy.habit_depreciation
    free = np.zeros((6, 53, size))
    could = economy.susceptible_share
    free[:, 0, 0] = np.outer([could, 1 - could], [0.1521, 0.5915, 0.2564]).ravel() / 50

    def spread(mass, places):
        return mass @ np.maximum(1 - abs(places[:, None] - nodes), 0)

    for group, year in itertools.product(range(6), range(50)):
        made = np.arange(rules.choices.shape[-1]) < rules.counts[group, year, ..., None]
        (node, draw, _), choice = np.nonzero(made), rules.choices[group, year][made]
        mass = free[group, year, node] * choice["chance"]
        mass *= draw_chances(economy, group, year, rules.habits)[node, draw]
        risks = (
            arrests.use_arrest_probability * choice["use"],
            arrests.theft_arrest_probability * choice["theft"] / economy.theft_arrest_probability,
            arrests.sale_arrest_probability * choice["sale"] / economy.sale_arrest_probability,
        )
        free[group, year + 1] += spread(mass * chance_of((0, 0, 0), risks), choice["habit"])
        long = sum(stay * chance_of(hits, risks) for hits, stay in SECOND_YEAR.items())
        for away, chance in ((2, 1 - chance_of((0, 0, 0), risks) - long), (3, long)):
            habit = rules.habits[node] * kept**away * (1 - arrests.treatment)
            free[group, year + away] += spread(mass * chance, np.interp(habit, rules.habits, nodes))
    return free[:, :50]
