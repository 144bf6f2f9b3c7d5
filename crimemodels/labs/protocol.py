"""How a lab's entry is called: one flat array in, one flat array out.

Each array is a run of parts, and each part is its length followed by its numbers. A request has
the parts of ``Request``. A view is any named tuple of floats and vectors, in which two optional
fields are special: ``memory`` comes back in the next request, and while ``progress`` is below one
the entry is called again, so that long work can be drawn and stopped between calls.
"""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
from numba import literal_unroll, types
from numba.extending import overload

from crimemodels.core.jit import Array, kernel
from crimemodels.core.parameters import Parameter
from crimemodels.numerics.linear import copy_into

View = dict[str, Array]
Fields = tuple[str | tuple[str, ...], ...]


class Request(NamedTuple):
    """What the reader has asked for."""

    values: Array  # the parameters, then the lab's own settings
    baseline: Array  # the same before the reader moved anything
    memory: Array  # from the previous view; empty after Reset
    action: int  # 0 for a moved control, otherwise the button's number
    step: int  # calls already made for this request
    constants: Array  # the lab's own data


@kernel
def _part(flat: Array, number: int) -> Array:
    start = 0
    for _ in range(number):
        start += 1 + int(flat[start])
    return flat[start + 1 : start + 1 + int(flat[start])]


@kernel
def read_request(flat: Array) -> Request:
    action, step = int(_part(flat, 3)[0]), int(_part(flat, 4)[0])
    return Request(_part(flat, 0), _part(flat, 1), _part(flat, 2), action, step, _part(flat, 5))


def _as_vector(field: Any) -> Array:
    return np.atleast_1d(field)


@overload(_as_vector)
def _compile_as_vector(field: Any) -> Any:
    # numba requires the signatures to match, annotations included.
    def vector(field: Any) -> Any:
        return field

    def scalar(field: Any) -> Any:
        return np.full(1, float(field))

    return vector if isinstance(field, types.Array) else scalar


@kernel
def appended(vector: Array, more: Array) -> Array:
    """Two vectors end to end."""
    joined = np.empty(vector.size + more.size)
    copy_into(joined, vector)
    copy_into(joined[vector.size :], more)
    return joined


@kernel
def _with_part(flat: Array, part: Array) -> Array:
    return appended(flat, appended(np.full(1, float(part.size)), part))


@kernel
def flatten(view: Any) -> Array:
    """A view as the flat array that an entry returns."""
    flat = np.empty(0)
    for field in literal_unroll(view):
        flat = _with_part(flat, _as_vector(field))
    return flat


def write_request(request: Request) -> Array:
    parts = map(_as_vector, request)
    return np.concatenate([np.concatenate(([part.size], part)) for part in parts], dtype=float)


def read_view(flat: Array, fields: Fields) -> View:
    view: View = {}
    start = 0
    for field in fields:
        part = flat[start + 1 : start + 1 + int(flat[start])]
        start += 1 + part.size
        view |= (
            {field: part}
            if isinstance(field, str)
            else dict(zip(field, part[:, None], strict=True))
        )
    return view


def positions_of(declared: Mapping[str, Parameter]) -> dict[str, int]:
    """Where each parameter and setting starts among a request's values."""
    positions, position = {}, 0
    for name, item in declared.items():
        positions[name] = position
        position += len(item.encode(item.default))
    return positions


def progress_of(view: Mapping[str, Array]) -> float:
    return float(view["progress"][0]) if "progress" in view else 1.0
