"""Each lab's WebAssembly file, built when the code it depends on has changed.

``python -m crimemodels.web.wasm`` builds them all.
"""

import hashlib
import importlib.metadata
import os
import subprocess
import sys
import tempfile
from collections.abc import Iterable
from pathlib import Path

import crimemodels
from crimemodels.core.cache import cache_folder
from crimemodels.core.errors import require_known
from crimemodels.labs.description import Lab

WITH_LABS = (*crimemodels.MODELS, "compare")
ENVIRONMENT = {
    "NUMBA_OPT": "0",
    "NUMBA_CPU_NAME": "generic",
    "NUMBA_CPU_FEATURES": "",
    "NUMBA_DISABLE_INTEL_SVML": "1",
    "NUMBA_LOOP_VECTORIZE": "0",
    "NUMBA_SLP_VECTORIZE": "0",
    "CRIMEMODELS_QUIET": "1",
}


def _path(lab: Lab) -> Path:
    folder = cache_folder(lab.entry.__module__)
    if folder is None:
        raise OSError("Building WebAssembly needs a writable cache. Set CRIMEMODELS_CACHE_DIR.")
    tools = [
        Path(__file__).with_name(name).read_text("utf-8") for name in ("runtime.c", "retarget.py")
    ]
    tools += [folder.name, *map(importlib.metadata.version, ("numba", "ziglang"))]
    version = hashlib.sha256("".join(tools).encode()).hexdigest()[:10]
    return folder / f"{lab.model}-{lab.entry.__module__.rpartition('.')[2]}-{version}.wasm"


def build(labs: Iterable[Lab]) -> None:
    """Compile whichever are missing, in one process so that they share their common kernels."""
    missing = {lab.entry.__module__: path for lab in labs if not (path := _path(lab)).exists()}
    if not missing:
        return
    with tempfile.TemporaryDirectory() as scratch:
        subprocess.run(
            [sys.executable, "-m", "crimemodels.web.retarget"]
            + [str(part) for pair in missing.items() for part in pair],
            env=os.environ | ENVIRONMENT | {"CRIMEMODELS_CACHE_DIR": scratch},
            check=True,
        )


def wasm_file(lab: Lab) -> Path:
    """The lab's compiled entry. Its name changes with its content, so browsers may cache it."""
    build([lab])
    return _path(lab)


def labs_of(model: str) -> dict[str, Lab]:
    require_known(model, WITH_LABS, "model")
    return importlib.import_module(f"crimemodels.{model}.labs").LABS


if __name__ == "__main__":
    build(lab for model in WITH_LABS for lab in labs_of(model).values())
