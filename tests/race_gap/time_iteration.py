"""Crime at given prices by textbook methods: endogenous grid points and a sparse Markov chain.

It shares no solver with the package. Utility is logarithmic.
"""

import numpy as np
from scipy import sparse
from scipy.sparse import linalg


def fine_grid(limit):
    return limit + 0.4 * np.expm1(np.linspace(0, np.log1p(80 / 0.4), 2500))


def rules_keeping_saving(own, assets):
    """Crimes and saving, by state and assets, when the jailed keep their saving."""
    # Crime depends on consumption alone, so bisect on its condition once, for a table.
    consumption, risk = np.geomspace(0.32, 20, 4000), own.perceived_risk
    low, high = np.full(4000, 1e-20), np.full(4000, 1 / risk)
    for _ in range(60):
        crimes = np.sqrt(low * high)
        benefit = (1 - risk * crimes) * own.curvature * own.loot * crimes ** (own.curvature - 1)
        pays = benefit / consumption > risk * (np.log(consumption) - own.prison_utility)
        low, high = np.where(pays, crimes, low), np.where(pays, high, crimes)
    spent = consumption - own.loot * crimes**own.curvature
    inverse = consumption / (1 - risk * crimes)  # of the expected marginal utility

    cash = own.gross_return * assets + np.array(own.incomes)[:, None]
    saving = np.tile(assets, (2, 1))
    for _ in range(400):
        expected = np.array(own.chances) @ (1 / np.interp(cash - saving, spent, inverse))
        spending = np.interp(1 / (own.discount * own.gross_return * expected), inverse, spent)
        saving = np.interp(cash, assets + spending, assets)
    return np.interp(cash - saving, spent, crimes), saving


def stationary_mass(own, assets, saving, frozen=0.0):
    """``frozen`` is the chance, by state and assets, that a man's assets stay where they are."""
    size, chances = assets.size, np.array(own.chances)[:, None]
    cells = np.clip(np.searchsorted(assets, saving) - 1, 0, size - 2)
    upper = np.clip((saving - assets[cells]) / np.diff(assets)[cells], 0, 1)
    moving, origins = chances * (1 - frozen), np.tile(np.arange(size), (2, 1))
    flows = np.ravel([moving * (1 - upper), moving * upper, -moving * np.ones_like(upper)])
    places = np.ravel([cells, cells + 1, origins]), np.ravel([origins] * 3)
    net = sparse.csc_array((flows, places), (size, size))
    mass = np.append(1, linalg.spsolve(net[1:, 1:], -net[1:, [0]].toarray()))
    return mass / mass.sum()
