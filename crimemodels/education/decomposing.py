"""``decompose``: the channels as a reader sees them."""

import numpy as np

from crimemodels.core.decomposition import (
    Decomposition,
    describe_reform,
    reformed,
    require_solution,
)
from crimemodels.core.display import Format
from crimemodels.education.channels import CHANNELS, early_channels
from crimemodels.education.equilibrium import holding_spending
from crimemodels.education.parameters import POLICY
from crimemodels.education.solution import Solution, benchmark_record, solve, solved


def decompose(base: Solution, /, **changes: float) -> Decomposition:
    """Split the change in the crime rate.

    A reform may change ``sentence_years``, ``arrest_probability``, ``high_school_subsidy``,
    ``eligible_share`` or ``offered_share``. All the channels but ``prices`` add up to its effect in
    partial equilibrium.
    """
    base = require_solution(base, Solution)
    params = reformed(base.params, changes, POLICY)
    channels, after = np.zeros(len(CHANNELS)), base
    if params != base.params:
        after = partial = solve(params)
        if params.equilibrium == "general":
            partial = solved(params, holding_spending(benchmark_record(params), True), base._record)
        channels = early_channels(
            base.params._vector(), params._vector(), base._held(), base._state()
        )
        channels[4] = partial.crime_rate - base.crime_rate - channels[:4].sum()
        channels[5] = after.crime_rate - partial.crime_rate
    return Decomposition(
        before=base.crime_rate,
        after=after.crime_rate,
        channels=dict(zip(CHANNELS, channels, strict=True)),
        absent={
            "incapacitation": "arrest follows the year's theft, and the released can steal again.",
            "load": "the risk of arrest does not depend on how much crime there is.",
        },
        method=(
            "In this order: crime responds; the arrested's wealth follows; everybody's does; "
            "schooling and inheritances; the tax, loot and victims; interest and skill prices."
        ),
        _heading=describe_reform(base, changes),
        _format=Format("{}", 3, scale=100),
        _unit="percentage points of crime",
    )
