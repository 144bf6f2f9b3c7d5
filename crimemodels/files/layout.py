"""Where a table lies in its sheet: the header, the rows of data, and the titles and notes."""

import dataclasses
import re
from collections.abc import Mapping, Sequence
from typing import Any, Literal, NamedTuple

from crimemodels.core.errors import ParameterError
from crimemodels.files import cells
from crimemodels.files.sheets import Sheet

Row = Sequence[Any]
HEADER_WITHIN = 100  # rows
AFTER_A_HEADING = re.compile(r"(?i)\W*(%|percent)\W*$|\s*[(\[]\w\w?[)\]]$| \d$")
TOTAL = re.compile(r"(?i)\b(sub-?)?totals?(?![^\W\d])|^all (cities|areas|states)\b|^insgesamt")
NOTE_START = re.compile(
    rf"[*†‡#©{cells.SUPERSCRIPTS}]|\(?\d\d?[).]? *[A-Z][a-z]* +\S+ +\S|(?i:notes?|sources?)\b"
)


@dataclasses.dataclass(frozen=True)
class Column:
    """A column that a reader wants, and the other headings that it goes by."""

    kind: Literal["text", "count", "share", "number"]
    aliases: tuple[str, ...] = ()
    needed: bool = False
    keeps_totals: bool = False  # whether "Total" here is a category, and not a row of sums


class Header(NamedTuple):
    """The row of headings, and the place and name of each wanted column in it."""

    sheet: Sheet
    top: int
    found: list[tuple[int, str]]

    @property
    def texts(self) -> list[str]:
        return [cells.text_of(cell) for cell in self.sheet.rows[self.top]]


def _recognise(row: Row, names: Mapping[str, str]) -> list[tuple[int, str]]:
    """A heading may end in a footnote, or in a percent sign."""
    found = []
    for place, cell in enumerate(row[:5000]):
        heading = AFTER_A_HEADING.sub("", cells.text_of(cell))
        for spelling in (heading, cells.FOOTNOTE.sub("", heading)):
            if (key := cells.key_of(spelling).replace("_", "")) in names:
                found.append((place, names[key]))
                break
    return found


def _likeliest(sheets: list[Sheet], columns: Mapping[str, Column]) -> Header:
    names = {
        spelling.replace("_", ""): name
        for name, column in columns.items()
        for spelling in (name, *column.aliases)
    }
    needed = {name for name, column in columns.items() if column.needed}
    complete, every = [], []
    for sheet in sheets:
        rows = [
            Header(sheet, at, _recognise(row, names))
            for at, row in enumerate(sheet.rows[:HEADER_WITHIN])
        ]
        if headers := [row for row in rows if needed <= {name for _, name in row.found}]:
            complete.append(max(headers, key=lambda row: min(len(row.found), 2)))  # a title has one
        every += rows
    if len(complete) > 1 and not sheets[0].delimiter:
        titles = "; ".join(header.sheet.name for header in complete)
        raise ParameterError(f"More than one sheet holds such a table ({titles}). Pass sheet=.")
    if complete:
        return max(complete, key=lambda row: len(row.found))
    # There will be an error, which should quote the row that looks most like a header.
    return max(every, key=lambda row: sum(not cells.is_number(it) for it in row.texts if it))


def find_header(sheets: list[Sheet], columns: Mapping[str, Column]) -> Header:
    """The first row with the needed headings, in the one sheet that has them."""
    header = _likeliest(sheets, columns)
    where, texts = f"{header.sheet.name}, row {header.top + 1}", header.texts
    for name, column in columns.items():
        places = [place for place, other in header.found if other == name]
        if column.needed and not places:
            seen = ", ".join(repr(heading[:40]) for heading in texts[:20] if heading) or "nothing"
            raise ParameterError(
                f"{where}: there is no column {name!r}. The row holds {seen}. Add or rename one."
            )
        if len(places) > 1:
            both = " and ".join(f"{place + 1} ({texts[place]!r})" for place in places)
            raise ParameterError(f"{where}: columns {both} each give {name!r}. Keep only one.")
    return header


def _is_note(row: Row, is_short: bool, is_below: bool) -> bool:
    """For a row with no figures. A name with blanks beside it is data, and not a note."""
    filled = [text for cell in row if (text := cells.text_of(cell))]
    words = " ".join(filled).split()
    if NOTE_START.match(filled[0]) or not "".join(filled).strip("-–—=_"):
        return True
    if is_below:
        return len(words) > 3 or (len(words) > 1 and (is_short or words[-1].endswith(".")))
    return len(filled) == 1 and len(words) > 5


def _is_total(row: Row, wanted: Mapping[int, Column]) -> bool:
    labels = (place for place, column in wanted.items() if column.kind == "text" or place == 0)
    return any(TOTAL.search(str(row[at])) for at in labels if not wanted[at].keeps_totals)


def _check_splitting(sheet: Sheet, label: object, row: Row, width: int) -> None:
    where = f"{sheet.name}, row {label}"
    if any(map(cells.text_of, row[width:])):
        raise ParameterError(
            f"{where}, column {width + 1}: the row has more cells than the header. Put quotes "
            f"around any value that holds {sheet.delimiter!r}."
        )
    if any("\n" in cell and cell.count(sheet.delimiter) >= max(width - 1, 1) for cell in row):
        raise ParameterError(f'{where}: a stray quote (") joins it to the rows below. Remove it.')


def find_body(
    header: Header, columns: Mapping[str, Column]
) -> tuple[list[Any], list[Row], list[str]]:
    """The labels and cells of the rows of data, and an account of the other rows."""
    sheet, wanted = header.sheet, {place: columns[name] for place, name in header.found}
    width = max(place for place, heading in enumerate(header.texts) if heading) + 1
    rows = [
        (at, [*row, *[""] * (width - len(row))], len(row) < width)
        for at, row in enumerate(sheet.whole())
        if at != header.top and any(map(cells.text_of, row))
    ]
    numeric = [place for place, column in wanted.items() if column.kind != "text"]
    with_figures = {at for at, row, _ in rows if any(cells.is_number(row[it]) for it in numeric)}
    last, headings = max(with_figures, default=header.top), sheet.rows[header.top]
    labels, skipped = [], []
    body: list[Row] = []
    for at, row, is_short in rows:
        label = sheet.labels[at] if sheet.labels else at + 1
        repeated = all(row[place] == headings[place] for place in wanted)
        is_note = at not in with_figures and _is_note(row, is_short, at > last)
        if at < header.top or repeated or is_note or _is_total(row, wanted):
            skipped.append(f"row {label}: {next(filter(None, map(cells.text_of, row)))[:60]}")
            continue
        if sheet.delimiter:
            _check_splitting(sheet, label, row, width)
        labels.append(label)
        body.append(row)
    return labels, body, skipped
