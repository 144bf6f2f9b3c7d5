"""Turn a lesson's notebook into its page. The notebook itself holds nothing but plain Jupyter."""

import itertools
from collections.abc import Iterator
from typing import Any

from crimemodels.labs.description import MIME_TYPE

Cell = dict[str, Any]


def for_the_page(notebook: dict[str, Any]) -> dict[str, Any]:
    """Replace each lab's saved picture by the hosted lab, and fold each worked solution away."""
    cells: list[Cell] = []
    for is_solution, run in itertools.groupby(notebook["cells"], _is_solution):
        shown = [part for cell in run for part in _with_lab(cell)]
        if is_solution:
            # The first cell is the heading under which JupyterLab folds the rest.
            opening = '<details class="cm-solution"><summary>Solution</summary>'
            shown = [_text(opening, shown[0]), *shown[1:], _text("</details>", shown[-1])]
        cells += shown
    return notebook | {"cells": cells}


def _is_solution(cell: Cell) -> bool:
    return "solution" in cell["metadata"].get("tags", ())


def _with_lab(cell: Cell) -> Iterator[Cell]:
    outputs = [output.get("data", {}) for output in cell.get("outputs", ())]
    markers = [data[MIME_TYPE] for data in outputs if MIME_TYPE in data]
    yield cell | {"outputs": []} if markers else cell
    for marker in markers:
        yield _text("```{{lab}} {model} {lab} {preset}\n```".format(**marker), cell)


def _text(source: str, beside: Cell) -> Cell:
    identifier = f"{beside['id']}-{len(source)}"
    return {"cell_type": "markdown", "id": identifier, "metadata": {}, "source": source}
