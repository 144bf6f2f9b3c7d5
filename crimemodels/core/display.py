"""Numbers in plain words, and results as small tables in a terminal or a notebook."""

import dataclasses
import html
import math
from collections.abc import Sequence

import pandas as pd


@dataclasses.dataclass(frozen=True)
class Format:
    """How a number is spoken: ``Format("{} million", 2, scale=1e-3)`` gives "14.58 million"."""

    template: str = "{}"
    decimals: int = 2
    scale: float = 1.0

    def __call__(self, value: float, *, signed: bool = False) -> str:
        if not math.isfinite(value):
            return "undefined"
        digits = f"{abs(value) * self.scale:,.{self.decimals}f}"
        is_zero = not digits.strip("0.,")
        sign = "" if is_zero else "−" if value < 0 else "+" if signed else ""
        return sign + self.template.replace("{}", digits)


PERCENT = Format("{}%", 2, scale=100.0)


@dataclasses.dataclass(frozen=True)
class Report:
    """A heading, a table of text and some notes."""

    heading: str
    table: pd.DataFrame
    notes: Sequence[str] = ()


class Shown:
    """A result that displays as its report."""

    def _report(self) -> Report:
        raise NotImplementedError

    def __repr__(self) -> str:
        report = self._report()
        rows = [list(report.table.columns), *report.table.astype(str).to_numpy().tolist()]
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        lines = ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]
        return "\n".join([report.heading, *lines, *report.notes])

    def _repr_html_(self) -> str:
        report = self._report()
        table = report.table.to_html(index=False, border=0, justify="left")
        table = table.replace("<td>", '<td style="text-align: left">')
        table = table.replace("<th>", '<th style="text-align: left">')
        notes = "".join(f"<p>{html.escape(note)}</p>" for note in report.notes)
        # Without these classes a notebook would typeset the text between two dollar signs.
        return (
            '<div class="cm-report tex2jax_ignore mathjax_ignore">'
            f"<p>{html.escape(report.heading)}</p>{table}{notes}</div>"
        )
