"""The chapter's labs. Each file holds one lab's entry and its description."""

from typing import Any

from crimemodels.education.labs.contest import CONTEST
from crimemodels.education.labs.fit import ESTIMATE
from crimemodels.education.labs.life import SOLVE
from crimemodels.education.labs.reform import DECOMPOSE
from crimemodels.labs.description import open_lab

LABS = {lab.name: lab for lab in (SOLVE, CONTEST, DECOMPOSE, ESTIMATE)}


def lab(name: str = "solve", preset: str = "recalibrated") -> Any:
    """A lab as an ipywidget: solve (one life), policy (at equal cost), decompose or estimate."""
    return open_lab(LABS, name, preset)
