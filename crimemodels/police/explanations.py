"""The computations behind the scorecard's notes on the figures that differ.

A name such as ``high_t5_crime`` is the row ``t5_crime`` under the change called ``high``. The
changes show what a figure is sensitive to. None is a better preset, since each spoils other rows.
"""

import math
from collections.abc import Sequence

import numpy as np

from crimemodels.core.replication import published_figures
from crimemodels.police import figures
from crimemodels.police.cities import LINKS, MEAN_POPULATION, POPULATION_SD, City, synthetic_cities
from crimemodels.police.demographics import AGE, CHILDREN, FEMALE
from crimemodels.police.figures import BUDGET, PLANNER_DRAWS, PRINTED_CITIES, Figures
from crimemodels.police.groups import by_group
from crimemodels.police.nation import FREE_TO_CHOOSE, Nation, draw_nation, solve_nation
from crimemodels.police.one_city import solve_city
from crimemodels.police.parameters import Params, as_economy
from crimemodels.police.solution import nation_of, solution_of, solve

# Younger and minority cities have less schooling. The preset leaves these correlations at zero.
MORE_LINKS = (
    ("dropout", "young", 0.3),
    ("degree", "young", -0.3),
    ("degree", "minority", -0.3),
    ("young", "minority", 0.3),
)
# The paper does not print the top quantile of the taste for crime. The preset's is 0.9985.
TOP_CRIME_LEVELS = {"low": 0.996, "middle": 0.999, "high": 0.9998}


def _other_quantiles() -> dict[str, Figures]:
    """Other places for the top types, which move every city's thresholds and steps."""
    low, middle, high = (Params(top_crime_level=level) for level in TOP_CRIME_LEVELS.values())

    def national(params: Params) -> Figures:
        tables = figures.programmes(params) | figures.shocks(params)
        return figures.cross_section(solve(params)) | tables

    return {
        "low": national(low) | figures.selection_rules(low),
        "middle": figures.shocks(middle),
        "high": national(high) | figures.instruments(high),
        "skill": figures.cross_section(solve(top_skill_level=0.98)),
    }


def _with_older_fathers(nation: Nation) -> Nation:
    """The same number of fathers in each city, but none of them under 26."""
    fathers, cells = (CHILDREN > 0) & (FEMALE == 0), nation.cells.copy()
    cells[:, fathers & (AGE == 0)] = 0
    cells[:, fathers] *= (nation.cells @ fathers / (cells @ fathers))[:, None]
    return nation._replace(cells=cells)


def _other_cities() -> dict[str, Figures]:
    """Other values of what we had to assume about the cities."""
    params, low = Params(), Params(top_crime_level=TOP_CRIME_LEVELS["low"])
    cities = synthetic_cities(params.city_count, params.seed, LINKS + MORE_LINKS)
    linked = draw_nation(cities, params.draws, params.seed, False)
    return {
        "linked": figures.cross_section(solution_of(params, linked)),
        "low_linked": figures.cross_section(solution_of(low, linked)),
    }


def _earnings(ours: Figures, paper: Figures) -> dict[str, Figures]:
    """Table A13 at the paper's mean wage, and then also with no young fathers."""
    params, scale = Params(), paper["t4_wage"] / ours["t4_wage"]
    older = figures.earnings(by_group(params, _with_older_fathers(nation_of(params))))
    rows = [row for row in older if "earnings" in row]
    return {
        "scaled": {row: scale * ours[row] for row in rows},
        "fathers": {row: scale * older[row] for row in rows},
    }


def implied_arrest_change(arrest_rate: float, crime_change: float) -> float:
    """Equation 2 at a fixed force, where ln π is in proportion to μ^ρ. All three are in percent."""
    power = (1 + crime_change / 100) ** Params().arrest_exponent
    return float(100 * ((arrest_rate / 100) ** (power - 1) - 1))


def _arrests(paper: Figures) -> Figures:
    """What the arrest technology makes of the paper's own falls in crime."""
    return {
        f"{row}_arrest": implied_arrest_change(paper["t4_arrest"], paper[f"{row}_crime"])
        for row in ("a1_productivity_fixed", "a1_leisure_fixed")
    }


def _instruments(ours: Figures) -> dict[str, Figures]:
    """Table 12's spreads if cities were weighted by size, and its last column at equal odds."""
    weighting = math.sqrt(1 + (POPULATION_SD / MEAN_POPULATION) ** 2)
    return {
        "weighted": {row: weighting * ours[row] for row in ours if row.startswith("t12_sd_same")},
        "equal": {
            "t12_random_10": ours["t12_equal_odds_10"],
            "t12_sd_random_10": ours["t12_sd_equal_odds_10"],
        },
    }


def _thresholds(ours: Figures, refitted: Sequence[City]) -> dict[str, Figures]:
    """Table 14: the forces open to each city on either side of the paper's choice."""
    found: dict[str, Figures] = {"below": {}, "above": {}, "held": {}}
    for name, (police, _) in PRINTED_CITIES.items():
        forces = solve_city(city=name).candidates["least_police"]
        found["below"][name] = forces[forces <= police].max()
        found["above"][name] = forces[forces > police].min()
        found["held"][f"t14_{name}_arrest"] = ours[f"t14_{name}_arrest_eq2"]
    return found | {"refitted": figures.two_cities(refitted)}


def _allocations(ours: Figures, paper: Figures, refitted: Sequence[City]) -> dict[str, Figures]:
    """Table 16: the fall in crime when Philadelphia gets a given share of the budget."""
    economy, sizes = as_economy(Params()), np.array([city.population for city in refitted])
    pair = draw_nation(np.array([city._vector() for city in refitted]), PLANNER_DRAWS, 0, True)
    before = solve_nation(economy, pair, FREE_TO_CHOOSE)
    police = before["police_per_1000"]
    officers = BUDGET * sizes @ police[:, 0]

    def fall(share: float, draws: slice = slice(0, 1)) -> float:
        """In percent: under the cities' own shocks, or on average over other ``draws``."""
        extra = officers * np.array([share, 100 - share]) / 100 / sizes
        after = solve_nation(economy, pair, police + extra[:, None])
        old, new = (sizes @ it["crime_rate"][:, draws].sum(axis=1) for it in (before, after))
        return float(100 * (1 - new / old))

    forces = solve_city(city=refitted[0]).candidates["least_police"]
    step = 100 * sizes[0] * (forces[forces > police[0, 0]].min() - police[0, 0]) / officers
    short = fall(0.99 * step)
    return {
        "t16": {
            "step": step,
            "fall_at_its_share": fall(paper["t16_share_complete"]),
            "our_expected_fall": fall(ours["t16_share_observables"], slice(1, None)),
            "expected_fall_at_its_share": fall(paper["t16_share_observables"], slice(1, None)),
        },
        "short": {"t16_overall_crime": short, "t16_overall_gdp": short},
        "alone": {"t16_overall_observables": fall(100)},
    }


def explain(ours: Figures, refitted: Sequence[City]) -> Figures:
    """Every number that a note quotes, given our figures and the two refitted cities."""
    paper = published_figures("crimemodels.police")
    by_change = (
        _other_quantiles()
        | _other_cities()
        | {"our": ours, "implied": _arrests(paper)}
        | _earnings(ours, paper)
        | _instruments(ours)
        | _thresholds(ours, refitted)
        | _allocations(ours, paper, refitted)
    )
    return {
        f"{change}_{row}": value
        for change, rows in by_change.items()
        for row, value in rows.items()
    }
