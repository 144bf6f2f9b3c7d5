"""Ferraz and Soares (2022), "Socially Optimal Crime and Punishment", IZA Discussion Paper 15053.

People choose each year whether to steal, prison erodes what they can earn, and arrests use up the
police's time. The files follow the paper: ``parameters``, ``earnings``, ``choice``,
``population``, ``police``, ``equilibrium``, ``welfare``, ``planner``, ``channels``,
``paths``, ``predictions``, ``published`` and ``labs``.
"""

from crimemodels.punishment.arrests import read_arrests
from crimemodels.punishment.data import data_moments
from crimemodels.punishment.decomposing import decompose, marginal
from crimemodels.punishment.fitting import estimate, moments
from crimemodels.punishment.labs import lab
from crimemodels.punishment.meanings import write_template
from crimemodels.punishment.optimal import optimum
from crimemodels.punishment.parameters import Params, preset
from crimemodels.punishment.published import replicate
from crimemodels.punishment.shares import share_covariance
from crimemodels.punishment.solution import Solution, solve
from crimemodels.punishment.studies import (
    confidence_region,
    loss_surface,
    optimum_by_police_share,
    optimum_by_targeting,
)
from crimemodels.punishment.timing import transition

__all__ = [
    "Params",
    "Solution",
    "confidence_region",
    "data_moments",
    "decompose",
    "estimate",
    "lab",
    "loss_surface",
    "marginal",
    "moments",
    "optimum",
    "optimum_by_police_share",
    "optimum_by_targeting",
    "preset",
    "read_arrests",
    "replicate",
    "share_covariance",
    "solve",
    "transition",
    "write_template",
]
