"""Every published figure beside ours."""

import importlib

import pandas as pd

import crimemodels
from crimemodels.core.errors import require_known
from crimemodels.core.replication import COLUMNS, PROVENANCE
from crimemodels.estimation.progress import progress_bar

STATUSES = ["reproduces", "recalibrated", "differs", "not computable"]


def scorecard(*models: str) -> pd.DataFrame:
    """The rows of ``replicate()`` for the named models, or for all, with a column ``model``."""
    for name in models:
        require_known(name, crimemodels.MODELS, "model")
    tables = [
        importlib.import_module(f"crimemodels.{name}").replicate().assign(model=name)
        for name in progress_bar(models or crimemodels.MODELS, "Replicating")
    ]
    return pd.concat(tables, ignore_index=True)[["model", *COLUMNS, *PROVENANCE]]


def tally(table: pd.DataFrame) -> pd.DataFrame:
    """A scorecard's figures counted by model and status.

    ``unexplained`` counts those that differ for no cause that we know. ``matched`` adds up the
    first two statuses, and ``not targeted`` counts the matches that no fit of ours was aimed at.
    """
    counts = pd.crosstab(table["model"], table["status"]).rename_axis(columns=None)
    counts = counts.reindex(index=table["model"].unique(), columns=STATUSES, fill_value=0)
    counts["all"] = counts.sum(axis=1)
    matched = table["status"].isin(STATUSES[:2])
    kinds = {"unexplained": table["reason"].str.contains("(?i)unexplained"), "matched": matched}
    if "target" in table:  # a saved scorecard may lack the column
        kinds["not targeted"] = matched & ~table["target"].astype(bool)
    counts = counts.join(pd.DataFrame(kinds).groupby(table["model"]).sum())
    return pd.concat([counts, counts.sum().to_frame("all").T]).rename_axis("model")
