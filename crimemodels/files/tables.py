"""The one reader of tables: find the header, set aside titles and notes, and read each column."""

import dataclasses
import math
import re
import sys
from collections.abc import Mapping, Sequence
from typing import Any, Literal

import pandas as pd

from crimemodels.core.errors import ParameterError
from crimemodels.core.jit import is_quiet
from crimemodels.files import cells
from crimemodels.files.sheets import Sheet, Source, name_of, sheets_of

HEADER_WITHIN = 100  # rows
TOTAL, RULE = re.compile(r"(?i)(grand |sub-? ?|state )?totals?:?"), "-–—=_"
NOTE_START = re.compile(
    rf"(?i)[*†‡#{cells.SUPERSCRIPTS}]|\(?\d\d?[).]? +[^\W\d]+ +\S+ +\S|(?:notes?|sources?)\b"
)


@dataclasses.dataclass(frozen=True)
class Column:
    """A column that a reader wants, and the other headings that it goes by."""

    kind: Literal["text", "count", "share", "number"]
    aliases: tuple[str, ...] = ()
    needed: bool = False
    keeps_totals: bool = False  # whether "Total" here is a category, and not a row of sums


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


def _recognise(row: Sequence[Any], names: Mapping[str, str]) -> list[tuple[int, str]]:
    """Each wanted column's position. A heading may end in a footnote, or in a percent sign."""
    found = []
    for place, cell in enumerate(row[:5000]):
        heading = re.sub(r"(?i)\W*(%|percent)\W*$", "", cells.text_of(cell))
        for spelling in (heading, cells.FOOTNOTE.sub("", heading)):
            if (key := cells.key_of(spelling).replace("_", "")) in names:
                found.append((place, names[key]))
                break
    return found


def _find_header(
    sheets: list[Sheet], columns: Mapping[str, Column]
) -> tuple[Sheet, int, list[tuple[int, str]]]:
    """The first row with most of the wanted headings, in the one sheet that has them."""
    names = {
        spelling.replace("_", ""): name
        for name, column in columns.items()
        for spelling in (name, *column.aliases)
    }
    needed = {name for name, column in columns.items() if column.needed}
    complete, widest = [], []
    for sheet in sheets:
        rows = [
            (sheet, at, _recognise(row, names)) for at, row in enumerate(sheet.rows[:HEADER_WITHIN])
        ]
        if headers := [row for row in rows if needed <= {name for _, name in row[2]}]:
            complete.append(max(headers, key=lambda row: len(row[2])))
        widest += rows
    if len(complete) > 1 and not sheets[0].delimiter:
        titles = "; ".join(sheet.name for sheet, _, _ in complete)
        raise ParameterError(f"More than one sheet holds such a table ({titles}). Pass sheet=.")
    if complete:
        return max(complete, key=lambda row: len(row[2]))
    # There will be an error, which should quote the row that looks most like a header.
    return max(widest, key=lambda row: _words_in(row[0].rows[row[1]]))


def _words_in(row: Sequence[Any]) -> int:
    return sum(bool(cells.text_of(cell)) and not cells.is_number(cell) for cell in row[:5000])


def _check_header(
    where: str, header: list[str], found: list[tuple[int, str]], columns: Mapping[str, Column]
) -> None:
    for name, column in columns.items():
        places = [place for place, other in found if other == name]
        if column.needed and not places:
            seen = ", ".join(repr(heading[:40]) for heading in header[:20] if heading) or "nothing"
            raise ParameterError(
                f"{where}: there is no column {name!r}. The row holds {seen}. Add or rename one."
            )
        if len(places) > 1:
            both = " and ".join(f"{place + 1} ({header[place]!r})" for place in places)
            raise ParameterError(f"{where}: columns {both} each give {name!r}. Keep only one.")


def _is_note(row: Sequence[Any], numeric: list[int], after_gap: bool) -> bool:
    """A row of words with no figures. A short name with blanks beside it is data, not a note."""
    if any(cells.is_number(row[place]) for place in numeric):
        return False
    filled = [text for cell in row if (text := cells.text_of(cell))]
    alone = len(filled) == 1 and bool(cells.text_of(row[0]))
    wordy = len(filled[0].split()) > 5 or (after_gap and " " in filled[0])
    return bool(NOTE_START.match(filled[0])) or (alone and wordy)


def _is_filler(row: Sequence[Any], wanted: Mapping[int, Column]) -> bool:
    """A rule drawn in dashes, or a row of totals."""
    place, first = next((at, text) for at, cell in enumerate(row) if (text := cells.text_of(cell)))
    if TOTAL.fullmatch(first):
        return not (place in wanted and wanted[place].keeps_totals)
    return not first.strip(RULE) and not any(cells.text_of(cell).strip(RULE) for cell in row)


def _decimal_for(column: Column, own: set[str], shown: set[str], delimiter: str) -> str | None:
    """How to read 1,234: as its column is written, or else the file, or else by what it counts."""
    for marks in (own, shown):
        if marks:
            return next(iter(marks)) if len(marks) == 1 else None
    return "." if delimiter == "," and column.kind == "number" else None


def _number(cell: Any, column: Column, decimal: str | None, delimiter: str) -> float:
    try:
        return cells.number_of(cell, decimal)
    except cells.AmbiguousError:
        mark, other = ".," if "." in cell else ",."
        if column.kind == "count":
            return cells.number_of(cell, other)
        if column.kind == "share" or (mark == "." and delimiter != ";"):
            return cells.number_of(cell, mark)
        raise


def _checked(value: float, cell: Any, column: Column) -> float:
    if column.kind == "count" and (value < 0 or "%" in str(cell)):
        raise ParameterError(f"{cell!r} is no count. Correct it, or leave it blank if unknown.")
    if column.kind == "share" and not (0 <= value <= 1 or math.isnan(value)):
        raise ParameterError(f"{cell!r} is no share. Write it as 0.125, or as 12.5%.")
    return value


def _numbers(
    table: Table, name: str, column: Column, raw: list[Any], decimal: str | None, delimiter: str
) -> list[float]:
    in_percent = bool(re.search(r"(?i)%|percent", table.headings[name]))
    known: dict[Any, float] = {}
    for row, cell in zip(table.frame.index, raw, strict=True):
        try:
            if cell not in known or isinstance(cell, bool):
                value = _number(cell, column, decimal, delimiter)
                scale = 100 if in_percent and "%" not in str(cell) else 1
                known[cell] = _checked(value / scale, cell, column)
        except ParameterError as error:
            raise table.error(row, name, str(error)) from None
        except cells.AmbiguousError:
            advice = "Pass decimal=',' or decimal='.', or write it without a thousands separator."
            raise table.error(row, name, f"{cell!r} can be read in two ways. {advice}") from None
        except (ValueError, TypeError, OverflowError):
            problem = f"{str(cell)[:60]!r} is not a number. Correct it, or leave it blank."
            raise table.error(row, name, problem) from None
    return [known[cell] for cell in raw]


def _body(
    sheet: Sheet, top: int, wanted: Mapping[int, Column], skipped: list[str]
) -> tuple[list[Any], list[Sequence[Any]]]:
    """The labels and cells of the rows of data. Titles, notes and repeated headers are listed."""
    rows, numeric = sheet.whole(), [place for place, it in wanted.items() if it.kind != "text"]
    header = [cells.text_of(cell) for cell in rows[top]]
    width = max(place for place, heading in enumerate(header) if heading) + 1
    body: list[Sequence[Any]] = []
    labels, after_gap = [], False
    for at, row in enumerate(rows):
        label = sheet.labels[at] if sheet.labels else at + 1
        if at == top or not any(map(cells.text_of, row)):
            after_gap = at > top
            continue
        short, row = len(row) < width, [*row, *[""] * (width - len(row))]
        repeated = row[numeric[0]] == rows[top][numeric[0]]
        if at < top or repeated or _is_filler(row, wanted) or _is_note(row, numeric, after_gap):
            skipped.append(f"row {label}: {next(filter(None, map(cells.text_of, row)))[:60]}")
            continue
        if sheet.delimiter and any(map(cells.text_of, row[len(header) :])):
            raise ParameterError(
                f"{sheet.name}, row {label}, column {len(header) + 1}: the row has more cells "
                f"than the header. Put quotes around any value that holds {sheet.delimiter!r}."
            )
        labels.append(label)
        body.append(row)
        after_gap = after_gap and short
    return labels, body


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
    chosen, top, found = _find_header(sheets, columns)
    header = [cells.text_of(cell) for cell in chosen.rows[top]]
    _check_header(f"{chosen.name}, row {top + 1}", header, found, columns)

    skipped: list[str] = []
    labels, body = _body(chosen, top, {place: columns[name] for place, name in found}, skipped)
    if not body:
        raise ParameterError(f"{chosen.name} has no rows of data below its header, row {top + 1}.")
    ignored = [text for place, text in enumerate(header) if text and place not in dict(found)]
    headings = {name: header[place] for place, name in found}
    table = Table(
        chosen.name, pd.DataFrame(index=labels), headings, ignored, skipped, [*chosen.notes]
    )
    _fill(
        table,
        {name: [row[place] for row in body] for place, name in found},
        columns,
        decimal,
        chosen.delimiter,
    )
    return table


def _fill(
    table: Table,
    raw: Mapping[str, list[Any]],
    columns: Mapping[str, Column],
    decimal: str | None,
    delimiter: str,
) -> None:
    marks = {name: cells.decimal_marks(raw[name]) for name in raw if columns[name].kind != "text"}
    shown = set().union(*marks.values())
    for name, column_cells in raw.items():
        if name not in marks:
            # An apostrophe before =, +, - or @ only keeps a spreadsheet from running the text.
            texts = (cells.text_of(cell) for cell in column_cells)
            table.frame[name] = [text[1:] if re.match("'[=+@-]", text) else text for text in texts]
            continue
        column = columns[name]
        # Counts are whole, so other columns' decimals are no guide to them.
        others = set() if column.kind == "count" else shown
        mark = decimal or _decimal_for(column, marks[name], others, delimiter)
        table.frame[name] = _numbers(table, name, column, column_cells, mark, delimiter)
