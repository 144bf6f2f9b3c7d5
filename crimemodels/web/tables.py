"""Reference tables that the book generates from the code, so that they cannot fall behind it."""

import functools
import importlib
import math
import re
from collections.abc import Iterable, Sequence
from types import ModuleType

import pandas as pd
from docutils import nodes
from sphinx.util.docutils import SphinxDirective

from crimemodels import MODELS, compare
from crimemodels.compare.scores import STATUSES
from crimemodels.core.cache import PACKAGE
from crimemodels.core.parameters import brief


class ModelDirective(SphinxDirective):
    """A directive whose first argument names a model."""

    required_arguments = 1

    def depend_on_package(self) -> None:
        """Have the page rebuilt after any change to the package."""
        for source in PACKAGE.rglob("*"):
            if source.is_file() and "__pycache__" not in source.parts:
                self.env.note_dependency(str(source))

    def model(self) -> ModuleType:
        self.depend_on_package()
        return importlib.import_module(f"crimemodels.{self.arguments[0]}")

    def table(self, header: Sequence[str], rows: Iterable[Sequence[str]]) -> list[nodes.Node]:
        lines = [header, ["---"] * len(header), *rows]
        return self.parse_text_to_nodes("\n".join(f"| {' | '.join(line)} |" for line in lines))


def _text(words: object) -> str:
    """Words that Markdown will leave alone."""
    return re.sub(r"([\\`*_{}\[\]<>|$])", r"\\\1", str(words))


def _symbol(symbol: str) -> str:
    return f"${symbol}$" if symbol else ""


class NotationDirective(ModelDirective):
    """A model's parameters and outcomes, from their declarations."""

    def run(self) -> list[nodes.Node]:
        model = self.model()
        defaults = model.Params().to_dict()
        parameters = [
            (
                f"`{name}` {_symbol(item.symbol)}",
                _text(f"{item.meaning} ({item.source})"),
                _text(f"{brief(defaults[name])} {f'({item.unit})' if item.unit else ''}"),
                _text(item.valid or item.admits),
            )
            for name, item in model.Params.declared.items()
        ]
        outcomes = [
            (
                f"`{name}` {_symbol(item.symbol)}",
                _text(f"{item.meaning} ({item.source})"),
                _text(item.unit),
            )
            for name, item in model.Solution.declared.items()
        ]
        return [
            *self.table(("Parameter", "Meaning and source", "Default", "Valid"), parameters),
            *self.table(("Outcome", "Meaning and source", "Unit"), outcomes),
        ]


_scorecard = functools.cache(compare.scorecard)


class ScorecardDirective(ModelDirective):
    """Every row of a model's ``replicate()``."""

    def run(self) -> list[nodes.Node]:
        self.depend_on_package()
        rows = [
            (
                _text(f"{row.source}: {row.quantity} ({row.unit})"),
                "" if math.isnan(row.published) else f"{row.published:,g}",
                "" if math.isnan(row.computed) else f"{float(f'{row.computed:.4g}'):,g}",
                f"**{row.status}**. {_text(row.reason)}",
            )
            for row in _scorecard(self.arguments[0]).itertuples()
        ]
        return self.table(("Figure", "Paper", "Ours", "Status"), rows)


class TallyDirective(ModelDirective):
    """All the models' figures, counted by status."""

    required_arguments = 0

    def run(self) -> list[nodes.Node]:
        self.depend_on_package()
        counts = compare.tally(pd.concat(map(_scorecard, MODELS), ignore_index=True)).reset_index()
        headline = ["model", "all", "not targeted", "matched", "unexplained"]
        return [
            node
            for part in (counts[headline], counts[["model", *STATUSES]])  # together, too wide
            for node in self.table([*map(str.capitalize, part)], part.astype(str).values.tolist())
        ]
