"""``replicate``: our computation of each figure in ``published.csv``, in the paper's units."""

import math

import pandas as pd

from crimemodels.core.replication import scorecard
from crimemodels.police.allocating import allocate
from crimemodels.police.cities import as_city
from crimemodels.police.citizens import build_types
from crimemodels.police.experiments import compare_programmes, instrumental_estimates, shock_effects
from crimemodels.police.fitting import moments
from crimemodels.police.gaps import crime_gap
from crimemodels.police.groups import by_group
from crimemodels.police.market import selection_weight
from crimemodels.police.one_city import market_of, solve_city
from crimemodels.police.parameters import Params, as_economy
from crimemodels.police.solution import solve

Figures = dict[str, float]

# Each outcome's name in the ids, and its factor into the paper's units.
OUTCOMES = {
    "crime": ("crime_rate", 100),
    "arrest": ("arrest_rate", 100),
    "police": ("police_per_1000", 1),
    "employment": ("employment_rate", 100),
    "wage": ("mean_wage", 1),
}
PRINTED_CITIES = {"philadelphia": (4.66, 0.0519), "phoenix": (4.80, 0.0689)}  # Table 14's model
PAPER_RULES = {
    "complete": "exact",
    "observables": "observables",
    "crime": "by_crime",
    "arrest": "by_arrests",
    "gdp": "by_gdp",
}


def replicate() -> pd.DataFrame:
    """The paper's 143 figures beside ours, each with its status and the reason for it.

    Whatever depends on our quantile levels is at best ``recalibrated``.
    """
    ours = _nation() | _programmes() | _instruments() | _two_cities() | _shocks() | _groups()
    return scorecard("crimemodels.police", _from_printed_values_alone(), {"calibrated": ours})


def _from_printed_values_alone() -> Figures:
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


def _nation() -> Figures:
    base = solve()
    seen = base.draws
    counts = seen["equilibria"].value_counts(normalize=True)
    figures = {
        "modal_equilibria": counts.idxmax(),
        "share_two_equilibria": 100 * counts[2],
        "share_unique": 100 * counts[1],
        "within_city_dispersion": 100 * base._outcomes["crime_spread"].mean(),
        "t4_sd_wage": base.wage_sd,
        "t8_phoenix": 100 * crime_gap()["city_reranked"],
    }
    for name, (column, factor) in OUTCOMES.items():
        figures[f"t4_{name}"] = factor * getattr(base, column)
        figures[f"t5_{name}"] = factor * seen[column].std()
    for row in moments().itertuples():
        figures[row.moment.replace("correlation", "t6")] = row.value
    for name, share in (
        ("black_hispanic", "minority"),
        ("less_than_hs", "dropout"),
        ("ba", "degree"),
    ):
        figures[f"t7_{name}"] = seen["crime_rate"].corr(seen[f"{share}_share"])
    return figures


def _programmes() -> Figures:
    table = compare_programmes(subsidies=(0.477, 0.27, 0.34))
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
    for name, selection in (("high", "highest"), ("low", "lowest")):
        uniform = compare_programmes(Params(selection=selection), subsidies=())
        figures[f"a7_{name}"] = 100 * uniform["crime_rate_change"].item()
    return figures


def _instruments() -> Figures:
    figures = {}
    for cut, row in instrumental_estimates(Params(draws=100)).iterrows():
        for name, column in (("same", "wald"), ("random", "wald_redrawn")):
            figures[f"t12_{name}_{100 * cut:.0f}"] = row[column]
            figures[f"t12_sd_{name}_{100 * cut:.0f}"] = row[f"{column}_sd"]
    return figures


def _two_cities() -> Figures:
    figures = {}
    for name in PRINTED_CITIES:
        city = solve_city(city=name)
        figures[f"t14_{name}_gdp"] = city.employment_rate * city.mean_wage
        for outcome, (column, factor) in OUTCOMES.items():
            figures[f"t14_{name}_{outcome}"] = factor * getattr(city, column)
    shared = allocate(cities=list(PRINTED_CITIES), draws=200)
    sizes = shared.cities["population"]
    officers = 0.2 * sizes @ shared.cities["police_per_1000"]
    for name, rule in PAPER_RULES.items():
        figures[f"t16_share_{name}"] = 100 * sizes[0] * shared.cities[rule][0] / officers
        figures[f"t16_overall_{name}"] = -100 * shared.table.loc[rule, "change"]
    return figures


def _shocks() -> Figures:
    return {
        f"a1_{shock}{'_fixed' * (police == 'fixed')}_{name}": 100
        * row[f"{OUTCOMES[name][0]}_change"]
        for (shock, police), row in shock_effects().iterrows()
        for name in ("police", "crime", "arrest")
    }


def _groups() -> Figures:
    table = by_group(Params())
    figures = {
        "fn43_would_work": 100 * table.loc["everyone", "would_work"],
        "fn43_income": table.loc["everyone", "would_earn"],
    }
    for group, row in table.iterrows():
        figures[f"a13_employment_{group}"] = 100 * row["employment"]
        figures[f"a13_earnings_{group}"] = row["earnings"]
    return figures
