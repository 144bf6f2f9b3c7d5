"""Outcomes by demographic group, and who the offenders are (Table A13 and footnote 43)."""

import math

import numpy as np
import pandas as pd

from crimemodels.core.jit import Array, borrowing, kernel
from crimemodels.police import citizens
from crimemodels.police.demographics import AGE, CELLS, CHILDREN, EDUCATION, FEMALE, MINORITY
from crimemodels.police.government import chosen_police
from crimemodels.police.market import Candidate, Market, weigh
from crimemodels.police.nation import Nation, crime_table, market_in, populate
from crimemodels.police.parameters import DOLLARS, Economy, Params, as_economy
from crimemodels.police.solution import nation_of

TOTALS = (
    *("people", "workers", "earnings"),
    *("always", "always_would_work", "always_would_earn"),  # those with the top taste for crime
    *("deterrable", "deterrable_would_work", "deterrable_would_earn"),  # the other offenders
)
GROUPS = {
    "everyone": np.full(CELLS, True),
    **{
        name: level == EDUCATION
        for level, name in enumerate(("less_than_hs", "hs", "some_college", "ba"))
    },
    **{
        f"age_{ages}": band == AGE for band, ages in enumerate(("16_25", "26_40", "41_50", "51_64"))
    },
    "female": FEMALE == 1,
    "black_hispanic": MINORITY == 1,
    "one_kid": CHILDREN == 1,
    "multiple_kids": CHILDREN == 2,
    "one_kid_female": (CHILDREN == 1) & (FEMALE == 1),
    "multiple_kids_female": (CHILDREN == 2) & (FEMALE == 1),
}


@borrowing
def _deterrable(
    market: Market, state: Candidate, tastes: Array, options: Array, cell: int
) -> tuple[float, float, float]:
    """A cell's offenders with a finite taste for crime, and the jobs and labour that they forgo."""
    offenders, jobs, labour = 0.0, 0.0, 0.0
    for rank in range(market.candidates.size - 2):
        # The share of this group that offends: all, none, or part if it splits.
        low, high = market.candidates[rank].crime, market.candidates[rank + 1].crime
        if state.crime <= low:
            break
        group = market.groups[rank]
        mass = tastes[group.taste, cell] * options[group.option, cell]
        mass *= min((state.crime - low) / (high - low), 1.0)
        offenders, labour = offenders + mass, labour + mass * group.skill
        jobs += mass * (group.skill > 0)
    return offenders, jobs, labour


@borrowing
def _amounts(
    market: Market, state: Candidate, tastes: Array, options: Array, cell: int
) -> tuple[float, ...]:
    """What TOTALS names, per person of this cell in this equilibrium."""
    wage = DOLLARS * math.exp(state.log_rental)
    benefit = wage * math.exp(market.place.log_lowest_skill)
    all_jobs, all_labour = options[citizens.WORKERS, cell], options[citizens.LABOUR, cell]
    always = tastes[citizens.ALWAYS, cell]
    deterrable, jobs, labour = _deterrable(market, state, tastes, options, cell)
    return (
        1.0,
        (1 - always) * all_jobs - jobs,
        wage * ((1 - always) * all_labour - labour),
        always,
        always * all_jobs,
        always * (wage * all_labour + benefit * (1 - all_jobs)),
        deterrable,
        jobs,
        wage * labour + benefit * (deterrable - jobs),
    )


@kernel
def _by_cell(economy: Economy, nation: Nation) -> Array:
    """The sums named in TOTALS, by cell, over cities, draws and equilibria."""
    society, totals = populate(economy, nation), np.zeros((len(TOTALS), CELLS))
    for city in range(nation.shocks.shape[0]):
        for draw in range(nation.shocks.shape[1]):
            market, shocks = market_in(economy, society, city, draw), nation.shocks[city, draw]
            options = society.options[shocks.leisure_level]
            tastes = society.tastes[crime_table(economy, shocks)]
            weigh(economy, market, chosen_police(economy, market) * economy.police_multiplier)
            for state in market.candidates:
                if state.probability == 0:
                    continue
                for cell in range(CELLS):
                    for row, amount in enumerate(_amounts(market, state, tastes, options, cell)):
                        totals[row, cell] += state.probability * nation.cells[city, cell] * amount
    return totals


def by_group(params: Params, nation: Nation | None = None) -> pd.DataFrame:
    """Employment and earnings by group, and what its offenders would do without crime.

    Footnote 43 may mean all offenders, or only the ``deterrable``, whose taste for crime is finite.
    """
    by_cell = _by_cell(as_economy(params), nation or nation_of(params))
    totals = pd.DataFrame(np.array(list(GROUPS.values())) @ by_cell.T, list(GROUPS), TOTALS)
    offenders = totals["always"] + totals["deterrable"]
    columns = {
        "employment": totals["workers"] / totals["people"],
        "earnings": totals["earnings"] / totals["workers"],
        "crime": offenders / totals["people"],
        "always_offend": totals["always"] / offenders,
    }
    for name in ("would_work", "would_earn"):
        columns[name] = (totals[f"always_{name}"] + totals[f"deterrable_{name}"]) / offenders
        columns[f"deterrable_{name}"] = totals[f"deterrable_{name}"] / totals["deterrable"]
    return pd.DataFrame(columns)
