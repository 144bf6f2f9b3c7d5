"""The chapter's labs. Each file holds one lab's entry and its description."""

from typing import Any

from crimemodels.labs.description import open_lab
from crimemodels.race_gap.labs.economy import SOLVE
from crimemodels.race_gap.labs.fit import ESTIMATE
from crimemodels.race_gap.labs.reform import DECOMPOSE
from crimemodels.race_gap.labs.switches import GAPS

LABS = {lab.name: lab for lab in (SOLVE, GAPS, DECOMPOSE, ESTIMATE)}


def lab(name: str = "solve", preset: str = "concave") -> Any:
    """A lab as an ipywidget: solve, gaps, decompose or estimate."""
    return open_lab(LABS, name, preset)
