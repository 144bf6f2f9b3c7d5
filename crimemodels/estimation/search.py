"""The method of moments: search from several starts, then judge what was found."""

import functools
from typing import Any

import numpy as np
import pandas as pd

from crimemodels.core.errors import ConvergenceError, ParameterError
from crimemodels.core.jit import Array, uncompiled
from crimemodels.core.parameters import Parameter
from crimemodels.estimation.estimate import Estimate, estimates_table
from crimemodels.estimation.inference import Inference, infer
from crimemodels.estimation.problem import Problem, linearised, weighted_gaps
from crimemodels.estimation.running import Runner
from crimemodels.numerics.least_squares import (
    FIRST_DAMPING,
    MOST_ITERATIONS,
    Step,
    improve,
)

STARTS = Parameter(1, "", "", "Searches to run", "", "[1, 10000]")
SEED = Parameter(0, "", "", "Seed of the random starts", "", "[0, 4294967295]")
HERE = Runner()
AGREEMENT = 0.02  # searches agree if they end within this share of a size, or a standard error


def fit(problem: Problem, starts: int, seed: int, runner: Runner = HERE) -> Estimate:
    """Minimise the weighted gaps between the model's moments and the target's."""
    if len(problem.free) > len(problem.target.names):
        raise ParameterError(
            f"{len(problem.free)} free parameters cannot be found from "
            f"{len(problem.target.names)} moments. Free fewer, or add moments."
        )
    points = _starting_points(problem, STARTS.checked("starts", starts), SEED.checked("seed", seed))
    inputs = [problem.params_at(problem.values(problem.start)), _call(problem)]
    task = functools.partial(_search_from, problem)
    found = runner.run(task, [point.tolist() for point in points], "Estimating", inputs)
    ends = [Step(np.array(point), *rest) for point, *rest in found]
    best = min(ends, key=lambda end: end.misfit)
    inference = infer(problem, best.point)
    return _estimate(problem, best, ends, inference)


def _call(problem: Problem) -> dict[str, Any]:
    bounds = {name: [free.lower, free.upper] for name, free in problem.free.items()}
    call = {"target": problem.target.table, "free": list(bounds), "bounds": bounds, **problem.data}
    if problem.target.covariance is not None:
        call["covariance"] = problem.target.covariance
    return call


def _search_from(problem: Problem, point: list[float]) -> list[Any]:
    end = descend(problem, np.array(point))
    return [end.point.tolist(), float(end.misfit), float(end.damping), bool(end.finished)]


def _starting_points(problem: Problem, count: int, seed: int) -> list[Array]:
    """The reader's start, then random points around it at which the model can be solved."""
    start, box = problem.start, problem.box
    if not np.isfinite(problem.moments(start)).all():
        raise ConvergenceError("Some moments are undefined at the start. Start somewhere else.")
    generator, points, spread = np.random.default_rng(seed), [start], problem.spread
    while len(points) < count:
        offsets = spread * box.scale * generator.uniform(-1, 1, start.size)
        point = np.clip(start + offsets, box.lower, box.upper)
        if np.isfinite(weighted_gaps(point, problem)).all():
            points.append(point)
            spread = problem.spread
        else:
            spread *= 0.7  # draws close enough to the start always solve
    return points


def descend(problem: Problem, point: Array) -> Step:
    """Repeat the least-squares step, the one that the labs' Fit runs, until it stops helping."""
    misfit, box = float(np.sum(weighted_gaps(point, problem) ** 2)), problem.box
    step = Step(point, misfit, FIRST_DAMPING, misfit < box.precision.good_enough)
    for _ in range(MOST_ITERATIONS):
        if step.finished:
            break
        here = linearised(problem, step.point)
        step = uncompiled(improve)(weighted_gaps, problem, here, step.damping, box)
    return step


def _warnings(problem: Problem, best: Step, ends: list[Step], inference: Inference) -> list[str]:
    box = problem.box
    found = [
        f"Flat direction: the moments hardly move along a change in {' and '.join(names)}, "
        "so they do not pin it down. Fix a parameter, or add a moment."
        for names in inference.flat_directions
    ]
    room = np.minimum(best.point - box.lower, box.upper - best.point) / box.scale
    found += [
        f"{name} ended on a bound, at {value:.3g}. The usual intervals do not apply there."
        for (name, value), gap in zip(problem.values(best.point).items(), room, strict=True)
        if gap < 1e-6
    ]
    errors = 0 if inference.covariance is None else np.sqrt(np.diag(inference.covariance))
    near = np.maximum(AGREEMENT * box.scale, errors)
    strays = sum((np.abs(end.point - best.point) > near).any() for end in ends)
    if strays:
        found.append(
            f"The starts disagree: {strays} of {len(ends)} ended away from the best fit, which "
            "may be only a local one. See the table `starts`."
        )
    if not best.finished:
        found.append(f"The fit was still improving after {MOST_ITERATIONS} steps.")
    return found


def _estimate(problem: Problem, best: Step, ends: list[Step], inference: Inference) -> Estimate:
    target, names = problem.target, list(problem.free)
    moments = pd.Index(target.names, name="moment")
    covariance = None
    if inference.covariance is not None:
        covariance = pd.DataFrame(inference.covariance, index=names, columns=names)
    residual_maker = None
    if inference.residual_maker is not None:
        residual_maker = pd.DataFrame(inference.residual_maker, columns=target.names)
    nudges = target.errors if target.has_errors else 0.01 * np.abs(target.values)
    units = [free.declared.unit for free in problem.free.values()]
    fitted = {
        "data": target.values,
        "standard_error": target.errors,
        "model": problem.moments(best.point),
    }
    return Estimate(
        params=problem.params_at(problem.values(best.point)),
        table=estimates_table(pd.Series(best.point, index=names), covariance, units),
        moments=pd.DataFrame(fitted, index=moments),
        sensitivity=pd.DataFrame((inference.response * nudges).T, index=moments, columns=names),
        covariance=covariance,
        objective=best.misfit,
        j_statistic=inference.j_statistic,
        degrees_of_freedom=inference.degrees_of_freedom,
        starts=pd.DataFrame(
            [problem.values(end.point) | {"objective": end.misfit} for end in ends]
        ),
        warnings=_warnings(problem, best, ends, inference),
        _call=_call(problem),
        _variance_inflation=problem.variance_inflation,
        _residual_maker=residual_maker,
    )
