"""Standard errors, the J test and identification, from the Jacobian at an estimate."""

import dataclasses

import numpy as np
import scipy

from crimemodels.core.jit import Array
from crimemodels.estimation.problem import Problem, linearised

# A direction is flat if moving along it by the parameters' whole size shifts the moments by less
# than one standard error, or in a calibration by less than this share.
FLAT_WITHOUT_ERRORS = 1e-3


@dataclasses.dataclass(frozen=True)
class Inference:
    """``response[i, j]`` is the derivative of estimate i with respect to moment j."""

    response: Array
    covariance: Array | None
    j_statistic: float | None
    degrees_of_freedom: int
    flat_directions: list[list[str]]


def infer(problem: Problem, point: Array) -> Inference:
    """The sandwich (G'WG)⁻¹ G'W Ω WG (G'WG)⁻¹, where Ω holds the moments' variances."""
    target, box = problem.target, problem.box
    if target.has_errors:  # rough slopes can guide a search, but standard errors need better
        problem = dataclasses.replace(problem, precision=box.precision._replace(central=True))
    _, gaps, slopes = linearised(problem, point)
    jacobian = slopes.T * box.scale
    left, strengths, directions = np.linalg.svd(jacobian, full_matrices=False)
    # A floor in place of zero turns "not identified" into a huge standard error rather than NaN.
    inverse = directions.T / np.maximum(strengths, 1e-12) @ left.T
    response = box.scale[:, None] * inverse / target.units
    surplus = len(target.names) - point.size
    if not target.has_errors:
        return Inference(
            response, None, None, surplus, _flat(problem, jacobian, FLAT_WITHOUT_ERRORS)
        )

    errors = target.errors * np.sqrt(problem.variance_inflation)
    in_errors = target.units / errors
    efficient = jacobian * in_errors[:, None]
    statistic = _j_statistic(
        gaps * in_errors, efficient, np.array_equal(target.units, target.errors)
    )
    covariance = (response * errors**2) @ response.T
    flat = _flat(problem, efficient, 1.0)
    return Inference(response, covariance, statistic if surplus else None, surplus, flat)


def _j_statistic(gaps: Array, jacobian: Array, efficient_weights: bool) -> float:
    if not efficient_weights:
        # Only the part of the gaps that no parameter could remove is chi-squared.
        gaps = gaps - jacobian @ np.linalg.lstsq(jacobian, gaps)[0]
    return float(gaps @ gaps)


def j_pvalue(statistic: float, degrees_of_freedom: int) -> float:
    """The chance of a worse fit than this, were the model true."""
    return float(scipy.special.chdtrc(degrees_of_freedom, statistic))


def _flat(problem: Problem, jacobian: Array, threshold: float) -> list[list[str]]:
    """The parameters in each direction along which the moments hardly move. No set is repeated."""
    _, strengths, directions = np.linalg.svd(jacobian, full_matrices=False)
    involved = [
        [name for name, share in zip(problem.free, direction, strict=True) if abs(share) > 0.2]
        for direction in directions[strengths < threshold]
    ]
    return [names for at, names in enumerate(involved) if names not in involved[:at]]
