"""``decompose``: the channels as a reader sees them."""

import numpy as np

from crimemodels.core.decomposition import (
    Decomposition,
    describe_reform,
    reformed,
    require_solution,
)
from crimemodels.core.display import Format
from crimemodels.police.channels import CHANNELS, crime_by_step
from crimemodels.police.nation import FREE_TO_CHOOSE, solve_nation
from crimemodels.police.parameters import as_economy
from crimemodels.police.solution import Solution

REFORMS = (
    "police_multiplier",
    "hiring_subsidy",
    "arrest_constant",
    "arrest_dropout_slope",
    "arrest_exponent",
    "consumption_if_arrested",
)
POINTS = Format("{}", 3, scale=100)


def decompose(base: Solution, /, **changes: float) -> Decomposition:
    """Split the change in the national crime rate.

    A reform may change ``police_multiplier``, ``hiring_subsidy``, ``consumption_if_arrested``, or
    the arrest technology: ``arrest_constant``, ``arrest_dropout_slope`` and ``arrest_exponent``.
    """
    base = require_solution(base, Solution)
    after = reformed(base.params, changes, REFORMS)
    levels = crime_by_step(as_economy(base.params), as_economy(after), base._nation)
    # Both ends are solved apart from the steps, so that a faulty step leaves a residual.
    outcomes = solve_nation(as_economy(after), base._nation, FREE_TO_CHOOSE)
    return Decomposition(
        before=base.crime_rate,
        after=float(outcomes["crime_rate"].mean()),
        channels=dict(zip(CHANNELS, np.diff(levels), strict=True)),
        absent={
            "incapacitation": "there is one period, and an arrest removes nobody.",
            "recidivism": "there is no second period in which to offend again.",
        },
        method=(
            "From each old equilibrium, in this order: choices respond; arrests follow crime; "
            "wages and loot follow; the equilibrium is drawn afresh; cities choose police again."
        ),
        _heading=describe_reform(base, changes),
        _format=POINTS,
        _unit="percentage points of crime",
    )
