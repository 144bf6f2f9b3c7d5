"""Moments tables in files: the template that a model writes, and reading it back."""

import importlib
import warnings
from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

import pandas as pd

import crimemodels
from crimemodels.core.errors import ParameterError, require_known
from crimemodels.files.cells import FOOTNOTE, key_of
from crimemodels.files.layout import Column
from crimemodels.files.sheets import Source
from crimemodels.files.tables import IN_PERCENT, Table, read_table
from crimemodels.files.writing import FilePath, write_csv

COLUMNS = {
    "moment": Column("text", ("moments", "name"), needed=True),
    "value": Column("number", ("values", "data"), needed=True),
    "standard_error": Column("number", ("standard_errors", "std_error", "std_err", "se")),
    "weight": Column("number"),
}
FOR_THE_READER = ("meaning", "unit", "example")  # the template's other columns


class Moment(NamedTuple):
    """What a moment means. Moments with the same ``whole`` are shares that add up."""

    meaning: str
    unit: str
    whole: str = ""


def meanings_of(model: str) -> Mapping[str, Moment]:
    require_known(model, crimemodels.MODELS, "model")
    return importlib.import_module(f"crimemodels.{model}.meanings").MEANINGS


def write_blank_moments(
    path: FilePath, meanings: Mapping[str, Moment], examples: pd.DataFrame
) -> None:
    if Path(path).expanduser().exists():
        raise ParameterError(f"{path} already exists, and may hold your work. Choose another name.")
    known = examples.set_index("moment")["value"]
    rows = [(name, "", "", *moment[:2], known.get(name)) for name, moment in meanings.items()]
    write_csv(pd.DataFrame(rows, columns=[*list(COLUMNS)[:3], *FOR_THE_READER]), path)


def _names(table: Table, known: list[str]) -> list[str]:
    names: dict[str, object] = {}
    for row, text in table.frame["moment"].items():
        name = key_of(text) if key_of(text) in known else key_of(FOOTNOTE.sub("", text))
        try:
            require_known(name if name in known else text, known, "moment")
        except ParameterError as error:
            problem = str(error).partition(" Choose from")[0]
            raise table.error(row, "moment", f"{problem} write_template lists the names.") from None
        if name in names:
            raise table.error(row, "moment", f"{name} is also in row {names[name]}. Keep only one.")
        names[name] = row
    return list(names)


def _check_values(table: Table, found: pd.DataFrame, meanings: list[Mapping[str, Moment]]) -> None:
    for column in {"standard_error", "weight"} & {*found}:
        for row in found.index[found[column] <= 0]:
            raise table.error(row, column, "this must be positive. Leave it blank if unknown.")
    for row, name, value in found[["moment", "value"]].itertuples():
        units = {known[name].unit for known in meanings if name in known}
        if units == {"fraction"} and (value < 0 or value > 1):
            raise table.error(row, "value", f"{name} is a fraction. Write 0.125, or 12.5%.")
    if "standard_error" in found and found["standard_error"].notna().any():
        marked = {bool(IN_PERCENT.search(table.headings[it])) for it in ("value", "standard_error")}
        if len(marked) > 1:
            problem = "only one of this and the value is headed %. Mark both, or neither."
            raise table.error(found.index[0], "standard_error", problem)


def read_moments(
    path: Source,
    *,
    model: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
) -> pd.DataFrame:
    """The moments table that ``estimate`` takes, from a CSV, TSV, xlsx, xls or DataFrame.

    It needs the columns ``moment`` and ``value``, and may have ``standard_error`` and ``weight``.
    A moment with a blank value is left out, with a warning.

    Parameters
    ----------
    model : str, optional
        Accept only this model's moments. By default, those of any model.
    decimal, encoding, sheet : str, optional
        The decimal mark, the text's encoding and the workbook's sheet, if they are in doubt.
    """
    table = read_table(path, COLUMNS, decimal, encoding, sheet)
    meanings = [meanings_of(name) for name in (crimemodels.MODELS if model is None else [model])]
    found = table.frame.assign(moment=_names(table, [name for one in meanings for name in one]))
    _check_values(table, found, meanings)
    blank = found["value"].isna()
    if blank.all():
        raise table.error(found.index[0], "value", "every value is blank. Fill in those you know.")
    if blank.any():
        names = ", ".join(found["moment"][blank])
        table.skipped.extend(f"row {row}: {name}" for row, name in found["moment"][blank].items())
        warnings.warn(f"{table.name}: left out for want of a value: {names}.", stacklevel=2)
    table.ignored[:] = [name for name in table.ignored if key_of(name) not in FOR_THE_READER]
    weighted = "weight" in found and found["weight"].notna().any()
    wanted = list(COLUMNS)[: 3 + weighted]
    return table.annotated(found[~blank].reindex(columns=wanted).reset_index(drop=True))
