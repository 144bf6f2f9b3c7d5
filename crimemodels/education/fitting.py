"""``moments`` and ``estimate``. The paper gives no standard errors, so this is calibration."""

from collections.abc import Sequence
from concurrent.futures import Executor

import numpy as np
import pandas as pd

from crimemodels.core.errors import ParameterError
from crimemodels.education.parameters import TASTES, Params
from crimemodels.education.predictions import Predictor
from crimemodels.education.solution import without_reform
from crimemodels.estimation.calibration import calibration_problem
from crimemodels.estimation.checkpoints import CheckpointPath
from crimemodels.estimation.estimate import Estimate
from crimemodels.estimation.problem import Bounds
from crimemodels.estimation.running import Runner
from crimemodels.estimation.search import descend, fit
from crimemodels.estimation.targets import Target, moments_table, read_target
from crimemodels.numerics.least_squares import Precision

# Section 4. The level of earnings is our inference from the paper's money amounts.
AGGREGATES = {
    "mean_earnings": 1.88,
    "wealth_income_ratio": 3.45,
    "nonpositive_wealth_share": 0.155,
    "crime_rate": 0.056,
    "sentence_elasticity": -0.2,
}
# Table 8. Nobody in the first group goes to college, which only bounds that group's taste for it.
ENROLMENT = {
    **{f"dropout_share_{group}": share for group, share in enumerate((0.81, 0.56, 0.3, 0.13), 1)},
    **{f"college_share_{group}": share for group, share in enumerate((0.04, 0.12, 0.26), 2)},
}
DATA = AGGREGATES | ENROLMENT
# Our two further targets for 'deterring': the strong end of the range in Section 4, and a result of
# the paper's model in Section 5.1.
EXTENDED = DATA | {"arrest_elasticity": -0.4, "young_dropout_crime": 0.35}
SCHOOL_TASTES = [name for name in TASTES if name != "college_taste_1"]
CALIBRATED = (
    *("productivity", "discount_factor", "borrowing_limit", "crime_taste", "jail_utility"),
    *SCHOOL_TASTES,
)
PRECISION = Precision(difference=1e-3, tolerance=1e-3, good_enough=1e-5, central=False)
IMPORTANCE, SKETCH_POINTS = dict.fromkeys(EXTENDED, 10.0), 60


def _targets(extended: object) -> dict[str, float]:
    if not isinstance(extended, bool):
        raise ParameterError(f"extended must be True or False, not {extended!r}.")
    return EXTENDED if extended else DATA


def data_moments(*, extended: bool = False) -> pd.DataFrame:
    """The paper's twelve targets, for the United States around 1980.

    ``extended`` adds our two, which set ``arrest_utility`` and ``crime_noise`` in ``"deterring"``.
    """
    return moments_table(_targets(extended), {})


def moments(
    params: Params | None = None, /, *, extended: bool = False, **changes: object
) -> pd.DataFrame:
    """The model's own version of ``data_moments()``."""
    names = _targets(extended)
    predicted = Predictor(names)(Params._resolve(params, changes))
    return moments_table({name: predicted[name] for name in names}, {})


def _shares(aim: Target) -> np.ndarray:
    """Enrolment by ability and schooling."""
    wanted = dict(zip(aim.names, aim.values, strict=True))
    dropouts, graduates = (
        np.array([wanted.get(f"{level}_share_{group}", 0.0) for group in "1234"])
        for level in ("dropout", "college")
    )
    shares = np.column_stack([dropouts, 1 - dropouts - graduates, graduates])
    if (shares[:, :2] <= 0).any() or (graduates[1:] <= 0).any():
        raise ParameterError(
            "Each group's dropout and college shares must be positive, and sum to under one."
        )
    return shares


def _with_enrolment_matched(
    aim: Target, free: Sequence[str], start: Params, bounds: Bounds | None
) -> Params:
    """Fit the other parameters while the tastes for school follow, so that enrolment stays put.

    Enrolment is so sensitive that a search over everything at once would crawl.
    """
    shares = _shares(aim)
    exact, sketch = (Predictor(aim.names, points, shares) for points in (0, SKETCH_POINTS))
    if others := [name for name in free if name not in SCHOOL_TASTES]:
        own = {name: ends for name, ends in (bounds or {}).items() if name in others}
        problem = calibration_problem(aim, others, start, own, exact, PRECISION, sketch)
        start = problem.params_at(problem.values(descend(problem, problem.start).point))  # type: ignore[assignment]
    exact(start)
    return exact.params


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

    With no arguments it is the paper's calibration: productivity, patience, the borrowing limit,
    the utilities of crime and of jail, and seven tastes for school, against twelve targets. Slopes,
    and so the sensitivity table, come from a coarser grid.

    ``target`` holds any rows of ``moments(extended=True)``. ``start`` gives the first of the
    ``starts``, and the values of whatever is not ``free``. ``bounds`` is
    ``{name: (lowest, highest)}``. The starts run on the ``executor``, and resume from the
    ``checkpoint``, as in ``crimemodels.sweep``.
    ``covariance`` is that of the target's moments, by name, if their errors are not independent.
    """
    aim = read_target(
        data_moments() if target is None else target, EXTENDED, IMPORTANCE, covariance=covariance
    )
    start, free = Params._resolve(start, {}), CALIBRATED if free is None else free
    exact, sketch = (Predictor(aim.names, points) for points in (0, SKETCH_POINTS))
    problem = calibration_problem(aim, free, start, bounds, exact, PRECISION, sketch)
    invertible = problem.free.keys() >= set(SCHOOL_TASTES) and ENROLMENT.keys() <= set(aim.names)
    if invertible and start == without_reform(start):
        start = _with_enrolment_matched(aim, free, start, bounds)
        problem = calibration_problem(aim, free, start, bounds, exact, PRECISION, sketch)
    return fit(problem, starts, seed, Runner(executor, checkpoint))
