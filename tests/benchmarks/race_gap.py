from crimemodels import race_gap
from tests.benchmarks.measuring import (
    against_default,
    duration,
    peak_memory,
    scaling,
    seconds,
    timed,
)
from tests.race_gap import peer


def rows():
    for name in race_gap.Params.presets:
        params = race_gap.preset(name)
        fine = race_gap.solve(params, grid_points=5000).crime_rate
        error = abs(race_gap.solve(params).crime_rate / fine - 1)
        yield f"Error in crime against 5,000 points, {name}", f"{error:.2%}", "0.2%"
    for name in ("concave", "printed"):
        params = race_gap.preset(name)
        yield timed(f"General equilibrium, {name}", lambda at=params: race_gap.solve(at), 0.05)
    for name in ("inferred", "inattentive"):
        yield from against_default(race_gap, name)
    yield timed("Shapley split, 32 economies", race_gap.shapley, 2)
    yield scaling("Ten times the grid", race_gap.solve, lambda: race_gap.solve(grid_points=3000))
    work = "race_gap.shapley(); race_gap.solve(grid_points=3000)"
    yield peak_memory("race_gap", "Shapley and ten times the grid", work, 500)

    ours, theirs = seconds(lambda: race_gap.solve(peer.AIYAGARI)), seconds(peer.peer_capital)
    race = f"{theirs / ours:.0f} times as fast: {duration(ours)} against {duration(theirs)}"
    yield "An Aiyagari economy, against `sequence-jacobian`", race, "100 times"
    gap = abs(race_gap.solve(peer.AIYAGARI).capital / peer.peer_capital() - 1)
    yield "Their relative difference in capital", f"{gap:.1e}", "1e-4"
