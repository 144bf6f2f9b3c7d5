import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np
import pandas as pd

import crimemodels
from crimemodels import police, punishment
from tests.benchmarks.measuring import duration, peak_memory, scaling, timed


def cities(count):
    generator = np.random.default_rng(0)
    people = generator.integers(50_000, 2_000_000, count)
    rates = {
        "robbery": 1,
        "burglary": 4,
        "larceny": 18,
        "vehicle_theft": 3,
        "officers": 2,
        "civilians": 0.5,
    }
    shares = {
        "share_18_24": 0.1,
        "share_18_64": 0.6,
        "unemployment_rate": 0.05,
        "share_college": 0.3,
    }
    return pd.DataFrame(
        {"state": "Synthetic", "city": [f"City {at}" for at in range(count)], "population": people}
        | {
            name: (people * rate * generator.lognormal(0, 0.3, count) / 1000).astype(int)
            for name, rate in rates.items()
        }
        | {
            name: (share * generator.uniform(0.9, 1.1, count)).round(4)
            for name, share in shares.items()
        }
    )


def bootstrap_time(fit, draws, workers):
    """With the time that it takes to start the workers."""
    start = time.perf_counter()
    with ProcessPoolExecutor(workers) as pool:
        crimemodels.bootstrap(fit, draws, executor=pool if workers > 1 else None)
    return time.perf_counter() - start


def coverage(fit, name, renormalise):
    with ProcessPoolExecutor(2) as pool:
        study = crimemodels.monte_carlo(fit, 1000, renormalise=renormalise, executor=pool)
    shares = study.table["coverage"]
    spread = f"{shares.mean():.1%} (from {shares.min():.1%} to {shares.max():.1%})"
    return f"Coverage of 95% intervals in 1,000 draws, {name}", spread, "about 95%"


def rows():
    fit = punishment.estimate()
    one, two = np.median(
        [[bootstrap_time(fit, 200, it) for it in (1, 2)] for _ in range(3)], axis=0
    )
    yield "200 bootstrap estimates of both stages, on two cores", duration(two), "60 s"
    yield "Against one core", f"{one / two:.2f} times as fast", "1.7 times"
    yield (
        "Ten times the draws",
        f"{bootstrap_time(fit, 2000, 2) / two:.1f} times the time",
        "about 10",
    )
    for draws in (200, 2000):
        work = f"import crimemodels; crimemodels.bootstrap(punishment.estimate(), {draws})"
        yield peak_memory("punishment", f"{draws:,} draws", work, None)
    yield coverage(fit, "with independent errors", renormalise=False)
    yield coverage(fit, "with shares that keep their sum, taken as independent", renormalise=True)
    linked = punishment.estimate(covariance=punishment.share_covariance())
    yield coverage(linked, "with those shares and their covariance", renormalise=True)

    with tempfile.TemporaryDirectory() as folder:
        usual, large, book = (Path(folder, name) for name in ("a.csv", "b.csv", "a.xlsx"))
        cities(20_000).to_csv(usual, index=False)
        cities(20_000).to_excel(book, index=False)
        cities(200_000).to_csv(large, index=False)
        yield timed("Reading 20,000 cities from CSV", lambda: police.read_cities(usual), 2)
        yield timed("The same from xlsx", lambda: police.read_cities(book), 2)
        yield scaling(
            "Ten times the cities",
            lambda: police.read_cities(usual),
            lambda: police.read_cities(large),
        )
        for count, path in ((20_000, usual), (200_000, large)):
            yield peak_memory(
                "police", f"{count:,} cities", f"police.read_cities({str(path)!r})", None
            )
    some = cities(600)
    yield timed("Matching and solving 600 cities", lambda: police.solve(cities=some))
