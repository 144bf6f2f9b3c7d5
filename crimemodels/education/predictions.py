"""The model's counterparts of the calibration targets, solved quickly at many nearby points."""

import math
from collections.abc import Collection

import numpy as np

from crimemodels.core.jit import Array
from crimemodels.education import equilibrium, tables
from crimemodels.education.equilibrium import find_equilibrium, require_solved, settle
from crimemodels.education.generations import Closure, Outcome, State, at_given_tax
from crimemodels.education.outcomes import outcomes_of
from crimemodels.education.parameters import TASTES, Params
from crimemodels.education.people import ABILITY_SHARES
from crimemodels.education.schooling import school_weights
from crimemodels.education.solution import without_reform

LONGER, SURER = 1.15 / 1.05, 1.1  # from 12.6 to 13.8 months, and a tenth more arrests
ELASTICITIES = {
    "sentence_elasticity": ("sentence_years", LONGER),
    "arrest_elasticity": ("arrest_probability", SURER),
}
TOLERANCE = 2e-7  # an elasticity magnifies errors in crime


class Predictor:
    """Moments at any parameters. Each equilibrium starts from the last one of its kind.

    An elasticity costs a further equilibrium, so it is computed only if ``wanted``. Given
    ``shares`` by ability and schooling, it moves the tastes for school so as to match them, and
    leaves the result in ``params``.
    """

    def __init__(
        self, wanted: Collection[str], points: int = 0, shares: Array | None = None
    ) -> None:
        self._elasticities = {name: step for name, step in ELASTICITIES.items() if name in wanted}
        self._points = points
        self._closure = at_given_tax() if shares is None else at_given_tax()._replace(shares=shares)
        self._states: dict[str, State] = {}
        self._records: dict[str, Array] = {}
        self._last: tuple[Params, dict[str, float]] | None = None

    def _solve(
        self, kind: str, params: Params, closure: Closure, start: Array
    ) -> tuple[State, Outcome]:
        values, found = params._vector(), False
        if state := self._states.pop(kind, None):
            if kind != "benchmark":  # its prices follow the benchmark's, exactly if held
                state.search.point[:] += (start - self._records[kind])[:6]
            outcome, found = settle(values, closure, state, TOLERANCE, False)
        if not (state and found):
            state, outcome, found = find_equilibrium(values, closure, start)
        require_solved(values, start, outcome, found)
        self._states[kind], self._records[kind] = state, start
        return state, outcome

    def __call__(self, params: Params) -> dict[str, float]:
        if self._last is None or self._last[0] != params:
            self._last = None  # a failure must not leave it out of step with self.params
            self._last = params, self._predict(params)
        return self._last[1]

    def _predict(self, params: Params) -> dict[str, float]:
        params = params.replace(grid_points=self._points or params.grid_points)
        base = without_reform(params)
        start = equilibrium.first_guess(base._vector())
        state, outcome = self._solve("benchmark", base, self._closure, start)
        if self._closure.shares.size:
            params = params.replace(**_yearly_tastes(state, outcome, self._closure.shares))
        self.params, record = params, equilibrium.as_benchmark(state, outcome)
        closure = equilibrium.holding_spending(record, params.equilibrium == "partial")
        if params.replace(equilibrium="general") != without_reform(params):
            state, outcome = self._solve("policy", params, closure, record)

        moments = outcomes_of(state, outcome)._asdict()
        shares = outcome.enrolled.sum(axis=(2, 3)) / ABILITY_SHARES[:, None]
        for group, (dropouts, _, graduates) in enumerate(shares, start=1):
            moments |= {f"dropout_share_{group}": dropouts, f"college_share_{group}": graduates}
        moments["young_dropout_crime"] = tables.young_dropout_crime(outcome)
        for name, (lever, factor) in self._elasticities.items():
            harsher = params.replace(**{lever: factor * getattr(params, lever)})
            crime = outcomes_of(*self._solve(name, harsher, closure, record)).crime_rate
            ratio = crime / moments["crime_rate"] if crime * moments["crime_rate"] > 0 else np.nan
            moments[name] = math.log(ratio) / math.log(factor)
        return moments


def _yearly_tastes(state: State, outcome: Outcome, shares: Array) -> dict[str, float]:
    high_school, college = school_weights(outcome.economy)
    yearly = [*state.tastes[:, 1] / high_school, *np.diff(state.tastes)[:, 1] / college]
    taken = shares[:, 1:].T.ravel() > 0
    return {name: taste for name, taste, used in zip(TASTES, yearly, taken, strict=True) if used}
