"""``moments`` and ``estimate``: the paper's two stages, or any parameters on any moments."""

import dataclasses
import functools
import math
from collections.abc import Sequence
from concurrent.futures import Executor

import numpy as np
import pandas as pd

from crimemodels.core.errors import ParameterError
from crimemodels.core.parameters import Parameter
from crimemodels.estimation.checkpoints import CheckpointPath
from crimemodels.estimation.estimate import Estimate
from crimemodels.estimation.problem import Bounds, Problem, Values, free_parameters
from crimemodels.estimation.running import Runner
from crimemodels.estimation.search import fit
from crimemodels.estimation.targets import moments_table, read_target
from crimemodels.numerics.least_squares import Precision
from crimemodels.punishment import data, predictions
from crimemodels.punishment.choice import Punishment
from crimemodels.punishment.earnings import build_grid
from crimemodels.punishment.equilibrium import crimes_under, find_equilibrium, policy_of
from crimemodels.punishment.parameters import Params, as_economy
from crimemodels.punishment.police import spending_needed
from crimemodels.punishment.solution import Solution, solve
from crimemodels.punishment.stages import DETECTION, both_stages, passed_on, with_covariance

FIRST_STAGE = ("crime_cost_growth", "crime_cost", "opportunities", "prison_consumption", DETECTION)
# The first stage treats this outcome as a parameter.
_outcome = Solution.declared[DETECTION]
DETECTION_PARAMETER = Parameter(
    0.023, _outcome.symbol, _outcome.unit, _outcome.meaning, "Table 1", "[0.0001, 0.5]"
)
DECLARED = Params.declared | {DETECTION: DETECTION_PARAMETER}


def moments(params: Params | None = None, /, **changes: object) -> pd.DataFrame:
    """The model's own moments, with the standard errors of the data's.

    They are the 15 shares of arrests by age, ``crimes``, ``prisoners``, ``value_of_freedom``,
    ``offending_18_19``, ``detection_probability``, ``police_elasticity`` and
    ``prisoner_elasticity``. Among the changes, ``detection_probability`` may stand in for
    ``police_efficiency``.
    """
    fixed = {}
    if DETECTION in changes:
        fixed[DETECTION] = DETECTION_PARAMETER.checked(DETECTION, changes.pop(DETECTION))
    predicted = _predict(Params._resolve(params, changes), True, fixed)
    return moments_table(predicted, data.STANDARD_ERRORS)


def _predict(start: Params, elasticities: bool, values: Values) -> dict[str, float]:
    params = _params_at(start, values) if elasticities else _without_detection(start, values)
    economy = as_economy(params)
    grid = build_grid(economy)
    detection = values.get(DETECTION)
    if detection is None:
        detection = find_equilibrium(economy, grid, policy_of(economy)).punishment.detection
    first = predictions.first_stage_moments(economy, grid, detection).tolist()
    if not all(map(math.isfinite, first)):
        raise ParameterError(
            "Nobody under 65 offends at these parameters, so the moments are undefined. "
            "Raise loot, or lower the costs of crime."
        )
    predicted = dict(zip(data.FIRST_STAGE, first, strict=True)) | {DETECTION: detection}
    if elasticities:
        crimes, prisoners = predicted["crimes"], predicted["prisoners"]
        predicted["police_elasticity"] = predictions.police_elasticity(economy, grid, crimes)
        predicted["prisoner_elasticity"] = predictions.prisoner_elasticity(
            economy, detection, crimes, prisoners
        )
    return predicted


def _without_detection(start: Params, values: Values) -> Params:
    return start.replace(**{name: value for name, value in values.items() if name != DETECTION})


def _params_at(start: Params, values: Values) -> Params:
    """If detection was free, police efficiency is whatever delivers it on the given budget."""
    params = _without_detection(start, values)
    if DETECTION not in values:
        return params
    if params.police_spending == 0:
        raise ParameterError("No detection_probability can be had with police_spending at 0.")
    economy, detection = as_economy(params), values[DETECTION]
    crimes = crimes_under(
        economy, build_grid(economy), Punishment(detection, params.sentence_years)
    )
    shortfall = spending_needed(economy, detection, crimes) / params.police_spending
    return params.replace(police_efficiency=params.police_efficiency * shortfall)


def estimate(
    target: pd.DataFrame | None = None,
    free: Sequence[str] | None = None,
    start: Params | None = None,
    *,
    covariance: pd.DataFrame | None = None,
    bounds: Bounds | None = None,
    starts: int = 3,
    seed: int = 0,
    executor: Executor | None = None,
    checkpoint: CheckpointPath = None,
) -> Estimate:
    """Fit parameters to moments. With no arguments, the paper's two stages on the 2004 data.

    Parameters
    ----------
    target : DataFrame, optional
        A moments table holding any of the rows of ``moments()``; ``data_moments()`` by default.
    free : list of str, optional
        Parameters to fit together. ``"detection_probability"`` may stand in for
        ``police_efficiency``. By default the first stage fits the offender's four parameters and
        the detection probability. Then, if the target has an elasticity, the second stage fits
        ``police_efficiency``. It holds ``congestion`` fixed, which these moments barely identify.
    start : Params, optional
        Where the search begins, and the values of whatever is not free.
    covariance : DataFrame, optional
        That of the target's moments, by name, as from ``share_covariance``. It enters standard
        errors, the J test and redraws, but not the weights. By default errors are independent.
    bounds : dict, optional
        ``{name: (lowest, highest)}``; each parameter's valid range by default.
    starts, seed : int
        How many searches to run. All but the first begin at random points around ``start``.
    executor, checkpoint
        Where the searches run, and a file from which to resume them, as in ``crimemodels.sweep``.
    """
    target = data.data_moments() if target is None else target
    aim = read_target(target, data.STANDARD_ERRORS, covariance=covariance)
    table, covariance = aim.table, aim.covariance
    start = Params._resolve(start, {})
    runner = Runner(executor, checkpoint)
    if free is not None:
        return fit(_problem(table, covariance, free, start, bounds), starts, seed, runner)

    in_second = np.isin(table["moment"], list(data.ELASTICITIES))
    if in_second.all():
        raise ParameterError("The first stage needs more than elasticities; or say what is free.")
    free_parameters([*FIRST_STAGE, "police_efficiency"], DECLARED, _values(start), bounds)
    first_bounds = dict(bounds or {})
    second_bounds = {
        name: first_bounds.pop(name) for name in {"police_efficiency"} & {*first_bounds}
    }
    problem = _problem(table[~in_second], covariance, FIRST_STAGE, start, first_bounds)
    first = fit(problem, starts, seed, runner)
    if not in_second.any():
        return first

    found = first.table.loc[DETECTION]
    carried = moments_table({DETECTION: found.estimate}, {DETECTION: found.standard_error})
    second_target = pd.concat([carried, table[in_second].drop(columns="weight", errors="ignore")])
    inherited = None
    if covariance is not None:
        passing = passed_on(first, list(table["moment"]))
        inherited = passing @ covariance @ passing.T
    problem = _problem(second_target, inherited, ["police_efficiency"], first.params, second_bounds)
    second = fit(problem, starts, seed, Runner(executor, checkpoint, "second"))
    call = {"target": table, "bounds": first._call["bounds"] | second._call["bounds"]}
    both = dataclasses.replace(both_stages(first, second), _call=call)
    return both if covariance is None else with_covariance(both, covariance)


def _values(start: Params) -> dict[str, float]:
    return start.to_dict() | {DETECTION: solve(start).detection_probability}


def _problem(
    table: pd.DataFrame,
    covariance: pd.DataFrame | None,
    free: Sequence[str],
    start: Params,
    bounds: Bounds | None,
) -> Problem:
    names = list(table["moment"])
    own = None if covariance is None else covariance.loc[names, names]
    target = read_target(table, data.STANDARD_ERRORS, covariance=own)
    chosen = free_parameters(free, DECLARED, _values(start), bounds)
    elasticities = not data.ELASTICITIES.keys().isdisjoint(target.names)
    return Problem(
        target,
        chosen,
        predict=functools.partial(_predict, start, elasticities),
        params_at=functools.partial(_params_at, start),
        # An elasticity is itself a difference, so its slope needs a wider one.
        precision=Precision(difference=2e-3) if elasticities else Precision(),
    )
