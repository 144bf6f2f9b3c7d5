"""Random draws that are the same in Python and in the browser, where ``np.random`` is missing."""

import math

import numpy as np

from crimemodels.core.jit import Array, kernel
from crimemodels.numerics.normal import normal_cdf


@kernel
def _scramble(state: np.uint64) -> np.uint64:
    """The output function of the SplitMix64 generator."""
    state = (state ^ (state >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    state = (state ^ (state >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return state ^ (state >> np.uint64(31))


@kernel
def uniform(stream: int, index: int) -> float:
    """Draw number ``index`` of a stream, strictly between 0 and 1."""
    start = _scramble(np.uint64(stream) + np.uint64(1))
    bits = _scramble(start + np.uint64(index) * np.uint64(0x9E3779B97F4A7C15))
    return (float(bits >> np.uint64(12)) + 0.5) / 2.0**52


@kernel
def stratified(stream: int, count: int) -> Array:
    """Uniform draws in random order, one from each of ``count`` equal slices. They average well."""
    draws = np.empty(count)
    for index in range(count):
        other = int(uniform(stream, 2 * index) * (index + 1))
        draws[index] = draws[other]
        draws[other] = (index + uniform(stream, 2 * index + 1)) / count
    return draws


@kernel
def normal_quantile(probability: float) -> float:
    """A rough rational guess (Abramowitz and Stegun, 26.2.22), then two of Halley's steps."""
    tail = min(probability, 1 - probability)
    root = math.sqrt(-2 * math.log(tail))
    score = (2.30753 + 0.27061 * root) / (1 + root * (0.99229 + 0.04481 * root)) - root
    for _ in range(2):
        newton = (normal_cdf(score) - tail) * math.sqrt(2 * math.pi) * math.exp(0.5 * score * score)
        score -= newton / (1 + 0.5 * score * newton)
    return score if probability < 0.5 else -score
