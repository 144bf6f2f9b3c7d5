"""Why crime moves: hold prices at the old equilibrium, and let one more thing respond at a time."""

from typing import NamedTuple

import numpy as np

from crimemodels.core.jit import Array, kernel
from crimemodels.race_gap.choice import Situation
from crimemodels.race_gap.equilibrium import (
    Equilibrium,
    mean_crime,
    require_solved,
    solved,
    status_of,
    why_no_plan,
)
from crimemodels.race_gap.markets import situation_of
from crimemodels.race_gap.outcomes import mass_at_ceiling, outcomes_of
from crimemodels.race_gap.parameters import Economy
from crimemodels.race_gap.saving import Plan, new_plan, perfect
from crimemodels.race_gap.wealth import wealth_distribution

CHANNELS = ("deterrence", "income", "saving", "recidivism", "prices")


class Steps(NamedTuple):
    """Crime along the way. Each level is its own economy, so the last need not equal ``after``."""

    levels: Array  # at the start, and after each of CHANNELS
    before: float  # in the old equilibrium
    after: float  # in the new one
    at_ceiling: float  # the most mass at the top of any grid


@kernel
def _replan(situation: Situation, old: Plan) -> Plan:
    plan = new_plan(old.outlook.assets, old.outlook.consumption)
    if not perfect(situation, plan):
        require_solved(why_no_plan(situation.keeps_saving))
    require_solved(status_of(situation, plan))
    return plan


@kernel
def crime_by_step(before: Economy, base: Equilibrium, after: Economy) -> Steps:
    """From the equilibrium ``base`` of one economy to that of another."""
    final = solved(after)
    levels, at_ceiling = np.zeros(len(CHANNELS) + 1), mass_at_ceiling(after, final.mass)
    for group, old_plan in enumerate(base.plans):
        old, new = situation_of(before, base.prices, group), situation_of(after, base.prices, group)
        punished = Situation(old.incomes, *new[1:])  # the new punishment with the old transfers
        repriced = situation_of(after, final.prices, group)
        deterred, plan = _replan(punished, old_plan), _replan(new, old_plan)
        repriced_plan = _replan(repriced, plan)
        old_mass, share = base.mass[group], before.population_shares[group]
        steps = (
            (old_plan, old_mass),
            (deterred, old_mass),
            (plan, old_mass),
            (plan, wealth_distribution(old, plan, old_plan)),  # new saving, old spells in jail
            (plan, wealth_distribution(new, plan, plan)),
            (repriced_plan, wealth_distribution(repriced, repriced_plan, repriced_plan)),
        )
        for step, (offenders, mass) in enumerate(steps):
            levels[step] += share * mean_crime(old, offenders, mass)[0]
            at_ceiling = max(at_ceiling, share * mass[-1])
    ends = outcomes_of(before, base).crime_rate, outcomes_of(after, final).crime_rate
    return Steps(levels, *ends, at_ceiling)
