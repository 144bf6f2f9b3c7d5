"""Run lessons again and save their outputs: ``python -m tests.book.refresh NOTEBOOK ...``."""

import os
import sys

import nbformat
from nbclient import NotebookClient

LIVE_WIDGET = "application/vnd.jupyter.widget-view+json"


def refresh(path):
    notebook = nbformat.read(path, as_version=4)
    options = {"store_widget_state": False, "record_timing": False, "coalesce_streams": True}
    NotebookClient(notebook, timeout=600, **options).execute()
    for cell in notebook.cells:
        for output in cell.get("outputs", ()):
            # A widget is dead without its kernel. Dropping it lets viewers show the picture.
            output.get("data", {}).pop(LIVE_WIDGET, None)
    notebook.metadata.language_info = {"name": "python", "pygments_lexer": "ipython3"}
    nbformat.write(notebook, path)


if __name__ == "__main__":
    os.environ["CRIMEMODELS_QUIET"] = "1"
    for path in sys.argv[1:]:
        refresh(path)
