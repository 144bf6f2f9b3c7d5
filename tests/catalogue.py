"""Every model and lab, and positions of their controls to try."""

import importlib
from pathlib import Path

import numpy as np

import crimemodels

ROOT = Path(__file__).parent.parent
MODELS = [importlib.import_module(f"crimemodels.{name}") for name in crimemodels.MODELS]
LABS = {
    f"{lab.model}-{lab.name}": lab
    for model in (*MODELS, crimemodels.compare)
    for lab in model.labs.LABS.values()
}


def taught_preset(lab):
    """The preset that the lessons name."""
    return lab.params.teaching_preset or lab.default_preset


def ends(lab, control):
    if control.step:
        return [control.low, control.high]
    return list(lab.declared[control.name].options or (False, True))


def controls(lab, preset=None):
    return lab.controls_under(preset or lab.default_preset)


def near_preset(lab, seed, preset=None):
    """Every slider a little way from where it starts, at no round number."""
    generator = np.random.default_rng(seed)
    start = lab.starting_values(preset or lab.default_preset)
    return {
        control.name: start[control.name]
        + generator.uniform(0.03, 0.12)
        * (ends(lab, control)[generator.integers(2)] - start[control.name])
        for control in controls(lab, preset)
        if control.step
    }


def corner(lab, seed, preset=None):
    generator = np.random.default_rng(seed)
    choices = {control.name: ends(lab, control) for control in controls(lab, preset)}
    return {name: both[generator.integers(len(both))] for name, both in choices.items()}


def anywhere(lab, seed, preset=None):
    generator = np.random.default_rng(seed)
    sliders = [control for control in controls(lab, preset) if control.step]
    inside = {slider.name: generator.uniform(slider.low, slider.high) for slider in sliders}
    return corner(lab, seed, preset) | inside


def agreement(lab):
    """How near two builds must come.

    Rounding can tip a crime on or off in the addiction model. In the education model it can change
    the step at which the search stops, anywhere within that search's tolerance.
    """
    return {"addiction": 2e-4, "compare": 2e-4, "education": 3e-5}.get(lab.model, 1e-6)
