from crimemodels import punishment
from tests.benchmarks.measuring import peak_memory, scaling, timed


def rows():
    base, data = punishment.solve(), punishment.data_moments(stage=1)
    error = abs(base.crimes / punishment.solve(grid_points=50_000).crimes - 1)
    yield "Error in crimes, against 50,000 points", f"{error:.1e}", "1e-4"
    yield timed("Equilibrium", punishment.solve, 0.002)
    for name, reform in {
        "to the paper's optimum": {"police_spending": 18.8, "sentence_years": 22.3 / 12},
        "police from 24 to 5": {"police_spending": 5},
    }.items():
        yield timed(
            f"Decomposition, {name}", lambda to=reform: punishment.decompose(base, **to), 0.05
        )
    yield timed("Optimum", punishment.optimum, 0.1)
    yield timed(
        "First stage, three starts, with standard errors", lambda: punishment.estimate(data), 2
    )
    yield timed(
        "Transition, police from 24 to 30", lambda: punishment.transition(police_spending=30)
    )
    yield scaling(
        "Ten times the grid", punishment.solve, lambda: punishment.solve(grid_points=10_000)
    )
    work = "punishment.replicate(); punishment.solve(grid_points=10_000)"
    yield peak_memory("punishment", "replicating and ten times the grid", work, 500)
