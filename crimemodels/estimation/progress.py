"""A progress bar that suits a terminal or a notebook, and stays away from quick work."""

import contextlib
import contextvars
from collections.abc import Iterable, Iterator, Sequence
from typing import TypeVar

from crimemodels.core.jit import is_quiet

Item = TypeVar("Item")
_NESTED = contextvars.ContextVar("nested", default=False)


@contextlib.contextmanager
def without_bars() -> Iterator[None]:
    """For a task within a long run, which has a bar already."""
    token = _NESTED.set(True)
    try:
        yield
    finally:
        _NESTED.reset(token)


def progress_bar(items: Sequence[Item], label: str) -> Iterable[Item]:
    """Go through the items, showing a bar once the work has lasted a moment."""
    if is_quiet() or _NESTED.get():
        return items
    from tqdm.auto import tqdm  # in a notebook this loads ipywidgets, so not at import

    return tqdm(items, desc=label, leave=False, delay=0.2)
