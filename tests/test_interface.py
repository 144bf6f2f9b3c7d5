"""What every model promises."""

import ast
import math
import pickle
import re
import subprocess
import sys

import numpy as np
import pytest

import crimemodels
from crimemodels import ParameterError
from tests.catalogue import MODELS, ROOT

every_model = pytest.mark.parametrize("model", MODELS, ids=crimemodels.MODELS)


def a_number(model):
    return next(
        name for name, item in model.Params.declared.items() if item.is_number and item.default
    )


@every_model
def test_parameters_are_immutable_values(model):
    params, name = model.Params(), a_number(model)
    changed = params.replace(**{name: 0.99 * getattr(params, name)})
    assert params == model.preset(params.preset) != changed
    assert pickle.loads(pickle.dumps(changed)) == changed
    assert len({params, model.Params(), changed}) == 2
    assert f"Preset '{params.preset}'" in repr(changed) and f"with {name} =" in repr(changed)
    with pytest.raises(AttributeError, match="replace"):
        setattr(params, name, 1.0)


@every_model
def test_a_misspelt_name_gets_the_nearest(model):
    for name in model.Params.declared:
        with pytest.raises(ParameterError, match=f"Did you mean '{name}'"):
            model.solve(**{name + "x": 1.0})
    with pytest.raises(ParameterError, match="Unknown preset"):
        model.preset("nonsense")
    with pytest.raises(ParameterError, match="Unknown lab"):
        model.lab("nonsense")
    with pytest.raises(ParameterError, match=r"Expected \w+\.Params"):
        model.solve({"a": 1})


@every_model
@pytest.mark.parametrize("bad", [math.nan, math.inf, "12", 1e300, -1e300, [1.0], 1j, 10**400])
def test_every_parameter_refuses_a_bad_value_by_name(model, bad):
    for name in model.Params.declared:
        with pytest.raises(ParameterError, match=name):
            model.solve(**{name: bad})


@every_model
def test_a_solution_shows_its_preset_and_ignores_what_came_before(model):
    first, name = model.solve(), a_number(model)
    model.solve(**{name: 0.98 * getattr(first.params, name)})
    assert model.solve().to_dict() == first.to_dict()
    assert first.params.preset in repr(first) and "<table" in first._repr_html_()
    assert pickle.loads(pickle.dumps(first)).to_dict() == first.to_dict()
    with pytest.raises(AttributeError):
        first.params = None


@every_model
def test_decompose_refuses_what_it_cannot_split(model):
    with pytest.raises(ParameterError, match="Choose from"):
        model.decompose(model.solve(), nonsense=1.0)
    with pytest.raises(ParameterError, match="Expected a solution"):
        model.decompose(model.Params())
    nothing = model.decompose(model.solve())
    assert list(nothing.channels)[:4] == ["deterrence", "incapacitation", "recidivism", "load"]
    np.testing.assert_allclose([nothing.total, *nothing.channels.values()], 0, atol=1e-9)


@every_model
def test_a_default_that_the_book_does_not_teach_from_says_so(model):
    taught = {"race_gap": "inferred", "education": "deterring", "addiction": "reckless"}
    preset = (taught | {"severance": "inferred"}).get(model.__name__.split(".")[1], "")
    assert model.Params.teaching_preset == preset
    base = model.solve()
    for result in (base.params, base, model.decompose(base)):
        assert (f"The book teaches from '{preset}'." in repr(result)) == bool(preset)
    if preset:
        assert "teaches from" not in repr(model.solve(model.preset(preset)))


@every_model
def test_every_preset_can_be_saved_and_swept(model, tmp_path):
    for name in model.Params.presets:
        crimemodels.save(model.preset(name), tmp_path / name)
        assert crimemodels.load(tmp_path / name) == model.preset(name)
    params = model.preset(model.Params.teaching_preset or model.Params().preset)
    name, headline = a_number(model), next(iter(model.Solution.declared))
    table = crimemodels.sweep(model, params, **{name: [getattr(params, name)]})
    assert table[headline][0] == pytest.approx(getattr(model.solve(params), headline))


def test_importing_the_models_loads_no_drawing_library():
    imports = "; ".join(f"import crimemodels.{name}" for name in crimemodels.MODELS)
    code = f"import sys; {imports}; print({{'matplotlib', 'ipywidgets'}} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


def test_imports_run_one_way():
    layers = {
        "core": 0,
        "numerics": 0,
        "estimation": 1,
        "files": 1,
        "labs": 1,
        "compare": 3,
        "web": 4,
    }
    layers |= dict.fromkeys(crimemodels.MODELS, 2)
    for path in (ROOT / "crimemodels").glob("*/**/*.py"):
        home = path.relative_to(ROOT).parts[1]
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.module.startswith("crimemodels."):
                other = node.module.split(".")[1]
                same_level = layers[other] == layers[home] < 2
                assert other == home or layers[other] < layers[home] or same_level, (path, other)


@pytest.mark.parametrize("page", ["README.md", "book/reference/using.md"])
def test_the_manual_s_examples_run(page):
    examples = re.findall(r"(?s)```python\n(.*?)```", (ROOT / page).read_text("utf-8"))
    names = {}
    exec("\n".join(examples), names)
    assert names["split"].total != 0
