"""Writing files so that nothing is lost, and so that text stays text."""

import contextlib
import os
import re
import secrets
from pathlib import Path
from typing import Any

import pandas as pd

from crimemodels.core.errors import ParameterError

FilePath = str | os.PathLike[str]


def refuse_workbook_name(path: Path) -> None:
    if path.suffix.lower() in (".xlsx", ".xls"):
        raise ParameterError(f"{path.name} would not be a workbook. Name it .csv, or .json.")


def write_atomically(path: FilePath, content: bytes) -> None:
    """Whatever happens, the file holds either all that it did or all of the new content."""
    if not isinstance(path, str | os.PathLike):
        raise ParameterError(f"Expected a file's path, not {type(path).__name__}.")
    target = Path(path).expanduser().resolve()
    refuse_workbook_name(target)
    draft = target.parent / f".crimemodels-{secrets.token_hex(8)}"
    try:
        with draft.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(target)
    except OSError as error:
        raise ParameterError(f"Cannot write {path}: {error.strerror}.") from error
    finally:
        with contextlib.suppress(OSError):
            draft.unlink()


def _as_text(cell: Any) -> Any:
    """A spreadsheet would run text that starts like a formula."""
    return f"'{cell}" if isinstance(cell, str) and re.match(r"\s*[=+@-]|[\t\r]", cell) else cell


def write_csv(table: pd.DataFrame, path: FilePath) -> None:
    """Save a table for a spreadsheet: as UTF-8, atomically, and with text that cannot run.

    Text that begins with ``=``, ``+``, ``-`` or ``@`` gets an apostrophe before it, which this
    package's readers remove. The index is written only if it has a name, or holds labels.
    """
    if not isinstance(table, pd.DataFrame):
        raise ParameterError(f"write_csv takes a DataFrame, not {type(table).__name__}.")
    plain = table.index.names == [None] and pd.api.types.is_integer_dtype(table.index)
    whole = table if plain else table.reset_index(allow_duplicates=True)
    text = whole.astype(object).map(_as_text).rename(columns=_as_text).to_csv(index=False)
    write_atomically(path, text.encode("utf-8-sig"))
