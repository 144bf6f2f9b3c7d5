"""The chapter's labs. Each file holds one lab's entry and its description."""

from typing import Any

from crimemodels.labs.description import open_lab
from crimemodels.severance.labs.economy import SOLVE
from crimemodels.severance.labs.fit import ESTIMATE
from crimemodels.severance.labs.reform import DECOMPOSE
from crimemodels.severance.labs.tilt import WAGES

LABS = {lab.name: lab for lab in (WAGES, SOLVE, DECOMPOSE, ESTIMATE)}


def lab(name: str = "wages", preset: str = "stated") -> Any:
    """A lab as an ipywidget: wages, solve, decompose or estimate."""
    return open_lab(LABS, name, preset)
