"""An Aiyagari economy, as a special case of ours and as the package sequence-jacobian solves it."""

import numpy as np
from scipy import optimize
from sequence_jacobian import grids
from sequence_jacobian.hetblocks.hh_sim import hh

from crimemodels import race_gap

UNEMPLOYMENT, LIMIT = 0.05, -0.655
AIYAGARI = race_gap.preset("printed").replace(
    productivity=1.0,
    efficiency_units=(1,) * 6,
    hours=(1,) * 6,
    unemployment_rates=(UNEMPLOYMENT,) * 6,
    borrowing_limit_white=LIMIT,
    borrowing_limit_black=LIMIT,
    loot_share=0.005,
)


def firms(interest_rate):
    share, labour = AIYAGARI.capital_share, 1 - UNEMPLOYMENT
    rental = interest_rate + AIYAGARI.depreciation
    intensity = (share * AIYAGARI.productivity / rental) ** (1 / (1 - share))
    return intensity * labour, (1 - share) * AIYAGARI.productivity * intensity**share


def peer_capital():
    tax = 0.5 * UNEMPLOYMENT / (1 - UNEMPLOYMENT)
    fixed = {
        "a_grid": grids.asset_grid(LIMIT, 100, 500),
        "Pi": np.array([[1 - UNEMPLOYMENT, UNEMPLOYMENT]] * 2),
        "beta": AIYAGARI.discount_factor,
        "eis": 1.0,
    }

    def excess_saving(interest_rate):
        capital, wage = firms(interest_rate)
        inputs = fixed | {"r": interest_rate, "y": wage * np.array([1 - tax, 0.5])}
        return hh.steady_state(inputs, forward_maxit=1_000_000)["A"] - capital

    highest = 1 / AIYAGARI.discount_factor - 1
    return firms(optimize.brentq(excess_saving, highest - 0.001, highest - 0.00004))[0]
