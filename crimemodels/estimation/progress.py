"""A progress bar that suits a terminal or a notebook, and stays away from quick work."""

from collections.abc import Iterable, Sequence
from typing import TypeVar

from crimemodels.core.jit import is_quiet

Item = TypeVar("Item")


def progress_bar(items: Sequence[Item], label: str) -> Iterable[Item]:
    """Go through the items, showing a bar once the work has lasted a moment."""
    if is_quiet():
        return items
    from tqdm.auto import tqdm  # in a notebook this loads ipywidgets, so not at import

    return tqdm(items, desc=label, leave=False, delay=0.2)
