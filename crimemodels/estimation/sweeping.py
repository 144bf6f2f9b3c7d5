"""Solve a model at many points."""

import itertools
from collections.abc import Iterable
from types import ModuleType
from typing import Any

import pandas as pd

from crimemodels.core.errors import ConvergenceError, ParameterError, require_known
from crimemodels.estimation.progress import progress_bar


def sweep(model: ModuleType, params: Any = None, /, **values: Any) -> pd.DataFrame:
    """Solve at every combination of the listed values, one row per point.

    Parameters
    ----------
    model : module
        A model, such as ``crimemodels.punishment``.
    params : Params, optional
        The economy to start from; the default preset if omitted.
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
    rows = [_row(model, params, point) for point in progress_bar(points, "Solving")]
    columns = dict.fromkeys([*values, *model.Solution.declared, "preset", "reason"])
    return pd.DataFrame(rows, columns=list(columns))


def _axis(name: str, listed: Any) -> list[Any]:
    axis = (
        list(listed) if isinstance(listed, Iterable) and not isinstance(listed, str) else [listed]
    )
    if not axis:
        raise ParameterError(f"{name} lists no values to sweep over.")
    return axis


def _row(model: ModuleType, params: Any, point: dict[str, Any]) -> dict[str, Any]:
    try:
        found = model.solve(params, **point).to_dict() | {"reason": ""}
    except (ParameterError, ConvergenceError) as error:
        found = {"reason": str(error)}
    return found | point | {"preset": params.preset}
