"""The standard normal distribution."""

import math

from crimemodels.core.jit import kernel


@kernel
def normal_cdf(score: float) -> float:
    """The probability of a draw below ``score``, accurate far into the lower tail."""
    return 0.5 * math.erfc(-score / math.sqrt(2.0))
