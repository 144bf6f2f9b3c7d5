"""Fella and Gallipoli (2007), "Education and Crime over the Life Cycle".

Youths choose their schooling, and then save and steal until they retire. The files follow the
paper: ``parameters``, ``people``, ``saving``, ``lives``, ``schooling``, ``cohort``, ``markets``,
``generations``, ``equilibrium``, ``channels``, ``experiments``, ``fitting``, ``figures``,
``explanations``, ``published`` and ``labs``.
"""

from crimemodels.education.decomposing import decompose
from crimemodels.education.experiments import compare_policies, equal_cost, trial
from crimemodels.education.fitting import data_moments, estimate, moments
from crimemodels.education.labs import lab
from crimemodels.education.meanings import write_template
from crimemodels.education.parameters import Params, preset
from crimemodels.education.published import replicate
from crimemodels.education.solution import Solution, solve

__all__ = [
    "Params",
    "Solution",
    "compare_policies",
    "data_moments",
    "decompose",
    "equal_cost",
    "estimate",
    "lab",
    "moments",
    "preset",
    "replicate",
    "solve",
    "trial",
    "write_template",
]
