"""Structural models of crime, one subpackage per paper.

The names in ``__all__`` here, and in each model's ``__all__``, are public. The rest may change.
"""

import importlib
from types import ModuleType

from crimemodels.core.errors import ConvergenceError, ParameterError
from crimemodels.estimation.sweeping import sweep

MODELS = ("punishment", "police", "race_gap", "education")

__all__ = ["MODELS", "ConvergenceError", "ParameterError", "sweep"]


def __getattr__(name: str) -> ModuleType:
    """Load a model on first use, so that nobody waits for the ones they do not need."""
    if name in MODELS:
        return importlib.import_module(f"crimemodels.{name}")
    raise AttributeError(f"module 'crimemodels' has no attribute {name!r}")
