import os

import matplotlib
import pytest
from hypothesis import settings

os.environ["CRIMEMODELS_QUIET"] = "1"
matplotlib.use("Agg")
settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=40)
settings.load_profile("seeded")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item, call):
    """A skipped test would pass unnoticed, so none may skip."""
    report = yield
    if report.skipped:
        report.outcome = "failed"
    return report
