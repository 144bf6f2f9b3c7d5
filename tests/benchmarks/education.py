from crimemodels import education
from tests.benchmarks.measuring import against_default, peak_memory, scaling, timed


def rows():
    error = education.solve().crime_rate - education.solve(grid_points=2000).crime_rate
    yield "Error in crime, against 2,000 points", f"{100 * abs(error):.3f} points", "0.04 points"
    worst = education.compare_policies()["grid_error"].abs().max()
    yield "Largest grid error in a policy's effect", f"{100 * worst:.3f} points", ""
    yield timed("General equilibrium, the benchmark", education.solve, 0.6)
    yield timed(
        "General equilibrium of a subsidy, given the benchmark",
        lambda: education.solve(high_school_subsidy=0.1957),
        0.6,
    )
    yield timed("The whole calibration", education.estimate, 10)
    printed = education.preset("printed")
    yield timed("The same, from the printed values", lambda: education.estimate(start=printed), 10)
    yield from against_default(education, "deterring")
    deterring = education.preset("deterring")
    worst = education.compare_policies(deterring)["grid_error"].abs().max()
    yield "Largest grid error in a policy's effect, deterring", f"{100 * worst:.3f} points", ""
    yield scaling("Ten times the grid", education.solve, lambda: education.solve(grid_points=1600))
    work = "education.estimate(); education.solve(grid_points=1600)"
    yield peak_memory("education", "calibrating and ten times the grid", work, 500)
