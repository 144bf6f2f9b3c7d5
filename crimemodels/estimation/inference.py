"""Standard errors, the J test and identification, from the Jacobian at an estimate."""

import dataclasses
import math

import numpy as np
import scipy

from crimemodels.core.jit import Array
from crimemodels.estimation.problem import Problem, linearised

# A direction is flat if moving along it by the parameters' whole size shifts the moments by less
# than one standard error, or in a calibration by less than this share.
FLAT_WITHOUT_ERRORS = 1e-3


@dataclasses.dataclass(frozen=True)
class Inference:
    """``response[i, j]`` is the derivative of estimate i with respect to moment j.

    ``residual_maker`` turns errors in the moments into the gaps whose squares add up to J. It is
    kept only for a target with a covariance, since J is otherwise plain chi-squared.
    """

    response: Array
    covariance: Array | None
    j_statistic: float | None
    degrees_of_freedom: int
    flat_directions: list[list[str]]
    residual_maker: Array | None = None


def infer(problem: Problem, point: Array) -> Inference:
    """The sandwich (G'WG)⁻¹ G'W Ω WG (G'WG)⁻¹, where Ω is the moments' covariance."""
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
    covariance, residual_maker = (response * errors**2) @ response.T, None
    if target.covariance is not None:
        noise = problem.variance_inflation * target.covariance.to_numpy()
        covariance = response @ noise @ response.T
        unexplained = np.eye(errors.size) - efficient @ np.linalg.pinv(efficient)
        residual_maker = unexplained / target.errors
    flat = _flat(problem, efficient, 1.0)
    return Inference(
        response, covariance, statistic if surplus else None, surplus, flat, residual_maker
    )


def _j_statistic(gaps: Array, jacobian: Array, efficient_weights: bool) -> float:
    if not efficient_weights:
        # Only the part of the gaps that no parameter could remove is chi-squared.
        gaps = gaps - jacobian @ np.linalg.lstsq(jacobian, gaps)[0]
    return float(gaps @ gaps)


def j_pvalue(statistic: float, degrees_of_freedom: int) -> float:
    """The chance of a worse fit than this, were the model true."""
    return float(scipy.special.chdtrc(degrees_of_freedom, statistic))


def weighted_j_pvalue(statistic: float, weights: Array) -> float:
    """The same, where J is a sum of squared normals with these weights, by Imhof's formula."""
    if statistic <= 0:
        return 1.0
    # In these units the statistic is 2, and the integrand oscillates with a period of 2π.
    scaled = 2 * weights[weights > 0] / statistic

    def angle(frequency: float) -> float:
        return 0.5 * float(np.arctan(scaled * frequency).sum())

    def size(frequency: float) -> float:
        return math.exp(-0.25 * np.log1p((scaled * frequency) ** 2).sum()) / frequency

    integrate = scipy.integrate.quad
    # A small statistic puts the whole integral close to zero, where the rule must be told to look.
    marks = np.geomspace(1 / max(scaled.sum(), 2.0), 1, 12)[:-1]
    head = integrate(lambda at: size(at) * math.sin(angle(at) - at), 0, 1, points=marks)[0]
    tail = integrate(lambda at: size(at) * math.sin(angle(at)), 1, np.inf, weight="cos", wvar=1)[0]
    tail -= integrate(lambda at: size(at) * math.cos(angle(at)), 1, np.inf, weight="sin", wvar=1)[0]
    return min(max(0.5 + (head + tail) / math.pi, 0.0), 1.0)


def _flat(problem: Problem, jacobian: Array, threshold: float) -> list[list[str]]:
    """The parameters in each direction along which the moments hardly move. No set is repeated."""
    _, strengths, directions = np.linalg.svd(jacobian, full_matrices=False)
    involved = [
        [name for name, share in zip(problem.free, direction, strict=True) if abs(share) > 0.2]
        for direction in directions[strengths < threshold]
    ]
    return [names for at, names in enumerate(involved) if names not in involved[:at]]
