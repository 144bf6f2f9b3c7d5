"""``moments`` and ``estimate``. The paper gives no standard errors, so this is calibration."""

from collections.abc import Sequence
from concurrent.futures import Executor

import pandas as pd

from crimemodels.core.errors import ParameterError
from crimemodels.estimation.calibration import calibration_problem
from crimemodels.estimation.checkpoints import CheckpointPath
from crimemodels.estimation.estimate import Estimate
from crimemodels.estimation.problem import Bounds
from crimemodels.estimation.running import Runner
from crimemodels.estimation.search import fit
from crimemodels.estimation.targets import moments_table, read_target
from crimemodels.numerics.least_squares import Precision
from crimemodels.race_gap.parameters import PRODUCTIVITY_IS_RESET, Params
from crimemodels.race_gap.solution import solve

# The first four are the paper's targets (Section 5), and the next five its tests (Table 5). The
# last is ours: the arrest rates in its introduction, over the risk of arrest for each crime.
DATA = {
    "mean_income": 1.0,
    "annual_interest_rate": 0.04,
    "debt_share_white": 0.15,
    "debt_share_black": 0.313,
    "arrest_ratio": 4.48,
    "inmates_dropout": 0.575,
    "inmates_college": 0.062,
    "inmates_employed": 0.713,
    "inmates_black": 0.404,
    "crime_rate": (0.8851 * 0.00535 + 0.1149 * 0.024) / 0.0492,
}
CALIBRATED = ("productivity", "discount_factor", "borrowing_limit_white", "borrowing_limit_black")
PRECISION = Precision(difference=1e-3, tolerance=1e-4, good_enough=1e-9)


def data_moments() -> pd.DataFrame:
    """The United States around 1996. The paper calibrates to the first four rows."""
    return moments_table(DATA, {})


def moments(params: Params | None = None, /, **changes: object) -> pd.DataFrame:
    """The model's own version of ``data_moments()``. An undefined moment is blank."""
    outcomes = solve(params, **changes).to_dict()
    return moments_table({name: outcomes[name] for name in DATA}, {})


def _predict(params: Params) -> dict[str, float]:
    return solve(params).to_dict()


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
    """Choose parameters so as to match moments.

    With no arguments it is the paper's exercise: productivity, the discount factor and the two
    borrowing limits are set by mean income, the interest rate and the shares of men in debt.
    Under ``normalise_income`` every solve sets productivity, so only the other three are free.

    ``target`` holds any rows of ``moments()``. ``start`` gives the first of the ``starts``, and the
    values of whatever is not ``free``. ``bounds`` is ``{name: (lowest, highest)}``. The starts
    run on the ``executor``, and resume from the ``checkpoint``, as in ``crimemodels.sweep``.
    ``covariance`` is that of the target's moments, by name, if their errors are not independent.
    """
    aim = read_target(
        data_moments().head(4) if target is None else target, DATA, covariance=covariance
    )
    start = Params._resolve(start, {})
    if free is None:
        free = CALIBRATED[1:] if start.normalise_income else CALIBRATED
    problem = calibration_problem(aim, free, start, bounds, _predict, PRECISION)
    if start.normalise_income and "productivity" in problem.free:
        raise ParameterError(PRODUCTIVITY_IS_RESET)
    return fit(problem, starts, seed, Runner(executor, checkpoint))
