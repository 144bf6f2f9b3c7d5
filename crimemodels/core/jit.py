"""The ``kernel`` decorator: numba with a safe cache, and a word to the reader while it compiles."""

import os
import sys
from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core import event
from numpy.typing import NDArray

from crimemodels.core.cache import cache_folder

Array = NDArray[np.float64]
Function = TypeVar("Function", bound=Callable[..., Any])

# NumPy's error model drops the test before each division, which would stop loops vectorising.
# Releasing the interpreter lock keeps a notebook's controls alive during a solve.
_OPTIONS = {"error_model": "numpy", "nogil": True, "no_cfunc_wrapper": True}


def is_quiet() -> bool:
    """Whether the compile notice and progress bars are switched off."""
    return os.environ.get("CRIMEMODELS_QUIET", "") not in ("", "0")


def kernel(function: Function) -> Function:
    """Compile on first call, and keep the result for later processes."""
    return _cached(function)


def _cached(function: Function, **options: Any) -> Function:
    folder = cache_folder(function.__module__)
    # numba reads this setting when it decorates. Restoring it leaves the reader's code alone.
    previous, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(folder)
    try:
        compiled = numba.njit(cache=folder is not None, **_OPTIONS, **options)(function)
    finally:
        numba.config.CACHE_DIR = previous
    if not numba.config.DISABLE_JIT:
        _ignore_constants(compiled)
    return cast(Function, compiled)


def _ignore_constants(compiled: Any) -> None:
    """numba would compile a kernel again for each constant, such as 0 or True, that it is sent."""
    template, plain = compiled.get_call_template, numba.types.unliteral
    compiled.get_call_template = lambda arguments, keywords: template(
        [plain(kind) for kind in arguments], {name: plain(kind) for name, kind in keywords.items()}
    )


def summing(function: Function) -> Function:
    """A kernel that may add in any order, which lets a long sum use vector instructions."""
    return _cached(function, fastmath={"reassoc"}, _nrt=False)


def borrowing(function: Function) -> Function:
    """A kernel that makes no array, and so need not count references to those it is lent.

    Counting them can take longer than the arithmetic of a small function in an inner loop.
    """
    return _cached(function, _nrt=False)


def inlined(function: Function) -> Function:
    """A kernel that takes a function as an argument. Unless inlined, its callers cannot cache."""
    return cast(Function, numba.njit(inline="always", **_OPTIONS)(function))


def uncompiled(function: Function) -> Function:
    """The same source, run by Python: it needs no compiling and accepts any callable."""
    return getattr(function, "py_func", function)


class _CompileNotice(event.Listener):
    """Speaks once per process, and only when the cache could not serve."""

    spoken = False

    def on_start(self, started: event.Event) -> None:
        ours = started.data["dispatcher"].py_func.__module__.startswith("crimemodels.")
        if ours and not self.spoken and not is_quiet():
            self.spoken = True
            print(
                "crimemodels is compiling. This takes some seconds, the first time only.",
                file=sys.stderr,
                flush=True,
            )

    def on_end(self, ended: event.Event) -> None:
        """numba requires this method; there is nothing to add when compiling ends."""


event.register("numba:compile", _CompileNotice())
