"""The covariance of a target's moments: checking a reader's, and drawing noise from it."""

from typing import Any

import numpy as np
import pandas as pd

from crimemodels.core.errors import ParameterError
from crimemodels.core.jit import Array

ROUNDING = 1e-6  # in correlations, so that a matrix typed to a few digits passes


def read_covariance(covariance: object, names: list[str]) -> pd.DataFrame:
    """A checked covariance, in the target's order. A bare array is taken to be in that order."""
    try:
        matrix = np.array(covariance, dtype=float)
    except (TypeError, ValueError):
        raise ParameterError(
            "The covariance must be a table of numbers, with the moments' names as its index and "
            "its columns."
        ) from None
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
        raise ParameterError(f"The covariance must be square, but its shape is {matrix.shape}.")
    if isinstance(covariance, pd.DataFrame):
        _require_names(list(covariance.index), names, "rows")
        _require_names(list(covariance.columns), names, "columns")
        matrix = covariance.loc[names, names].to_numpy(dtype=float)
    elif len(matrix) != len(names):
        raise ParameterError(
            f"The covariance has {len(matrix)} rows, but the target has {len(names)} moments."
        )
    _require_semidefinite(matrix, names)
    return pd.DataFrame((matrix + matrix.T) / 2, index=names, columns=names)


def _require_names(given: list[object], names: list[str], axis: str) -> None:
    faults: dict[str, list[Any]] = {
        "name moments that the target lacks": [name for name in given if name not in names],
        "leave out the target's moments": [name for name in names if name not in given],
        "repeat moments": [name for name in names if given.count(name) > 1],
    }
    for fault, found in faults.items():
        if found:
            raise ParameterError(f"The covariance's {axis} {fault}: {', '.join(map(repr, found))}.")


def _require_semidefinite(matrix: Array, names: list[str]) -> None:
    for row, column in np.argwhere(~np.isfinite(matrix)):
        raise ParameterError(
            f"The covariance of {names[row]!r} and {names[column]!r} must be a finite number."
        )
    for row in np.flatnonzero(np.diag(matrix) <= 0):
        raise ParameterError(
            f"The covariance must be positive semi-definite, with positive variances, but that of "
            f"{names[row]!r} is {matrix[row, row]:.3g}."
        )
    # Moments differ in size by many powers of ten, so a fault among the small ones would pass as
    # rounding unless the matrix is scaled first.
    correlation = _correlation(matrix)
    for row, column in np.argwhere(np.abs(correlation - correlation.T) > ROUNDING):
        raise ParameterError(
            f"The covariance must be symmetric, but for {names[row]!r} and {names[column]!r} it "
            f"has {matrix[row, column]:.6g} one way and {matrix[column, row]:.6g} the other."
        )
    variances, directions = np.linalg.eigh(correlation)
    if variances[0] < -ROUNDING * len(names):
        first, second = (names[at] for at in np.argsort(-np.abs(directions[:, 0]))[:2])
        raise ParameterError(
            "The covariance must be positive semi-definite, but it gives a negative variance to a "
            f"combination of the moments, chiefly {first!r} and {second!r}."
        )


def _correlation(matrix: Array) -> Array:
    errors = np.sqrt(np.diag(matrix))
    return matrix / np.outer(errors, errors)


def correlated(shocks: Array, covariance: pd.DataFrame) -> Array:
    """Independent standard shocks, mixed so as to have this covariance.

    Shares that add up make it singular, which rules out a Cholesky factor. The symmetric square
    root is unique, so every machine draws the same noise.
    """
    matrix = covariance.to_numpy()
    variances, directions = np.linalg.eigh(_correlation(matrix))
    root = (directions * np.sqrt(np.where(variances > 1e-12, variances, 0))) @ directions.T
    return np.sqrt(np.diag(matrix)) * (root @ shocks)
