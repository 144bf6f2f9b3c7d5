"""The covariance of moments among which the shares of arrests by age add up to one."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from crimemodels.core.errors import ParameterError
from crimemodels.estimation.targets import read_target
from crimemodels.punishment.data import ARREST_SHARES, STANDARD_ERRORS, data_moments

SHARES = list(ARREST_SHARES)


def share_covariance(
    target: pd.DataFrame | None = None, *, years: Iterable[pd.DataFrame] | None = None
) -> pd.DataFrame:
    """A ``covariance`` for ``estimate``, in which the errors of the 15 age shares add up to zero.

    Each share gets an independent error, and then all are rescaled to keep their sum. To first
    order that gives A D A', where D holds the variances and A = I - s1'. Other moments stay
    independent. ``target`` is ``data_moments()`` by default.

    ``years`` lists three or more tables from ``read_arrests``, one for each year. The shares' block
    is then their sample covariance.
    """
    aim = read_target(data_moments() if target is None else target, STANDARD_ERRORS)
    table = aim.table.set_index("moment")
    _require_shares(table.index, "The target")
    errors = table["standard_error"]
    needed = errors if years is None else errors.drop(SHARES)
    if needed.isna().any():
        blank = ", ".join(needed.index[needed.isna()])
        raise ParameterError(f"A covariance needs standard errors, and these have none: {blank}.")
    covariance = pd.DataFrame(np.diag(errors**2), aim.names, aim.names)
    if years is None:
        shares = table.loc[SHARES, "value"].to_numpy()
        rescaling = np.eye(shares.size) - shares[:, None] / shares.sum()
        block = (rescaling * errors[SHARES].to_numpy() ** 2) @ rescaling.T
    else:
        block = _by_year(years).cov().to_numpy()
    covariance.loc[SHARES, SHARES] = block
    return covariance


def _require_shares(names: pd.Index, whose: str) -> None:
    if missing := [name for name in SHARES if name not in names]:
        raise ParameterError(f"{whose} must have all 15 shares, but lacks {', '.join(missing)}.")


def _by_year(years: object) -> pd.DataFrame:
    listed = list(years) if isinstance(years, Iterable) else []
    if len(listed) < 3 or not all(isinstance(table, pd.DataFrame) for table in listed):
        raise ParameterError("years must list three or more tables from read_arrests.")
    rows = []
    for table in listed:
        values = read_target(table, STANDARD_ERRORS).table.set_index("moment")["value"]
        _require_shares(values.index, "Each of the years")
        rows.append(values[SHARES])
    return pd.DataFrame(rows)
