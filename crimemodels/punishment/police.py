"""The police technology (Section 2.3, equation 1).

Patrols detect a crime with probability 1 - exp(-ζ₁ × patrol spending), and every arrest takes money
from patrols. With v crimes, p therefore solves -log(1 - p) + ζ₂ v p = ζ₁ k.
"""

import math

from crimemodels.core.jit import kernel
from crimemodels.punishment.parameters import Economy


@kernel
def spending_needed(economy: Economy, detection: float, crimes: float) -> float:
    """The police budget that detects this share of this many crimes."""
    effort = economy.congestion * crimes * detection - math.log1p(-detection)
    return effort / economy.police_efficiency


@kernel
def detection_achieved(economy: Economy, spending: float, crimes: float) -> float:
    """The inverse of ``spending_needed``; the paper writes it with Lambert's W function."""
    detection = -math.expm1(-economy.police_efficiency * spending)
    # Spending is convex in p, so Newton's method falls steadily from the uncongested value.
    while True:
        excess = spending_needed(economy, detection, crimes) - spending
        slope = (economy.congestion * crimes + 1 / (1 - detection)) / economy.police_efficiency
        step = excess / slope
        detection -= step
        if not step > 1e-13 * detection:
            return detection
