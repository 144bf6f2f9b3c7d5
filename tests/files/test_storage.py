import json
from pathlib import Path

import pandas as pd
import pytest

import crimemodels
from crimemodels import ParameterError, load, police, punishment, race_gap, save
from tests.catalogue import MODELS

FORMATS = Path(__file__).with_name("formats")


@pytest.mark.parametrize("model", MODELS, ids=crimemodels.MODELS)
def test_parameters_come_back_whole(tmp_path, model):
    for name in model.Params.presets:
        save(params := model.preset(name), tmp_path / "params.json")
        again = load(tmp_path / "params.json")
        assert again == params and again.preset == name


def assert_same(first, second):
    assert vars(first).keys() == vars(second).keys()
    for name, value in vars(first).items():
        if isinstance(value, pd.DataFrame):
            pd.testing.assert_frame_equal(value, getattr(second, name), check_exact=True)
        elif name not in ("stages", "_call"):
            assert value == getattr(second, name), name
    for stages in zip(first.stages, second.stages, strict=True):
        assert_same(*stages)


@pytest.mark.parametrize("model", [punishment, race_gap], ids=["in stages", "a calibration"])
def test_an_estimate_comes_back_whole(tmp_path, model):
    save(fit := model.estimate(starts=1), tmp_path / "fit.json")
    json.loads((tmp_path / "fit.json").read_text(), parse_constant=pytest.fail)
    assert_same(fit, load(tmp_path / "fit.json"))


def test_files_of_format_1_still_open_and_can_be_worked_on():
    assert load(FORMATS / "1-params.json") == race_gap.preset("printed").replace(loot_share=0.05)
    fit = load(FORMATS / "1-estimate.json")
    assert fit.params.opportunities == pytest.approx(8.44, abs=0.01) and len(fit.stages) == 2
    assert crimemodels.bootstrap(fit, 3).failed == 0


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"version": 1', '"version": 2', "Upgrade"),
        ('"loot_share": 0.05', '"loot_share": -1', "loot_share must be"),
        ('"race_gap"', '"os"', "Unknown model"),
        ('"Params"', '"solve"', "Unknown kind"),
        ('"values"', '"other"', "damaged"),
        ("{", "", "damaged"),
    ],
)
def test_a_bad_file_is_refused(tmp_path, old, new, message):
    (tmp_path / "bad.json").write_text((FORMATS / "1-params.json").read_text().replace(old, new))
    with pytest.raises(ParameterError, match=rf"bad\.json.*{message}"):
        load(tmp_path / "bad.json")


def test_a_failed_save_leaves_the_old_file_and_nothing_else(tmp_path, monkeypatch):
    save(police.City(), path := tmp_path / "kept.json")

    def full(descriptor):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr("os.fsync", full)
    with pytest.raises(ParameterError, match="No space"):
        save(punishment.Params(), path)
    assert load(path) == police.City() and list(tmp_path.iterdir()) == [path]


def test_exported_text_stays_text_and_reads_back(tmp_path):
    names = ["=1+1", "+x", "-y", "@z", "Zoë"]
    table = pd.DataFrame({"city": names, "population": 5, "=change": -1.5})
    crimemodels.write_csv(table, path := tmp_path / "out.csv")
    raw = pd.read_csv(path)
    assert (
        raw["city"].tolist() == ["'=1+1", "'+x", "'-y", "'@z", "Zoë"] and raw["'=change"][0] == -1.5
    )
    assert police.read_cities(path)["city"].tolist() == names
