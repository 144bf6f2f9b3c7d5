"""Put a copy of the lessons in the wheel, for ``crimemodels lessons``. The rest is in pyproject."""

import shutil
from pathlib import Path

from setuptools import setup
from setuptools.command.build_py import build_py


class WithLessons(build_py):
    def run(self) -> None:
        super().run()
        if not self.editable_mode:
            copy = Path(self.build_lib, "crimemodels", "book")
            shutil.rmtree(copy, ignore_errors=True)
            shutil.copytree("book", copy, ignore=shutil.ignore_patterns(".*", "__pycache__"))


setup(cmdclass={"build_py": WithLessons})
