"""The models side by side: one question put to all of them, and all the published figures."""

from crimemodels.compare.labs import lab
from crimemodels.compare.question import enforcement
from crimemodels.compare.scores import scorecard, tally

__all__ = ["enforcement", "lab", "scorecard", "tally"]
