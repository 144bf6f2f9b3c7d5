"""The chapter's labs. Each file holds one lab's entry and its description."""

from typing import Any

from crimemodels.addiction.labs.fit import ESTIMATE
from crimemodels.addiction.labs.legal import LEGAL
from crimemodels.addiction.labs.life import SOLVE
from crimemodels.addiction.labs.street import DECOMPOSE
from crimemodels.labs.description import open_lab

LABS = {lab.name: lab for lab in (SOLVE, DECOMPOSE, LEGAL, ESTIMATE)}


def lab(name: str = "solve", preset: str = "susceptible") -> Any:
    """A lab as an ipywidget: solve (one path), decompose (the street), legal or estimate."""
    return open_lab(LABS, name, preset)
