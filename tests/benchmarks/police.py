from crimemodels import police
from tests.benchmarks.measuring import peak_memory, scaling, timed


def rows():
    yield timed("One city", police.solve_city, 0.002)
    for government in ("thresholds", "unrestricted"):
        params = police.Params(government=government)
        yield timed(
            f"238 cities × 20 draws, {government}", lambda at=params: police.solve(at), 0.04
        )
    yield timed(
        "238 cities × 20 draws, fifth shock", lambda: police.solve(crime_shock_sd=0.25), 0.04
    )
    yield timed("The exact allocation, with the five other rules", police.allocate, 0.3)
    yield timed("Five parameters, three starts, with standard errors", police.estimate, 3)
    yield scaling("2,380 cities", police.solve, lambda: police.solve(city_count=2380))
    yield scaling(
        "Allocating among 2,380", police.allocate, lambda: police.allocate(city_count=2380)
    )
    work = "police.solve(city_count=2380); police.allocate(city_count=2380)"
    yield peak_memory("police", "solving and allocating for 2,380 cities", work, 1000)
