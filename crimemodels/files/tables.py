"""The one reader of tables. It reads each wanted column, and accounts for everything else."""

import dataclasses
import math
import re
import sys
from collections.abc import Mapping
from typing import Any, NamedTuple

import pandas as pd

from crimemodels.core.errors import ParameterError
from crimemodels.core.jit import is_quiet
from crimemodels.files import cells
from crimemodels.files.layout import Column, find_body, find_header
from crimemodels.files.sheets import Source, name_of, sheets_of

IN_PERCENT = re.compile(r"(?i)%|percent")


@dataclasses.dataclass(frozen=True)
class Table:
    """The wanted columns that were found, and an account of everything else."""

    name: str
    frame: pd.DataFrame  # indexed by the row that a spreadsheet would show
    headings: dict[str, str]
    ignored: list[str]
    skipped: list[str]
    notes: list[str]

    def error(self, row: object, column: str, problem: str) -> ParameterError:
        heading = self.headings.get(column, column)
        return ParameterError(f"{self.name}, row {row}, column {heading!r}: {problem}")

    def annotated(self, result: pd.DataFrame) -> pd.DataFrame:
        """Attach the account to a result, and tell the reader."""
        result.attrs.update(ignored=self.ignored, skipped=self.skipped, notes=self.notes)
        lines = [*self.notes]
        if self.ignored:
            lines.append(f"Ignored columns: {', '.join(self.ignored)}.")
        if self.skipped:
            shown = "; ".join(self.skipped[:8]) + "; …" * (len(self.skipped) > 8)
            lines.append(f"Left out (see attrs['skipped']): {shown}")
        if lines and not is_quiet():
            print(f"{self.name}:", *lines, sep="\n  ", file=sys.stderr)
        return result


class Habits(NamedTuple):
    """What is known of how a file writes its numbers."""

    stated: str | None  # the reader's own word on the decimal mark
    own: set[str]  # the decimal marks that this column shows
    shown: set[str]  # and that the whole file does
    delimiter: str


def _decimal_in(cell: str, kind: str, habits: Habits) -> str | None:
    """The decimal mark of a cell such as 1,234, or None if there is real doubt."""
    mark, other = ".," if "." in cell else ",."
    evidence = habits.own or habits.shown
    usual = mark == "." and habits.delimiter == ","  # a comma-separated file's decimal point
    if kind == "share":
        return mark
    if evidence == {other}:
        return other
    if kind == "count":  # one mistyped cell must not turn the other thousands into fractions
        if evidence == {mark} and usual:
            return mark
        return None if mark in evidence or usual else other
    if evidence:
        return mark if evidence == {mark} else None
    return "." if habits.delimiter == "," or (mark == "." and habits.delimiter != ";") else None


def _number(cell: Any, kind: str, habits: Habits, in_percent: bool) -> float:
    try:
        value = cells.number_of(cell, habits.stated)
    except cells.AmbiguousError:
        if (decimal := _decimal_in(cell, kind, habits)) is None:
            raise ParameterError(
                f"{cell!r} can be read in two ways. Look for a mistyped number in this column, or "
                "pass decimal=',' or decimal='.'."
            ) from None
        value = cells.number_of(cell, decimal)
    value /= 100 if in_percent and "%" not in str(cell) else 1
    if kind == "count" and (value < 0 or "%" in str(cell)):
        raise ParameterError(f"{cell!r} is no count. Correct it, or leave it blank if unknown.")
    if kind == "share" and not (0 <= value <= 1 or math.isnan(value)):
        raise ParameterError(f"{cell!r} is no share. Write it as 0.125, or as 12.5%.")
    if kind == "number" and isinstance(cell, str) and re.fullmatch(r"0\d+", cell.strip()):
        raise ParameterError(
            f"{cell!r} looks like half a number. Put quotes around a decimal comma."
        )
    return value


def _numbers(table: Table, name: str, kind: str, raw: list[Any], habits: Habits) -> list[float]:
    in_percent = bool(IN_PERCENT.search(table.headings[name]))
    stored = [cell for cell in raw if not isinstance(cell, str) and cells.is_number(cell)]
    if in_percent and stored and max(map(abs, stored)) <= 1:  # a spreadsheet stores 63% as 0.63
        in_percent = False
        table.notes.append(f"{table.headings[name]!r} has no value above 1, so it holds fractions.")
    known: dict[Any, float] = {}
    for row, cell in zip(table.frame.index, raw, strict=True):
        try:
            if cell not in known or isinstance(cell, bool):
                known[cell] = _number(cell, kind, habits, in_percent)
        except ParameterError as error:
            raise table.error(row, name, str(error)) from None
        except (ValueError, TypeError, OverflowError):
            problem = f"{str(cell)[:60]!r} is not a number. Correct it, or leave it blank."
            raise table.error(row, name, problem) from None
    return [known[cell] for cell in raw]


def _texts(raw: list[Any]) -> list[str]:
    """An apostrophe before =, +, - or @ only keeps a spreadsheet from running the text."""
    return [text[1:] if re.match("'[=+@-]", text) else text for text in map(cells.text_of, raw)]


def read_table(
    source: Source,
    columns: Mapping[str, Column],
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
) -> Table:
    """The wanted columns of a reader's table. A blank is NaN among numbers, and "" in text."""
    if decimal not in (None, ".", ","):
        raise ParameterError(f"decimal must be '.' or ',', not {decimal!r}.")
    sheets = sheets_of(source, encoding, sheet)
    if not any(cells.text_of(cell) for one in sheets for row in one.rows for cell in row):
        raise ParameterError(f"{name_of(source)} is empty.")
    header = find_header(sheets, columns)
    (chosen, top, found), (labels, body, skipped) = header, find_body(header, columns)
    if not body:
        raise ParameterError(f"{chosen.name} has no rows of data below its header, row {top + 1}.")
    ignored = [text for place, text in enumerate(header.texts) if text and place not in dict(found)]
    headings = {name: header.texts[place] for place, name in found}
    frame = pd.DataFrame(index=labels)
    table = Table(chosen.name, frame, headings, ignored, skipped, [*chosen.notes])

    raw = {name: [row[place] for row in body] for place, name in found}
    marks = {name: cells.decimal_marks(raw[name]) for name in raw if columns[name].kind != "text"}
    for name in raw:
        if name in marks:
            habits = Habits(decimal, marks[name], set().union(*marks.values()), chosen.delimiter)
            frame[name] = _numbers(table, name, columns[name].kind, raw[name], habits)
        else:
            frame[name] = _texts(raw[name])
    return table
