"""Why crime moves: hold prices at the old equilibrium, and let one more thing respond at a time."""

import numpy as np

from crimemodels.core.jit import Array, kernel
from crimemodels.race_gap.choice import Situation
from crimemodels.race_gap.equilibrium import (
    NO_PLAN,
    Equilibrium,
    mean_crime,
    require_solved,
    solved,
)
from crimemodels.race_gap.markets import situation_of
from crimemodels.race_gap.outcomes import mass_at_ceiling, outcomes_of
from crimemodels.race_gap.parameters import Economy
from crimemodels.race_gap.saving import Plan, new_plan, perfect
from crimemodels.race_gap.wealth import wealth_distribution

CHANNELS = ("deterrence", "income", "saving", "recidivism", "prices")


@kernel
def _replan(situation: Situation, old: Plan) -> Plan:
    plan = new_plan(old.outlook.assets, old.outlook.consumption)
    if not perfect(situation, plan):
        require_solved(NO_PLAN)
    return plan


@kernel
def crime_by_step(before: Economy, base: Equilibrium, after: Economy) -> tuple[Array, float]:
    """Crime at the start and after each of CHANNELS, and the most mass at the top of any grid."""
    final = solved(after)
    levels, at_ceiling = np.zeros(len(CHANNELS) + 1), mass_at_ceiling(after, final.mass)
    for group, old_plan in enumerate(base.plans):
        old, new = situation_of(before, base.prices, group), situation_of(after, base.prices, group)
        punished = Situation(old.incomes, *new[1:])  # the new punishment with the old transfers
        deterred, plan = _replan(punished, old_plan), _replan(new, old_plan)
        old_mass, share = base.mass[group], before.population_shares[group]
        steps = (
            (old_plan, old_mass),
            (deterred, old_mass),
            (plan, old_mass),
            (plan, wealth_distribution(old, plan, old_plan)),  # new saving, old spells in jail
            (plan, wealth_distribution(new, plan, plan)),
        )
        for step, (offenders, mass) in enumerate(steps):
            levels[step] += share * mean_crime(old, offenders, mass)[0]
            at_ceiling = max(at_ceiling, share * mass[-1])
    levels[-1] = outcomes_of(after, final).crime_rate
    return levels, at_ceiling
