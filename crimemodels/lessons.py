"""Writing out the notebooks, for a reader who has installed the package without its checkout."""

from pathlib import Path

from crimemodels.core.errors import ParameterError
from crimemodels.files.writing import write_atomically

PACKAGE = Path(__file__).parent


def _book() -> Path:
    """A wheel carries a copy of the book inside the package. A checkout has it alongside."""
    return PACKAGE / "book" if (PACKAGE / "book").is_dir() else PACKAGE.parent / "book"


def write_lessons(folder: Path) -> str:
    """Copy each lesson that is not there yet. Returns an account for the reader."""
    book, written, kept = _book(), 0, []
    lessons = [*book.glob("*/*.ipynb"), *book.glob("**/*.md"), book / "conftest.py"]
    for lesson in sorted(lessons):
        copy = folder.expanduser() / lesson.relative_to(book)
        try:
            if not (copy.exists() or copy.is_symlink()):
                copy.parent.mkdir(parents=True, exist_ok=True)
                write_atomically(copy, lesson.read_bytes())
                written += 1
            elif not copy.is_file() or copy.read_bytes() != lesson.read_bytes():
                kept.append(str(lesson.relative_to(book)))
        except OSError as error:
            raise ParameterError(f"Cannot write {copy}: {error.strerror}.") from error
    account = f"Wrote {written} file{'s' * (written != 1)} to {folder}."
    if kept:
        account += f" Kept your own {', '.join(kept)}. Rename one to get a fresh copy."
    return account
