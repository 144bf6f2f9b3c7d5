"""The household's problem when the jailed keep their saving, solved slowly and obviously.

It shares no code with the package, uses no first-order condition, and searches every choice.
"""

from typing import NamedTuple

import numpy as np
from scipy import interpolate


class Rules(NamedTuple):
    """By state of employment and level of assets."""

    crimes: np.ndarray
    saving: np.ndarray
    spending: np.ndarray  # of legal cash


def best_rules(own, assets, rounds=12):
    """Policy iteration, with log utility. First the best crimes for each sum that he spends."""
    spending = np.linspace(0, 2.5, 2501)
    crimes = np.geomspace(1e-4, 1 / own.perceived_risk, 1500)[:, None]
    jailed = own.perceived_risk * crimes
    flows = (1 - jailed) * np.log(spending + own.loot * crimes**own.curvature)
    flows += jailed * own.prison_utility
    flow, stolen = flows.max(axis=0), crimes[flows.argmax(axis=0), 0]

    chances = np.array(own.chances)
    cash = own.gross_return * assets + np.array(own.incomes)[:, None]
    saving = np.maximum(cash[..., None] - spending, assets[0])
    at_limit = cash[..., None] - spending < assets[0]
    flow = np.where(at_limit, np.interp(cash - assets[0], spending, flow)[..., None], flow)
    value = np.log(chances @ cash - assets) / (1 - own.discount)
    for _ in range(rounds):
        future = interpolate.CubicSpline(assets, value)(saving)
        best = (flow + own.discount * future).argmax(axis=-1)[..., None]
        now, saved = (np.take_along_axis(table, best, -1)[..., 0] for table in (flow, saving))
        spline = interpolate.CubicSpline(assets, np.eye(assets.size))
        moves = np.tensordot(chances, spline(saved), 1)
        value = np.linalg.solve(np.eye(assets.size) - own.discount * moves, chances @ now)
    return Rules(np.interp(cash - saved, spending, stolen), saved, cash - saved)
