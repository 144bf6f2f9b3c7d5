"""The chapter's labs. Each file holds one lab's entry and its description."""

from typing import Any

from crimemodels.labs.description import open_lab
from crimemodels.police.labs.city import CITY
from crimemodels.police.labs.fit import ESTIMATE
from crimemodels.police.labs.reform import DECOMPOSE
from crimemodels.police.labs.scatter import NATION
from crimemodels.police.labs.sharing import ALLOCATE

LABS = {lab.name: lab for lab in (NATION, CITY, DECOMPOSE, ALLOCATE, ESTIMATE)}


def lab(name: str = "nation", preset: str = "calibrated") -> Any:
    """A lab as an ipywidget: nation, solve (one city), decompose, allocate or estimate."""
    return open_lab(LABS, name, preset)
