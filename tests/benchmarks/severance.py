from crimemodels import severance
from crimemodels.severance.solution import _benchmark
from tests.benchmarks.measuring import against_default, peak_memory, scaling, timed

TABLE = severance.preset("table")


def gain(params):
    return severance.solve(params, severance_months=15).output / severance.solve(params).output


def both_economies(**changes):
    _benchmark.cache_clear()
    severance.solve(TABLE, severance_months=15, **changes)


def rows():
    error = 100 * abs(gain(TABLE) - gain(TABLE.replace(grid_points=2400)))
    yield "Error in the output gain, against 2,400 points", f"{error:.3f} points", "0.1 points"
    yield timed("Equilibrium at 15 months, its benchmark and welfare", both_economies, 0.5)
    yield scaling("Ten times the grid", both_economies, lambda: both_economies(grid_points=2400))
    work = "severance.solve(severance_months=15, grid_points=2400)"
    yield peak_memory("severance", "ten times the grid", work, 500)
    yield from against_default(severance, "inferred")
