"""The lab in which five models answer one question."""

from typing import Any

from crimemodels.compare.labs.contest import ENFORCEMENT
from crimemodels.labs.description import open_lab

LABS = {ENFORCEMENT.name: ENFORCEMENT}


def lab(name: str = "enforcement", preset: str = "defaults") -> Any:
    """The lab as an ipywidget."""
    return open_lab(LABS, name, preset)
