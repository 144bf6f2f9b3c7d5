"""``moments`` and ``estimate``. The targets are the thesis's results, so this is calibration."""

import functools
from collections.abc import Iterable, Sequence
from concurrent.futures import Executor

import pandas as pd

from crimemodels.estimation.calibration import calibration_problem
from crimemodels.estimation.checkpoints import CheckpointPath
from crimemodels.estimation.estimate import Estimate
from crimemodels.estimation.problem import Bounds
from crimemodels.estimation.running import Runner
from crimemodels.estimation.search import fit
from crimemodels.estimation.targets import moments_table, read_target
from crimemodels.numerics.least_squares import Precision
from crimemodels.severance.equilibrium import COARSE_POINTS
from crimemodels.severance.outcomes import allocation_of
from crimemodels.severance.parameters import Params, read_economy
from crimemodels.severance.solution import equilibrium_of

# Table 4.3. Each name ends in the months of severance. Its welfare, fund and profits are left out,
# because they disagree with its own accounts.
DATA = {
    "output_0": 1.220,
    "investment_share_0": 0.205,
    "tax_0": 0.017,
    "borrowing_limit_0": -0.162,
    "investment_share_15": 0.244,
    "labour_share_15": 0.585,
    "severance_paid_15": 0.187,
    "borrowing_limit_15": -0.056,
}
IDENTIFIED = (
    *("efficiency_scale", "discount_factor", "replacement_rate", "age_curvature"),
    *("wages_per_month", "tenure_probability"),
)
PRECISION = Precision(difference=5e-4, tolerance=1e-2, good_enough=1e-6)


def data_moments() -> pd.DataFrame:
    """Eight figures from the thesis's Table 4.3, without severance and with 15 months of it."""
    return moments_table(DATA, {})


def _predict(names: Iterable[str], points: int, params: Params) -> dict[str, float]:
    predicted: dict[str, float] = {}
    for months in sorted({name.rpartition("_")[2] for name in names}):
        economy = params.replace(
            severance_months=int(months), grid_points=points or params.grid_points
        )
        found = allocation_of(read_economy(economy._vector()), equilibrium_of(economy))
        predicted |= {f"{name}_{months}": value for name, value in found._asdict().items()}
    return predicted


def moments(params: Params | None = None, /, **changes: object) -> pd.DataFrame:
    """The model's own version of ``data_moments()``, whatever its ``severance_months``."""
    predicted = _predict(DATA, 0, Params._resolve(params, changes))
    return moments_table({name: predicted[name] for name in DATA}, {})


def estimate(
    target: pd.DataFrame | None = None,
    free: Sequence[str] | None = None,
    start: Params | None = None,
    *,
    covariance: pd.DataFrame | None = None,
    bounds: Bounds | None = None,
    starts: int = 1,
    seed: int = 0,
    executor: Executor | None = None,
    checkpoint: CheckpointPath = None,
) -> Estimate:
    """Choose parameters so as to match moments.

    With no arguments it asks which six parameters the thesis's table implies: the scale and slope
    of earnings, patience, the benefit, what a month of severance pays, and how fast tenure grows.
    Slopes, and so the sensitivity table, come from a coarser grid.

    ``target`` holds any rows of ``moments()``. ``start`` gives the first of the ``starts``, and the
    values of whatever is not ``free``. ``bounds`` is ``{name: (lowest, highest)}``. The starts
    run on the ``executor``, and resume from the ``checkpoint``, as in ``crimemodels.sweep``.
    ``covariance`` is that of the target's moments, by name, if their errors are not independent.
    """
    aim = read_target(
        data_moments() if target is None else target,
        DATA,
        dict.fromkeys(DATA, 10.0),
        covariance=covariance,
    )
    start, free = Params._resolve(start, {}), IDENTIFIED if free is None else free
    exact, sketch = (
        functools.partial(_predict, aim.names, size) for size in (0, COARSE_POINTS + 10)
    )
    return fit(
        calibration_problem(aim, free, start, bounds, exact, PRECISION, sketch),
        starts,
        seed,
        Runner(executor, checkpoint),
    )
