"""Cozzi (2010), "Accounting for the Racial Property Crime Gap in the US".

Men with the same preferences and the same risk of arrest save, borrow and steal, in labour and
credit markets that differ by race and schooling. The files follow the paper: ``parameters``,
``choice``, ``saving``, ``corners``, ``wealth``, ``markets``, ``equilibrium``, ``outcomes``,
``causes``, ``policies``, ``channels``, ``fitting``, ``published`` and ``labs``.
"""

from crimemodels.race_gap.decomposing import decompose
from crimemodels.race_gap.fitting import data_moments, estimate, moments
from crimemodels.race_gap.gaps import close_gaps, counterfactuals, shapley
from crimemodels.race_gap.labs import lab
from crimemodels.race_gap.meanings import write_template
from crimemodels.race_gap.parameters import Params, preset
from crimemodels.race_gap.policies import compare_policies
from crimemodels.race_gap.published import replicate
from crimemodels.race_gap.solution import Solution, solve

__all__ = [
    "Params",
    "Solution",
    "close_gaps",
    "compare_policies",
    "counterfactuals",
    "data_moments",
    "decompose",
    "estimate",
    "lab",
    "moments",
    "preset",
    "replicate",
    "shapley",
    "solve",
    "write_template",
]
