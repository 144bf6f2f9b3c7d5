"""The compile cache, tried on a copy of the package with two tiny kernels added."""

import os
import shutil
import subprocess
import sys

import pytest

from crimemodels.core.jit import kernel
from tests.catalogue import ROOT

KERNEL = "from crimemodels.core.jit import kernel\n{}\n@kernel\ndef {}():\n    return {}\n"


@pytest.fixture
def package(tmp_path):
    copy = tmp_path / "crimemodels"
    shutil.copytree(ROOT / "crimemodels", copy, ignore=shutil.ignore_patterns("__pycache__"))
    (copy / "constant.py").write_text("SIZE = 2.0\n")
    (copy / "inner.py").write_text(
        KERNEL.format("from crimemodels.constant import SIZE", "inner", "SIZE")
    )
    (copy / "outer.py").write_text(
        KERNEL.format("from crimemodels import inner", "outer", "10 * inner.inner()")
    )
    return copy


def run(package, cache):
    """The kernel's answer, and whether it said that it was compiling."""
    environment = {"CRIMEMODELS_CACHE_DIR": str(cache), "CRIMEMODELS_QUIET": "0"}
    done = subprocess.run(
        [sys.executable, "-B", "-c", "from crimemodels.outer import outer; print(outer())"],
        cwd=package.parent,
        env=os.environ | environment,
        capture_output=True,
        text=True,
        check=True,
    )
    return float(done.stdout), done.stderr.count("is compiling")


def test_the_cache_survives_a_process_but_not_an_edit_two_imports_away(package, tmp_path):
    cache = tmp_path / "cache"
    assert run(package, cache) == (20.0, 1)
    assert run(package, cache) == (20.0, 0)
    (package / "constant.py").write_text("SIZE = 3.0\n")
    assert run(package, cache) == (30.0, 1)
    assert not list(package.rglob("*.nb[ci]")), "a read-only install must need no writing"


def test_with_nowhere_to_write_it_still_solves(package, tmp_path):
    (tmp_path / "a_file").touch()  # even root cannot make a folder inside a file
    assert run(package, tmp_path / "a_file" / "cache") == (20.0, 1)
    assert not list(package.rglob("*.nb[ci]"))


def test_a_kernel_is_compiled_once_whatever_constants_it_is_sent():
    @kernel
    def product(first, second):
        return first * second

    @kernel
    def total(size):
        return product(1, 2) + product(2, second=3) + product(size, size)

    assert total(3) == 17 and len(product.signatures) == 1
