"""``save`` and ``load``: parameters and estimates as versioned JSON."""

import dataclasses
import importlib
import json
import math
from pathlib import Path
from typing import Any

import pandas as pd

import crimemodels
from crimemodels.core.errors import ParameterError, require_known
from crimemodels.core.parameters import Parameters
from crimemodels.estimation.estimate import Estimate
from crimemodels.files.sheets import MOST_BYTES
from crimemodels.files.writing import FilePath, write_atomically

FORMAT, VERSION = "crimemodels", 1
CLASSES = ("Params", "City")


def _worth_keeping(params: Parameters) -> dict[str, Any]:
    """An extension that neither the reader nor the preset uses is left out of the file."""
    in_use = params._values_in_use() | params._from_preset(params.preset)._values_in_use()
    return {name: value for name, value in params.to_dict().items() if name in in_use}


def _encoded(value: Any) -> Any:
    """Plain JSON, with a ``kind`` on whatever it has no form for."""
    if isinstance(value, Parameters):
        return {
            "kind": type(value).__name__,
            "model": type(value).__module__.split(".")[1],
            "preset": value.preset,
            "values": _encoded(_worth_keeping(value)),
        }
    if isinstance(value, Estimate):
        fields = {field.name: getattr(value, field.name) for field in dataclasses.fields(value)}
        if value._residual_maker is None:
            del fields["_residual_maker"]
        return {"kind": "Estimate"} | _encoded(fields)
    if isinstance(value, pd.DataFrame):
        index = None if isinstance(value.index, pd.RangeIndex) else value.index.tolist()
        columns = _encoded(value.to_dict("list"))
        return {"kind": "table", "index": index, "index_name": value.index.name, "columns": columns}
    if isinstance(value, dict):
        return {name: _encoded(item) for name, item in value.items()}
    if isinstance(value, list | tuple):
        return [_encoded(item) for item in value]
    if isinstance(value, float) and not math.isfinite(value):
        return {"kind": "number", "value": str(value)}
    return value


def _decoded(found: dict[str, Any]) -> Any:
    """The inverse, for one JSON object whose parts have been decoded already."""
    kind = found.pop("kind", None)
    if kind == "number":
        return float(found["value"])
    if kind == "table":
        return pd.DataFrame(found["columns"], found["index"]).rename_axis(found["index_name"])
    if kind == "Estimate":
        found["stages"] = tuple(found["stages"])
        return Estimate(**found)
    if kind is None:
        return found
    require_known(kind, CLASSES, "kind")
    require_known(found["model"], crimemodels.MODELS, "model")
    model = importlib.import_module(f"crimemodels.{found['model']}")
    return getattr(model, kind)._from_preset(found["preset"]).replace(**found["values"])


def save(thing: Parameters | Estimate, path: FilePath) -> None:
    """Keep parameters or an estimate as JSON. The file is replaced whole, or not at all."""
    if not isinstance(thing, Parameters | Estimate):
        raise ParameterError(
            f"save keeps parameters and estimates, not {type(thing).__name__}. For a solution, "
            "save its params. For a table, use write_csv."
        )
    document = {"format": FORMAT, "version": VERSION, "content": _encoded(thing)}
    write_atomically(path, json.dumps(document, indent=1, allow_nan=False).encode() + b"\n")


def load(path: FilePath) -> Any:
    """The parameters or estimate that ``save`` kept. Loading runs no code from the file."""
    try:
        with Path(path).expanduser().open("rb") as file:
            content = file.read(MOST_BYTES)
        document = json.loads(content)
        if document["format"] != FORMAT:
            raise KeyError("format")
        if document["version"] != VERSION:
            raise ParameterError(
                f"it has format version {document['version']!r}, and this release reads version "
                f"{VERSION}. Upgrade crimemodels."
            )
        thing = json.loads(content, object_hook=_decoded)["content"]
        if not isinstance(thing, Parameters | Estimate):
            raise KeyError("kind")
    except OSError as error:
        raise ParameterError(f"Cannot read {path}: {error.strerror}.") from error
    except ParameterError as error:
        raise ParameterError(f"Cannot load {path}: {error}") from None
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError) as error:
        raise ParameterError(
            f"{path} is damaged, or was not written by crimemodels.save "
            f"({type(error).__name__}: {error})."
        ) from None
    return thing
