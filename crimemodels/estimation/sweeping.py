"""Solve a model at many points."""

import functools
import importlib
import itertools
from collections.abc import Iterable
from concurrent.futures import Executor
from types import ModuleType
from typing import Any

import pandas as pd

from crimemodels.core.errors import ConvergenceError, ParameterError, require_known
from crimemodels.estimation.checkpoints import CheckpointPath
from crimemodels.estimation.running import Runner


def sweep(
    model: ModuleType,
    params: Any = None,
    /,
    *,
    executor: Executor | None = None,
    checkpoint: CheckpointPath = None,
    **values: Any,
) -> pd.DataFrame:
    """Solve at every combination of the listed values, one row per point.

    Parameters
    ----------
    model : module
        A model, such as ``crimemodels.punishment``.
    params : Params, optional
        The economy to start from; the default preset if omitted.
    executor : concurrent.futures.Executor, optional
        Where to solve; here by default.
    checkpoint : path, optional
        A file that keeps finished points, so that a killed run can resume.
    **values
        For each parameter, a list of values to try, or one value to hold.

    Returns
    -------
    DataFrame
        The point, its outcomes, the ``preset`` and a ``reason``. The reason is empty where the
        solve worked. Where it failed, the outcomes are blank and the reason says why.
    """
    if not hasattr(model, "solve"):
        raise ParameterError(f"sweep takes a model such as crimemodels.punishment, not {model!r}.")
    params = model.Params._resolve(params, {})
    for name in values:
        require_known(name, params.declared, "parameter")
    axes = [_axis(name, listed) for name, listed in values.items()]
    points = [dict(zip(values, point, strict=True)) for point in itertools.product(*axes)]
    task = functools.partial(_outcomes, model.__name__, params)
    found = Runner(executor, checkpoint).run(task, points, "Solving", params)
    # A checkpoint from an earlier release may lack an outcome. Those points are solved again.
    found = [
        row if row["reason"] or row.keys() >= model.Solution.declared.keys() else task(point)
        for row, point in zip(found, points, strict=True)
    ]
    rows = [
        row | point | {"preset": params.preset} for row, point in zip(found, points, strict=True)
    ]
    columns = dict.fromkeys([*values, *model.Solution.declared, "preset", "reason"])
    return pd.DataFrame(rows, columns=list(columns))


def _axis(name: str, listed: Any) -> list[Any]:
    axis = (
        list(listed) if isinstance(listed, Iterable) and not isinstance(listed, str) else [listed]
    )
    if not axis:
        raise ParameterError(f"{name} lists no values to sweep over.")
    return axis


def _outcomes(model: str, params: Any, point: dict[str, Any]) -> dict[str, Any]:
    try:
        return importlib.import_module(model).solve(params, **point).to_dict() | {"reason": ""}
    except (ParameterError, ConvergenceError) as error:
        return {"reason": str(error)}
