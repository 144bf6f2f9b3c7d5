"""The stationary distribution of wealth in one group.

It takes thousands of periods to settle, so we solve for it directly. A man who saves an amount
between two grid points is sent to one of them at random. That keeps his mean wealth but adds risk,
and wealth depends on risk. So we draw his two possible savings together, to restore the variance.
"""

import numpy as np

from crimemodels.core.jit import Array, borrowing, kernel
from crimemodels.numerics.bands import stationary
from crimemodels.numerics.grids import locate
from crimemodels.race_gap.choice import Situation
from crimemodels.race_gap.saving import Plan, band_of


@borrowing
def _shrinkage(assets: Array, choices: np.ndarray, free: tuple[float, float], mean: float) -> float:
    """The factor on savings' distance from their mean that offsets the lottery's added variance."""
    factor = 1.0
    for _ in range(20):
        excess, slope = 0.0, 0.0
        for state, choice in enumerate(choices):
            distance = min(choice.saving, assets[-1]) - mean
            cell, _ = locate(assets, mean + factor * distance, choice.cell)
            below, above = assets[cell] - mean, assets[cell + 1] - mean
            second_moment = factor * distance * (below + above) - below * above
            excess += free[state] * (second_moment - distance**2)
            slope += free[state] * distance * (below + above)
        if excess <= 1e-12 * slope or slope <= 1e-18 or factor == 0:
            break
        factor = max(factor - excess / slope, 0.0)
    return factor


@kernel
def wealth_distribution(situation: Situation, savers: Plan, offenders: Plan) -> Array:
    """The mass at each level of assets, if men save by one plan and are jailed by another."""
    assets, chain = savers.outlook.assets, band_of(savers.choices)
    frozen = 0.0 if situation.keeps_saving else situation.arrest  # the chance of it, per crime
    for node in range(assets.size):
        choices, crimes = savers.choices[node], offenders.choices[node]
        free = (
            situation.chances[0] * max(1 - frozen * crimes[0].crimes, 0.0),
            situation.chances[1] * max(1 - frozen * crimes[1].crimes, 0.0),
        )
        savings = min(choices[0].saving, assets[-1]), min(choices[1].saving, assets[-1])
        mean = (free[0] * savings[0] + free[1] * savings[1]) / (free[0] + free[1])
        factor = _shrinkage(assets, choices, free, mean)
        # Men whose assets are frozen stay where they are, and staying need not be recorded.
        for state in range(2):
            saving = mean + factor * (savings[state] - mean)
            cell, fraction = locate(assets, saving, choices[state].cell)
            fraction = min(max(fraction, 0.0), 1.0)
            chain.entries[chain.origin[node] + cell] += free[state] * (1 - fraction)
            chain.entries[chain.origin[node] + cell + 1] += free[state] * fraction
    return stationary(chain)
