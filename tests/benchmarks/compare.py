from crimemodels import compare
from tests.benchmarks.measuring import timed


def rows():
    yield timed("One question to five models", lambda: compare.enforcement(preset="teaching"))
