"""The package as a reader gets it, outside the checkout."""

import os
import shutil
import subprocess
import sys

import pytest

from crimemodels import cli
from tests.catalogue import ROOT

NEEDED = ("pyproject.toml", "setup.py", "MANIFEST.in", "README.md", "LICENSE")


def run(*command, **options):
    done = subprocess.run(command, capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def as_wheel(source):
    run(sys.executable, "-m", "build", cwd=source)  # by way of the source distribution
    return next(source.glob("dist/*.whl"))


def as_git_url(source):
    identity = ("-c", "user.name=test", "-c", "user.email=test@example.invalid")
    for command in (["init"], ["add", "."], [*identity, "commit", "--no-gpg-sign", "-m", "Test"]):
        run("git", *command, cwd=source)
    return f"git+{source.as_uri()}"


@pytest.mark.parametrize("packed", [as_wheel, as_git_url])
def test_an_installed_copy_writes_lessons_that_run(tmp_path, packed):
    source, installed, lessons = (tmp_path / name for name in ("source", "installed", "lessons"))
    for folder in ("crimemodels", "book"):
        shutil.copytree(ROOT / folder, source / folder)
    for name in NEEDED:
        shutil.copy(ROOT / name, source)
    run(sys.executable, "-m", "pip", "install", "--no-deps", "--target", installed, packed(source))
    shutil.rmtree(source)

    outside = {"cwd": tmp_path, "env": os.environ | {"PYTHONPATH": str(installed)}}
    where = run(sys.executable, "-c", "import crimemodels; print(crimemodels.__file__)", **outside)
    assert where.startswith(str(installed))
    run(installed / "bin" / "crimemodels", "lessons", lessons, **outside)
    assert len([*lessons.glob("*/*.ipynb")]) == len([*ROOT.glob("book/*/*.ipynb")])
    for pattern in ("*/published.csv", "web/**/*.*", "*.mplstyle"):
        ours, theirs = (
            {it.name for it in (top / "crimemodels").glob(pattern) if it.suffix != ".pyc"}
            for top in (ROOT, installed)
        )
        assert ours == theirs
    primer = lessons / "primer" / "channels.ipynb"
    run(sys.executable, "-m", "pytest", "--nbval", "--nbval-current-env", primer, **outside)


def test_writing_the_lessons_again_keeps_a_reader_s_edits(tmp_path, capsys):
    assert cli.main(["lessons", str(tmp_path)]) == 0
    (edited := tmp_path / "police" / "model.ipynb").write_text("My notes")
    (lost := tmp_path / "police" / "policy.ipynb").unlink()
    assert cli.main(["lessons", str(tmp_path)]) == 0
    assert edited.read_text() == "My notes" and lost.exists()
    assert "Wrote 1 file" in (said := capsys.readouterr().out) and "police/model.ipynb" in said
    assert cli.main(["lessons", str(edited)]) == 1
