"""The moments table that an estimate aims at, checked, and the weights that it implies."""

import dataclasses
import math
import numbers
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
import pandas as pd

from crimemodels.core.errors import ParameterError, require_known
from crimemodels.core.jit import Array
from crimemodels.estimation.covariance import read_covariance

COLUMNS = ["moment", "value", "standard_error"]


def moments_table(values: Mapping[str, float], errors: Mapping[str, float]) -> pd.DataFrame:
    """A moments table. A moment without a standard error gets a blank."""
    rows = [(name, float(value), errors.get(name, math.nan)) for name, value in values.items()]
    return pd.DataFrame(rows, columns=COLUMNS)


def log_gaps(moments: Array, data: Array) -> Array:
    """The log of model over data, softened so that it stays finite at zero."""
    return np.log((moments + 0.02 * data) / (1.02 * data))


@dataclasses.dataclass(frozen=True)
class Target:
    """Moments to match. Each gap is divided by its ``unit`` before it is squared."""

    names: list[str]
    values: Array
    errors: Array
    units: Array
    table: pd.DataFrame  # as it was given
    in_logs: bool = False  # for positive moments that may be missed by a large factor
    covariance: pd.DataFrame | None = None  # without one, the errors are independent

    def gaps(self, moments: Array) -> Array:
        """Model less data, in each moment's unit."""
        if self.in_logs:
            return log_gaps(moments, self.values) * self.values / self.units
        return (moments - self.values) / self.units

    @property
    def has_errors(self) -> bool:
        """Whether this is an estimate rather than a calibration."""
        return bool(np.isfinite(self.errors).all())


def read_target(
    table: object,
    known: Iterable[str],
    importance: Mapping[str, float] | None = None,
    in_logs: bool = False,
    covariance: object = None,
) -> Target:
    """Check a reader's table.

    Gaps are measured in standard errors if every moment has one. Otherwise they are relative gaps,
    perhaps ``in_logs``, times the model's ``importance``. A ``weight`` column overrides both.
    A ``covariance`` leaves the weights alone, but supplies any standard error that is blank.
    """
    if not isinstance(table, pd.DataFrame):
        raise ParameterError(
            f"The target must be a moments table (a DataFrame with the columns "
            f"{', '.join(COLUMNS)}), not {type(table).__name__}."
        )
    for column in COLUMNS[:2]:
        if list(table.columns).count(column) != 1:
            raise ParameterError(f"The moments table needs exactly one column called {column!r}.")
    if table.empty:
        raise ParameterError("The moments table has no rows.")
    names, known = list(table["moment"]), list(known)
    for name in names:
        require_known(name, known, "moment")
        if names.count(name) > 1:
            raise ParameterError(f"The moment {name!r} appears more than once.")

    values = _numbers(table, "value", positive=False, blanks=False)
    errors = _numbers(table, "standard_error", positive=True, blanks=True)
    matrix = None if covariance is None else read_covariance(covariance, names)
    if matrix is not None:
        errors = np.where(np.isnan(errors), np.sqrt(np.diag(matrix)), errors)
    given = pd.DataFrame(dict(zip(COLUMNS, (names, values, errors), strict=True)))
    if "weight" in table:
        given["weight"] = _numbers(table, "weight", positive=True, blanks=False)
        units = given["weight"].to_numpy() ** -0.5
    elif np.isfinite(errors).all():
        units = errors
    else:
        sizes = np.where(values == 0, 1.0, np.abs(values))
        units = sizes / np.array([(importance or {}).get(name, 1.0) for name in names])
        if in_logs:
            _numbers(table, "value", positive=True, blanks=False)
        return Target(names, values, errors, units, given, in_logs)
    return Target(names, values, errors, units, given, covariance=matrix)


def _numbers(table: pd.DataFrame, column: str, *, positive: bool, blanks: bool) -> Array:
    cells: Any = table[column] if column in table else [None] * len(table)
    checked = []
    for name, cell in zip(table["moment"], cells, strict=True):
        is_number = isinstance(cell, numbers.Real) and not isinstance(cell, bool)
        if blanks and pd.isna(cell) is True:
            checked.append(math.nan)
        elif is_number and math.isfinite(cell) and (float(cell) > 0 or not positive):
            checked.append(float(cell))
        else:
            wanted = ("a positive" if positive else "a finite") + " number" + " or blank" * blanks
            raise ParameterError(f"The {column} of {name!r} must be {wanted}, not {cell!r}.")
    return np.array(checked)
