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


def default_preset(lab):
    return next(iter(lab.params.presets))


def ends(lab, control):
    if control.step:
        return [control.low, control.high]
    return list(lab.declared[control.name].options or (False, True))


def near_preset(lab, seed):
    """Every slider a little way from where it starts, at no round number."""
    generator, start = np.random.default_rng(seed), lab.starting_values(default_preset(lab))
    return {
        control.name: start[control.name]
        + generator.uniform(0.03, 0.12)
        * (ends(lab, control)[generator.integers(2)] - start[control.name])
        for control in lab.controls
        if control.step
    }


def corner(lab, seed):
    generator = np.random.default_rng(seed)
    choices = {control.name: ends(lab, control) for control in lab.controls}
    return {name: both[generator.integers(len(both))] for name, both in choices.items()}


def anywhere(lab, seed):
    generator = np.random.default_rng(seed)
    sliders = [control for control in lab.controls if control.step]
    return corner(lab, seed) | {one.name: generator.uniform(one.low, one.high) for one in sliders}


def agreement(lab):
    """How near two builds must come. Rounding can tip a crime on or off in the addiction model."""
    return 2e-4 if lab.model in ("addiction", "compare") else 1e-6
