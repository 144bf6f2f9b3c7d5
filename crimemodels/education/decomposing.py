"""``decompose``: the channels as a reader sees them."""

import numpy as np

from crimemodels.core.decomposition import (
    Decomposition,
    describe_reform,
    reformed,
    require_solution,
)
from crimemodels.core.display import Format
from crimemodels.education.channels import CHANNELS, IN_GENERAL, IN_PARTIAL, crime_at_old_prices
from crimemodels.education.equilibrium import holding_spending
from crimemodels.education.parameters import POLICY
from crimemodels.education.solution import Solution, benchmark_record, solve, solved

NO_INCAPACITATION = {
    "incapacitation": "arrest follows the year's theft, and the released can steal again."
}
NO_LOAD = {"load": "the risk of arrest does not depend on how much crime there is."}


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
        levels = crime_at_old_prices(
            base.params._vector(), params._vector(), base._record, base._enrolled
        )
        levels[IN_PARTIAL], levels[IN_GENERAL] = partial.crime_rate, after.crime_rate
        channels = np.diff(levels)
    prisons = "prisons hold more or fewer would-be thieves; " if params.sentence_lottery else ""
    return Decomposition(
        before=base.crime_rate,
        after=after.crime_rate,
        channels=dict(zip(CHANNELS, channels, strict=True)),
        absent=NO_LOAD if params.sentence_lottery else NO_INCAPACITATION | NO_LOAD,
        method=(
            f"In this order: crime responds; {prisons}the arrested's wealth follows; everybody's "
            "does; schooling and inheritances; the tax, loot and victims; interest and skill "
            "prices."
        ),
        _heading=describe_reform(base, changes),
        _format=Format("{}", 3, scale=100),
        _unit="percentage points of crime",
    )
