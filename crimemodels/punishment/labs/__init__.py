"""The chapter's labs. Each file holds one lab's entry and its description."""

from typing import Any

from crimemodels.labs.description import open_lab
from crimemodels.punishment.labs.economy import SOLVE
from crimemodels.punishment.labs.fit import ESTIMATE
from crimemodels.punishment.labs.reform import DECOMPOSE, POLICY
from crimemodels.punishment.labs.search import SEARCH
from crimemodels.punishment.labs.years import TRANSITION

LABS = {lab.name: lab for lab in (POLICY, SOLVE, DECOMPOSE, SEARCH, ESTIMATE, TRANSITION)}


def lab(name: str = "policy", preset: str = "printed") -> Any:
    """A lab as an ipywidget: policy, solve, decompose, search, estimate or transition."""
    return open_lab(LABS, name, preset)
