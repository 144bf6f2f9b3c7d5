import contextlib
import multiprocessing
import signal
import sqlite3
import subprocess
import sys
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor, ThreadPoolExecutor

import numpy as np
import pandas as pd
import pytest
from distributed import Client, LocalCluster

import crimemodels
from crimemodels import ConvergenceError, ParameterError, addiction, cli, punishment, race_gap
from crimemodels.estimation.redrawing import Noise, redrawn
from tests.catalogue import ROOT
from tests.estimation import tasks

SQUARES = [item**2 for item in tasks.ITEMS]
SPAWN = multiprocessing.get_context("spawn")


@pytest.fixture(scope="module")
def fit():
    return punishment.estimate(punishment.data_moments(stage=1), starts=1)


@pytest.fixture(scope="module")
def client():
    private = {
        "host": "127.0.0.1",
        "dashboard_address": None,
        "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0"},
    }
    with (
        LocalCluster(n_workers=2, threads_per_worker=1, **private) as cluster,
        Client(cluster) as it,
    ):
        yield it


def everything(fit, **running):
    return [
        crimemodels.bootstrap(fit, 4, **running).draws,
        crimemodels.monte_carlo(fit, 4, **running).table,
        crimemodels.profile(fit, "opportunities", [7, 10], **running).table,
        punishment.estimate(starts=3, **running).starts,
        crimemodels.sweep(punishment, loot=[-1, 8, 9], **running),
    ]


def test_results_are_identical_wherever_they_run(fit, client):
    here = everything(fit)
    with ProcessPoolExecutor(2, SPAWN) as processes, ThreadPoolExecutor(3) as threads:
        for executor in (processes, threads, client.get_executor()):
            for first, second in zip(here, everything(fit, executor=executor), strict=True):
                pd.testing.assert_frame_equal(first, second, check_exact=True)


def test_a_warm_start_never_passes_from_one_search_to_another():
    start = addiction.Params(habit_points=12, use_points=12)
    with ThreadPoolExecutor(2) as threads:
        ends = [
            addiction.estimate(None, ["drug_taste"], start, starts=2, executor=it).starts
            for it in (None, threads)
        ]
    pd.testing.assert_frame_equal(*ends, check_exact=True)


def calls(folder):
    return sorted(map(int, (folder / "calls").read_text().split()))


def test_a_killed_driver_resumes_without_repeating_anything(tmp_path):
    command = [sys.executable, "-m", "tests.estimation.tasks", tmp_path]
    assert subprocess.run(command, cwd=ROOT).returncode == -signal.SIGKILL
    assert calls(tmp_path) == tasks.ITEMS[: tasks.FATAL]
    assert tasks.run(tmp_path) == SQUARES and calls(tmp_path) == tasks.ITEMS


def test_a_killed_worker_loses_no_finished_work(tmp_path):
    with ProcessPoolExecutor(1, SPAWN) as pool, pytest.raises(BrokenExecutor) as raised:
        tasks.run(tmp_path, pool)
    assert "Run it again" in raised.value.__notes__[0]
    assert tasks.run(tmp_path) == SQUARES and calls(tmp_path) == tasks.ITEMS


def test_dask_carries_on_past_a_killed_worker(tmp_path, client):
    assert tasks.run(tmp_path, client.get_executor()) == SQUARES
    assert (tmp_path / "killed").exists()


def test_a_checkpoint_is_reused_and_refuses_other_inputs(tmp_path, fit, monkeypatch):
    path = tmp_path / "run.checkpoint"
    first, kept = crimemodels.bootstrap(fit, 3, checkpoint=path), path.read_bytes()
    other = punishment.estimate(punishment.data_moments(stage=1)[1:], starts=1)
    monkeypatch.setattr(punishment, "estimate", lambda **_: pytest.fail("Work was repeated"))
    pd.testing.assert_frame_equal(crimemodels.bootstrap(fit, 3, checkpoint=path).draws, first.draws)
    for changed in (
        lambda: crimemodels.bootstrap(fit, 3, seed=1, checkpoint=path),
        lambda: crimemodels.bootstrap(fit, 4, checkpoint=path),
        lambda: crimemodels.bootstrap(other, 3, checkpoint=path),
        lambda: crimemodels.monte_carlo(fit, 3, checkpoint=path),
        lambda: crimemodels.sweep(punishment, loot=[8], checkpoint=path),
    ):
        with pytest.raises(ParameterError, match="different inputs"):
            changed()
    assert path.read_bytes() == kept


def test_somebody_else_s_file_is_never_used_as_a_checkpoint(tmp_path):
    (tmp_path / "essay.txt").write_text("My term paper")
    with contextlib.closing(sqlite3.connect(tmp_path / "data.db")) as database:
        database.execute("CREATE TABLE grades (mark)")
    for path in tmp_path.iterdir():
        before = path.read_bytes()
        with pytest.raises(ParameterError, match="It is unchanged"):
            crimemodels.sweep(punishment, loot=[8], checkpoint=path)
        assert path.read_bytes() == before


def test_a_checkpoint_of_format_1_still_resumes(tmp_path, monkeypatch):
    with contextlib.closing(sqlite3.connect(tmp_path / "old")) as database:
        database.executescript((ROOT / "tests/files/formats/1-checkpoint.sql").read_text())
    monkeypatch.setattr(punishment, "solve", lambda *_, **__: pytest.fail("Work was repeated"))
    table = crimemodels.sweep(punishment, sentence_years=[1.48, 2], checkpoint=tmp_path / "old")
    assert table["crimes"][0] == pytest.approx(14587.6, abs=0.1)


def test_a_failed_draw_is_counted_and_reported(fit, monkeypatch):
    real = punishment.estimate

    def sometimes(target, **others):
        if target.set_index("moment").loc["crimes", "value"] > 15032:
            raise ConvergenceError("Too much crime.")
        return real(target, **others)

    monkeypatch.setattr(punishment, "estimate", sometimes)
    study = crimemodels.bootstrap(fit, 8)
    assert 0 < study.failed == study.draws["opportunities"].isna().sum() < 8
    assert f"{study.failed} of 8 draws failed" in repr(study) and "Too much crime" in repr(study)


def test_redrawn_shares_add_up_and_other_moments_keep_their_errors(fit):
    data = punishment.data_moments(stage=1)
    noise = Noise(data["value"].to_numpy(), 0)
    draws, loose = (
        np.array([redrawn(fit, it, at)["value"] for at in range(400)])
        for it in (noise, noise._replace(renormalise=False))
    )
    assert loose.std(axis=0) == pytest.approx(data["standard_error"].to_numpy(), rel=0.15)
    np.testing.assert_allclose(draws[:, :15].sum(axis=1), data["value"][:15].sum())
    np.testing.assert_allclose(draws[:, 15:].std(axis=0), data["standard_error"][15:], rtol=0.12)


def test_with_one_precise_moment_all_three_intervals_agree():
    target = punishment.moments().query("moment == 'crimes'").assign(standard_error=50.0)
    fit = punishment.estimate(target, ["loot"], starts=1)
    low, high = fit.table.loc["loot", ["low", "high"]]
    profile = crimemodels.profile(fit, "loot")
    assert (profile.low, profile.high) == pytest.approx((low, high), abs=0.02 * (high - low))
    spread = crimemodels.bootstrap(fit, 100).table["standard_error"]
    np.testing.assert_allclose(spread, fit.table["standard_error"], rtol=0.2)
    assert 0.88 <= crimemodels.monte_carlo(fit, 100).table.loc["loot", "coverage"] < 1
    assert np.isnan(crimemodels.profile(fit, "loot", [(low + 3 * high) / 4]).high)


def test_bad_requests_are_refused(fit):
    calibration = race_gap.estimate(starts=1)
    for call, message in [
        (lambda: crimemodels.bootstrap(calibration), "is a calibration"),
        (lambda: crimemodels.bootstrap(punishment), "result of estimate"),
        (lambda: crimemodels.bootstrap(fit, 0), "draws must be"),
        (lambda: crimemodels.bootstrap(fit, executor=4), "executor must be"),
        (lambda: crimemodels.profile(fit, "loot"), "Unknown estimated parameter"),
    ]:
        with pytest.raises(ParameterError, match=message):
            call()


def test_the_command_estimates_here_or_on_a_scheduler(tmp_path, client, capsys):
    crimemodels.write_csv(punishment.data_moments(), moments := tmp_path / "moments.csv")
    command = ["estimate", "punishment", "--moments", str(moments), "--out"]
    for where in ([], ["--scheduler", client.scheduler.address]):
        assert cli.main([*command, str(tmp_path / "fit.json"), *where]) == 0
        assert crimemodels.load(tmp_path / "fit.json").params == punishment.estimate().params
    for out, message in ((moments, "would overwrite"), (tmp_path / "no/fit.json", "folder")):
        assert cli.main([*command, str(out)]) == 1 and message in capsys.readouterr().err
