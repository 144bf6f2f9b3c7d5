"""Where compiled code is kept.

numba notices an edit only to a kernel's own file, so a cached caller would go on running the old
body of a function that lives elsewhere. We name each cache folder after the text of the module
and of every module in the package that it imports, directly or not.
"""

import ast
import contextlib
import functools
import hashlib
import os
import shutil
import tempfile
import time
from pathlib import Path

import platformdirs

PACKAGE = Path(__file__).parent.parent
SECONDS_KEPT = 30 * 24 * 3600


def _source(module: str) -> Path | None:
    package, *parts = module.split(".")
    path = PACKAGE.joinpath(*parts).with_suffix(".py")
    return path if package == PACKAGE.name and parts and path.is_file() else None


@functools.cache
def _read(path: Path) -> tuple[bytes, set[Path]]:
    """A file's text, and the package's files that it imports."""
    text = path.read_bytes()
    names: list[str] = []
    for node in ast.parse(text).body:
        if isinstance(node, ast.Import):
            names += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom) and node.module:
            names += [node.module, *(f"{node.module}.{alias.name}" for alias in node.names)]
    return text, {source for name in names if (source := _source(name))}


def fingerprint(module: str) -> str:
    """A hash of the module and of everything in the package that it depends on."""
    seen: set[Path] = set()
    waiting = {_source(module)}
    while waiting:
        path = waiting.pop()
        if path is not None and path not in seen:
            seen.add(path)
            waiting |= _read(path)[1]
    texts = b"\0".join(_read(path)[0] for path in sorted(seen))
    return hashlib.sha256(texts).hexdigest()[:16]


def _forget_unused(folder: Path) -> None:
    for version in folder.iterdir():
        if time.time() - version.stat().st_mtime > SECONDS_KEPT:
            shutil.rmtree(version, ignore_errors=True)


@functools.cache
def cache_folder(module: str) -> Path | None:
    """A writable folder for this version of the module, or None if there is nowhere to write."""
    root = os.environ.get("CRIMEMODELS_CACHE_DIR") or platformdirs.user_cache_dir("crimemodels")
    folder = Path(root, module, fingerprint(module))
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
        folder.touch()
    except OSError:
        return None
    with contextlib.suppress(OSError):  # another process may be tidying too
        _forget_unused(folder.parent)
    return folder
