"""What a coarse grid of earnings would do to the paper's figures.

The paper calls its solution noisy (Appendix D.2.1), but prints no grid. We round each age's cut-off
to a grid with steps of $100, and repeat the paper's exercises on the rough surface that results.
"""

import math

import numpy as np
import pandas as pd
import scipy

from crimemodels.core.jit import Array, kernel
from crimemodels.punishment.choice import Punishment, crimes_per_offender
from crimemodels.punishment.earnings import Grid, build_grid
from crimemodels.punishment.equilibrium import cutoffs_under
from crimemodels.punishment.parameters import AGES, Economy, Params, as_economy
from crimemodels.punishment.planner import loss_without_offenders
from crimemodels.punishment.police import detection_achieved
from crimemodels.punishment.population import Cohort, live
from crimemodels.punishment.welfare import Losses, tally

SHIFTS = np.arange(10) / 10  # ten placements of the grid, in steps
COLUMNS = ("sentence", "crimes", "without_offenders", *Losses._fields)
# The search tries every pair of these. They reach well beyond each of the paper's optima.
DETECTIONS, SENTENCES = np.linspace(0.015, 0.027, 61), np.linspace(1.25, 2.35, 45)


@kernel
def _rounded(cutoffs: Array, grid: Grid, shift: float) -> Array:
    """Cut-offs at which each age's earnings, in hundreds of dollars, are a point of the grid."""
    rounded = np.zeros(AGES)
    for age in range(AGES):
        if cutoffs[age] > 0:
            nearest = math.floor(cutoffs[age] * grid.growth[age] - shift + 0.5) + shift
            rounded[age] = max(nearest, 0.0) / grid.growth[age]
    return rounded


@kernel
def _outcomes(economy: Economy, grid: Grid, punishment: Punishment, shifts: Array) -> Array:
    """A row of ``COLUMNS`` for each placement of the grid."""
    exact, rows = cutoffs_under(economy, grid, punishment), np.empty((shifts.size, len(COLUMNS)))
    for placement, row in enumerate(rows):
        cutoffs = _rounded(exact, grid, shifts[placement])
        accounts = tally(economy, grid, cutoffs, punishment)
        narrow = loss_without_offenders(economy, grid, cutoffs, punishment, accounts)
        police, prisons, crime, freedom, human_capital = accounts.losses
        losses = (police, prisons, crime, freedom, human_capital)
        for column, value in enumerate((punishment.sentence, accounts.crimes, narrow, *losses)):
            row[column] = value
    return rows


class RoughEconomy:
    """The model with rounded cut-offs. Its tables have the placement as their index."""

    def __init__(self, params: Params) -> None:
        self._economy = as_economy(params)
        self._grid = build_grid(self._economy)

    def under(self, police: float, sentence: float) -> pd.DataFrame:
        """The equilibrium under one policy."""
        rows = np.zeros((SHIFTS.size, len(COLUMNS)))
        # Congestion is slight, so a few rounds settle it. Where crime jumps there is no exact root.
        for row, shift in zip(rows, SHIFTS[:, None], strict=True):
            for _ in range(3):
                detection = detection_achieved(self._economy, police, row[COLUMNS.index("crimes")])
                row[:] = _outcomes(
                    self._economy, self._grid, Punishment(detection, sentence), shift
                )
        return _table(rows, 1).assign(police=police)

    def every_policy(self) -> pd.DataFrame:
        """The outcomes at each pair of a detection probability and a sentence."""
        blocks = [
            _outcomes(self._economy, self._grid, Punishment(detection, sentence), SHIFTS)
            for detection in DETECTIONS
            for sentence in SENTENCES
        ]
        return _table(np.concatenate(blocks), len(blocks))

    def police_elasticity(self) -> pd.Series:
        """As in Appendix D.2.3: by a regression over budgets within 1% of the actual one."""
        economy, scales = self._economy, np.linspace(0.99, 1.01, 21)
        crimes = np.array(
            [
                self.under(scale * economy.police_spending, economy.sentence_years)["crimes"]
                for scale in scales
            ]
        )
        slopes = [scipy.stats.linregress(scales, column).slope for column in crimes.T]
        return pd.Series(slopes / crimes[scales.size // 2])

    def marginal_channels(self, police: float) -> pd.DataFrame:
        """Recidivism and load as in Appendix E, per $bn, over a step of 1% in police spending."""
        economy, step = self._economy, 0.01 * police
        before, after = (
            self.under(budget, economy.sentence_years)["crimes"]
            for budget in (police, police + step)
        )
        rows = []
        for shift, crimes, fewer in zip(SHIFTS, before, after, strict=True):
            now, reformed, unloaded = (
                Punishment(detection_achieved(economy, *case), economy.sentence_years)
                for case in ((police, crimes), (police + step, fewer), (police, fewer))
            )
            old, new, lighter = (self._live(case, now, shift) for case in (now, reformed, unloaded))
            scarred = new.tempted.sum() - old.tempted.sum()
            recidivism = crimes_per_offender(economy, now.detection) * scarred
            rows.append((recidivism, lighter.crimes - old.crimes))
        return pd.DataFrame(rows, columns=["recidivism", "load"]) / step

    def _live(self, punishment: Punishment, yardstick: Punishment, shift: float) -> Cohort:
        cutoffs, marks = (
            _rounded(cutoffs_under(self._economy, self._grid, belief), self._grid, shift)
            for belief in (punishment, yardstick)
        )
        return live(self._economy, self._grid, cutoffs, punishment, marks, False)


def _table(rows: Array, policies: int) -> pd.DataFrame:
    return pd.DataFrame(rows, np.tile(np.arange(SHIFTS.size), policies), list(COLUMNS))


def lowest(table: pd.DataFrame, objective: pd.Series) -> pd.DataFrame:
    """For each placement, the row at which the objective is least."""
    return table.iloc[np.argsort(objective.to_numpy())].groupby(level=0).head(1).sort_index()
