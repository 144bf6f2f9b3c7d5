"""Compile models and labs for this machine: ``python -m crimemodels.web.warming [MODEL ...]``."""

import importlib
import sys

import crimemodels
from crimemodels.labs.running import final_view
from crimemodels.web.wasm import WITH_LABS, labs_of

if __name__ == "__main__":
    for name in sys.argv[1:] or WITH_LABS:
        print(f"Compiling {name}", flush=True)
        if name in crimemodels.MODELS:
            model = importlib.import_module(f"crimemodels.{name}")
            model.decompose(model.solve())
        for lab in labs_of(name).values():
            final_view(lab, lab.default_preset, {})
