"""The paper's tables as we compute them, by the ids and in the units of ``published.csv``."""

import itertools
import math
from collections.abc import Sequence

import pandas as pd

from crimemodels.police.allocating import allocate
from crimemodels.police.cities import City, as_city
from crimemodels.police.citizens import build_types
from crimemodels.police.experiments import compare_programmes, instrumental_estimates, shock_effects
from crimemodels.police.market import selection_weight
from crimemodels.police.one_city import market_of, solve_city
from crimemodels.police.parameters import Params, as_economy
from crimemodels.police.solution import Solution

Figures = dict[str, float]

# Each outcome's name in the ids, and its factor into the paper's units.
OUTCOMES = {
    "crime": ("crime_rate", 100),
    "arrest": ("arrest_rate", 100),
    "police": ("police_per_1000", 1),
    "employment": ("employment_rate", 100),
    "wage": ("mean_wage", 1),
}
SHARES = {"black_hispanic": "minority_share", "less_than_hs": "dropout_share", "ba": "degree_share"}
PRINTED_CITIES = {"philadelphia": (4.66, 0.0519), "phoenix": (4.80, 0.0689)}  # Table 14's model
BUDGET, PLANNER_DRAWS = 0.2, 200  # of Table 16
PAPER_RULES = {
    "complete": "exact",
    "observables": "observables",
    "crime": "by_crime",
    "arrest": "by_arrests",
    "gdp": "by_gdp",
}


def from_printed_values_alone() -> Figures:
    """Whatever needs neither our quantile levels nor our cities."""
    economy = as_economy(Params())
    figures: Figures = {"n_candidates": build_types(economy).groups.size + 1}
    for count in (3, 4):
        weights = [selection_weight(economy, rank + 1, count) for rank in range(count)]
        for rank, weight in enumerate(weights, start=1):
            figures[f"fn46_n{count}_rank{rank}"] = weight / sum(weights)
    for name, (police, crime) in PRINTED_CITIES.items():
        difficulty = market_of(economy, as_city(name)._vector()).place.difficulty
        rate = math.exp(-difficulty * crime**economy.arrest_exponent / police)
        figures[f"t14_{name}_arrest_eq2"] = 100 * rate
    return figures


def cross_section(base: Solution) -> Figures:
    """Section 4.3 and Tables 4 to 7."""
    seen = base.draws
    counts = seen["equilibria"].value_counts(normalize=True)
    figures = {
        "modal_equilibria": counts.idxmax(),
        "share_two_equilibria": 100 * counts.get(2, 0.0),
        "share_unique": 100 * counts.get(1, 0.0),
        "within_city_dispersion": 100 * base._outcomes["crime_spread"].mean(),
        "t4_sd_wage": base.wage_sd,
    }
    for name, (column, factor) in OUTCOMES.items():
        figures[f"t4_{name}"] = factor * getattr(base, column)
        figures[f"t5_{name}"] = factor * seen[column].std()
    correlations = seen.corr()
    for first, second in itertools.permutations(OUTCOMES, 2):
        figures[f"t6_{first}_{second}"] = correlations.at[OUTCOMES[first][0], OUTCOMES[second][0]]
    for name, share in SHARES.items():
        figures[f"t7_{name}"] = correlations.at["crime_rate", share]
    return figures


def programmes(params: Params) -> Figures:
    """Tables 10 and 11."""
    table = compare_programmes(params, subsidies=(0.477, 0.27, 0.34))
    figures: Figures = {}
    for name, row in zip(
        ("uniform", "subsidy1", "subsidy2", "subsidy3"), table.itertuples(), strict=True
    ):
        figures |= {
            f"t10_{name}_crime": 100 * row.crime_rate_change,
            f"t10_{name}_arrest": 100 * row.arrest_rate_change,
            f"t10_{name}_employment": 100 * row.employment_rate_change,
            f"t10_{name}_police": 100 * row.police_per_1000_change,
            f"t10_{name}_takeup": 100 * row.take_up,
            f"t10_{name}_elasticity": row.elasticity,
            f"t10_{name}_federal": row.federal_police,
            f"t11_{name}_sd_police": 100 * row.police_change_sd,
            f"t11_{name}_sd_crime": 100 * row.crime_change_sd,
        }
    return figures


def selection_rules(params: Params) -> Figures:
    """Table A7, changing only the rule."""
    figures = {}
    for name, selection in (("high", "highest"), ("low", "lowest")):
        uniform = compare_programmes(params.replace(selection=selection), subsidies=())
        figures[f"a7_{name}"] = 100 * uniform["crime_rate_change"].item()
    return figures


def instruments(params: Params) -> Figures:
    """Table 12, and its last column with equal odds after the cut."""
    columns = {"same": "wald", "random": "wald_redrawn", "equal_odds": "wald_equal_odds"}
    figures = {}
    for cut, row in instrumental_estimates(params).iterrows():
        for name, column in columns.items():
            figures[f"t12_{name}_{100 * cut:.0f}"] = row[column]
            figures[f"t12_sd_{name}_{100 * cut:.0f}"] = row[f"{column}_sd"]
    return figures


def two_cities(cities: Sequence[City | str]) -> Figures:
    """Table 14, for Philadelphia and then Phoenix."""
    figures = {}
    for name, city in zip(PRINTED_CITIES, cities, strict=True):
        found = solve_city(city=city)
        figures[f"t14_{name}_gdp"] = found.employment_rate * found.mean_wage
        for outcome, (column, factor) in OUTCOMES.items():
            figures[f"t14_{name}_{outcome}"] = factor * getattr(found, column)
    return figures


def allocations(cities: Sequence[City]) -> Figures:
    """Table 16, for the same pair."""
    shared = allocate(cities=list(cities), budget=BUDGET, draws=PLANNER_DRAWS)
    sizes = shared.cities["population"]
    officers = BUDGET * sizes @ shared.cities["police_per_1000"]
    figures = {}
    for name, rule in PAPER_RULES.items():
        figures[f"t16_share_{name}"] = 100 * sizes[0] * shared.cities[rule][0] / officers
        figures[f"t16_overall_{name}"] = -100 * shared.table.loc[rule, "change"]
    return figures


def shocks(params: Params) -> Figures:
    """Table A1."""
    return {
        f"a1_{shock}{'_fixed' * (police == 'fixed')}_{name}": 100
        * row[f"{OUTCOMES[name][0]}_change"]
        for (shock, police), row in shock_effects(params).iterrows()
        for name in ("police", "crime", "arrest")
    }


def earnings(groups: pd.DataFrame) -> Figures:
    """Table A13, from the result of ``by_group``."""
    figures = {}
    for group, row in groups.iterrows():
        figures[f"a13_employment_{group}"] = 100 * row["employment"]
        figures[f"a13_earnings_{group}"] = row["earnings"]
    return figures


def offenders(groups: pd.DataFrame, prefix: str = "") -> Figures:
    """Footnote 43 for all offenders, or with the prefix ``deterrable_`` for those alone."""
    everyone = groups.loc["everyone"]
    return {
        "fn43_would_work": 100 * everyone[f"{prefix}would_work"],
        "fn43_income": everyone[f"{prefix}would_earn"],
    }
