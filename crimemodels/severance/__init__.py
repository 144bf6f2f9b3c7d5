"""Cozzi's thesis, chapter 4: severance pay when workers cannot insure and wages can adjust.

The files follow the thesis: ``parameters``, ``careers``, ``contracts``, ``households``,
``equilibrium``, ``welfare``, ``channels``, ``fitting``, ``published``,
``explanations`` and ``labs``.
"""

from crimemodels.severance.bonding import new_hires, wage_schedule
from crimemodels.severance.decomposing import decompose, decompose_newborn
from crimemodels.severance.fitting import data_moments, estimate, moments
from crimemodels.severance.labs import lab
from crimemodels.severance.meanings import write_template
from crimemodels.severance.parameters import Params, preset
from crimemodels.severance.published import replicate
from crimemodels.severance.simulation import simulate_welfare
from crimemodels.severance.solution import Solution, solve

__all__ = [
    "Params",
    "Solution",
    "data_moments",
    "decompose",
    "decompose_newborn",
    "estimate",
    "lab",
    "moments",
    "new_hires",
    "preset",
    "replicate",
    "simulate_welfare",
    "solve",
    "wage_schedule",
    "write_template",
]
