"""Why crime moves. It is the sum over men of their number, the spread of their habits, and their
thefts given habit; we change one at a time, at the old street price and taxes.

Every step is that sum, for its own economy. The cohort counts its thefts separately, so a mistake
in either shows as a residual.
"""

import numpy as np

from crimemodels.addiction.cohort import Setting, follow, newcomers
from crimemodels.addiction.equilibrium import Equilibrium
from crimemodels.addiction.lives import GROUPS, YEARS, Rules, draw_chances, draw_count, new_rules
from crimemodels.addiction.markets import evaluate
from crimemodels.addiction.parameters import Economy
from crimemodels.core.jit import Array, kernel
from crimemodels.numerics.linear import copy_into

CHANNELS = ("deterrence", "incapacitation", "recidivism", "habit", "prices_and_taxes")


@kernel
def _thefts(economy: Economy, rules: Rules, group: int, year: int, node: int) -> float:
    """κ: the thefts expected of a free man with this habit."""
    chances, risk = draw_chances(economy, group, year, rules.habits[node]), 0.0
    for draw in range(draw_count(economy)):
        state = (group, year, node, draw)
        for choice in rules.choices[state][: rules.counts[state]]:
            risk += chances[draw] * choice.chance * choice.theft
    return risk / economy.theft_arrest_probability


@kernel
def _crime(economy: Economy, rules: Rules, numbers: Array, habits: Array) -> float:
    """Σ N f κ, with the number of free men from one population and their habits from another."""
    crime = 0.0
    for group in range(GROUPS):
        for year in range(YEARS):
            men, spread = numbers[group, year].sum(), habits[group, year]
            for node in range(spread.size if men > 0 else 0):
                if spread[node] > 0:
                    share = spread[node] / spread.sum()
                    crime += men * share * _thefts(economy, rules, group, year, node)
    return crime


@kernel
def crime_by_step(before: Economy, after: Economy, point: Array) -> Array:
    """Crime at the old equilibrium ``point``, and after each channel but the last."""
    old_rules, rules = new_rules(before), new_rules(after)
    old, new = evaluate(before, point, old_rules), evaluate(after, point, rules)
    # Men choose as before, but are arrested and released as the new policy has it.
    risks = before.theft_arrest_probability, before.sale_arrest_probability
    rearrested = follow(
        Setting(after, old.prices, old_rules, *risks), newcomers(after, rules.habits.size)
    )
    was, now = old.census.free, new.census.free
    return np.array(
        [
            _crime(before, old_rules, was, was),
            _crime(after, rules, was, was),
            _crime(after, rules, now, was),
            _crime(after, rules, now, rearrested.free),
            _crime(after, rules, now, now),
        ]
    )


@kernel
def crime_levels(before: Economy, after: Economy, point: Array, found: Equilibrium) -> Array:
    """Crime at the old equilibrium ``point``, and after each channel. ``found`` is the new one."""
    levels, free = np.empty(len(CHANNELS) + 1), found.outcome.census.free
    copy_into(levels, crime_by_step(before, after, point))
    levels[-1] = _crime(after, found.rules, free, free)
    return levels
