"""Repeating an estimate with something changed."""

import importlib
from types import ModuleType
from typing import Any

import numpy as np

from crimemodels.core.errors import ConvergenceError, ParameterError
from crimemodels.estimation.estimate import Estimate


def model_of(fit: Estimate) -> ModuleType:
    return importlib.import_module(type(fit.params).__module__.rpartition(".")[0])


def require_errors(fit: object, call: str) -> Estimate:
    if not isinstance(fit, Estimate):
        raise ParameterError(f"{call} takes the result of estimate(), not {type(fit).__name__}.")
    if fit.covariance is None:
        raise ParameterError(
            f"{call} needs a standard error for every moment, and this fit is a calibration."
        )
    return fit


def attempt(fit: Estimate, **changes: Any) -> dict[str, Any]:
    """One search from the fitted parameters, as plain data. A failure gives its ``reason``."""
    try:
        again = model_of(fit).estimate(**fit._call | changes, start=fit.params, starts=1)
    except (ParameterError, ConvergenceError, np.linalg.LinAlgError) as error:
        blank: dict[str, Any] = {"estimate": {}, "standard_error": {}, "objective": np.nan}
        return blank | {"warnings": "", "reason": str(error)}
    found = again.table[["estimate", "standard_error"]].to_dict()
    return found | {
        "objective": again.objective,
        "warnings": " ".join(again.warnings),
        "reason": "",
    }
