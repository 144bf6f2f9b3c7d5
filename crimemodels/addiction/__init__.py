"""Cozzi's thesis, chapter 2: hard drugs, drug selling and property crime.

Men choose each year how much to use, steal and sell, knowing that use builds a habit. The files
follow the thesis: ``parameters``, ``presets``, ``crime``, ``use``, ``lives``, ``cohort``,
``markets``, ``equilibrium``, ``channels``, ``policies``, ``predictions``, ``fitting``,
``search``, ``published``, ``explanations`` and ``labs``.
"""

from crimemodels.addiction.decomposing import decompose
from crimemodels.addiction.fitting import data_moments, estimate, moments
from crimemodels.addiction.labs import lab
from crimemodels.addiction.meanings import write_template
from crimemodels.addiction.parameters import Params, preset
from crimemodels.addiction.policies import best_legal_price, experiments, legal_prices
from crimemodels.addiction.published import replicate
from crimemodels.addiction.solution import Solution, solve

__all__ = [
    "Params",
    "Solution",
    "best_legal_price",
    "data_moments",
    "decompose",
    "estimate",
    "experiments",
    "lab",
    "legal_prices",
    "moments",
    "preset",
    "replicate",
    "solve",
    "write_template",
]
