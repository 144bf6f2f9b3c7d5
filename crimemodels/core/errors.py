"""The two errors that a reader can meet, and help with misspelt names."""

import difflib
from collections.abc import Iterable


class ParameterError(ValueError):
    """A name or value that the model cannot accept."""


class ConvergenceError(RuntimeError):
    """A solve that found no answer. The message gives the likely economic cause."""


def require_known(name: object, known: Iterable[str], kind: str) -> None:
    """Refuse a name that is not among the known ones, suggesting the nearest."""
    names = list(known)
    if isinstance(name, str) and name in names:
        return
    nearest = difflib.get_close_matches(str(name).lower(), names, n=1, cutoff=0.5)
    hint = f" Did you mean {nearest[0]!r}?" if nearest else ""
    raise ParameterError(f"Unknown {kind} {name!r}.{hint} Choose from: {', '.join(names)}.")
