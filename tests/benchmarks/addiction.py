from crimemodels import addiction
from tests.benchmarks.measuring import against_default, peak_memory, scaling, timed


def rows():
    for name in ("susceptible", "reestimated", "age_trend", "reckless"):
        params = addiction.preset(name)
        fine = addiction.solve(params, habit_points=200, use_points=120).crime_rate
        error = abs(addiction.solve(params).crime_rate / fine - 1)
        yield f"Error in crime against 200 by 120 points, {name}", f"{error:.2%}", "1%"
    yield timed("Equilibrium", addiction.solve, 0.4)
    yield from against_default(addiction, "reckless")
    yield timed("Equilibrium under treatment", lambda: addiction.solve(treatment=True), 0.4)
    yield timed("Local re-estimate of 16 parameters", addiction.estimate, 60)
    yield scaling(
        "Ten times the habit grid", addiction.solve, lambda: addiction.solve(habit_points=480)
    )
    yield peak_memory("addiction", "ten times the grid", "addiction.solve(habit_points=480)", 500)
