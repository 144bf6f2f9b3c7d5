"""Structural models of crime, one subpackage per paper.

The names in ``__all__`` here, and in each model's ``__all__``, are public. The rest may change.
"""

import importlib
from types import ModuleType

from crimemodels.core.errors import ConvergenceError, ParameterError
from crimemodels.estimation.profiling import profile
from crimemodels.estimation.redrawing import bootstrap, monte_carlo
from crimemodels.estimation.sweeping import sweep
from crimemodels.files.moments import read_moments
from crimemodels.files.storage import load, save
from crimemodels.files.writing import write_csv

MODELS = ("punishment", "police", "race_gap", "education", "addiction", "severance")

__all__ = [
    "MODELS",
    "ConvergenceError",
    "ParameterError",
    "bootstrap",
    "load",
    "monte_carlo",
    "profile",
    "read_moments",
    "save",
    "sweep",
    "write_csv",
]


def __getattr__(name: str) -> ModuleType:
    """Load a model on first use, so that nobody waits for the ones they do not need."""
    if name in (*MODELS, "compare"):
        return importlib.import_module(f"crimemodels.{name}")
    raise AttributeError(f"module 'crimemodels' has no attribute {name!r}")
