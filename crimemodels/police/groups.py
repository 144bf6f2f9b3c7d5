"""Outcomes by demographic group, and who the offenders are (Table A13 and footnote 43)."""

import numpy as np
import pandas as pd

from crimemodels.core.jit import Array, kernel
from crimemodels.police import citizens
from crimemodels.police.demographics import AGE, CELLS, CHILDREN, EDUCATION, FEMALE, MINORITY
from crimemodels.police.government import chosen_police
from crimemodels.police.market import weigh
from crimemodels.police.nation import Nation, market_in, populate
from crimemodels.police.parameters import DOLLARS, Economy, Params, as_economy
from crimemodels.police.solution import nation_of

TOTALS = ("people", "workers", "earnings", "offenders", "would_work", "would_earn")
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


@kernel
def _by_cell(economy: Economy, nation: Nation) -> Array:
    """The sums named in TOTALS, by cell, over cities, draws and equilibria."""
    society, totals = populate(economy, nation), np.zeros((len(TOTALS), CELLS))
    tastes = society.types.taste_shares
    for city in range(nation.shocks.shape[0]):
        for draw in range(nation.shocks.shape[1]):
            market = market_in(economy, society, city, draw)
            options = society.options[nation.shocks[city, draw].leisure_level]
            weigh(economy, market, chosen_police(economy, market) * economy.police_multiplier)
            for state in market.candidates:
                if state.probability == 0:
                    continue
                for cell in range(CELLS):
                    offend = tastes[citizens.ALWAYS, cell]
                    jobs = offend * options[citizens.WORKERS, cell]
                    labour = offend * options[citizens.LABOUR, cell]
                    for rank in range(market.candidates.size - 2):
                        # The share of this group that offends: all, none, or part if it splits.
                        low, high = market.candidates[rank].crime, market.candidates[rank + 1].crime
                        if state.crime <= low:
                            break
                        group = market.groups[rank]
                        mass = tastes[group.taste, cell] * options[group.option, cell]
                        mass *= min((state.crime - low) / (high - low), 1.0)
                        offend, labour = offend + mass, labour + mass * group.skill
                        jobs += mass * (group.skill > 0)
                    dollars = DOLLARS * np.exp(state.log_rental)
                    earned = dollars * (options[citizens.LABOUR, cell] - labour)
                    workers = options[citizens.WORKERS, cell] - jobs
                    at_home = (offend - jobs) * np.exp(market.place.log_lowest_skill)
                    amounts = (1.0, workers, earned, offend, jobs, dollars * (labour + at_home))
                    for row, amount in enumerate(amounts):
                        totals[row, cell] += state.probability * nation.cells[city, cell] * amount
    return totals


def by_group(params: Params) -> pd.DataFrame:
    """Employment and earnings by group, and what its offenders would do without crime."""
    sums = np.array(list(GROUPS.values())) @ _by_cell(as_economy(params), nation_of(params)).T
    totals = pd.DataFrame(sums, index=list(GROUPS), columns=TOTALS)
    return pd.DataFrame(
        {
            "employment": totals["workers"] / totals["people"],
            "earnings": totals["earnings"] / totals["workers"],
            "crime": totals["offenders"] / totals["people"],
            "would_work": totals["would_work"] / totals["offenders"],
            "would_earn": totals["would_earn"] / totals["offenders"],
        }
    )
