"""nbval compares everything that a cell prints, so silence what depends on the machine's speed."""

import os

os.environ["CRIMEMODELS_QUIET"] = "1"
