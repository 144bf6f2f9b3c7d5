"""Finished work, kept in an SQLite file so that a killed run can resume."""

import contextlib
import hashlib
import json
import os
import sqlite3
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from crimemodels.core.errors import ParameterError
from crimemodels.core.parameters import Parameters

CheckpointPath = str | os.PathLike[str] | None
APPLICATION, VERSION = 0x43524D4D, 1
SCHEMA = f"""
    BEGIN;
    PRAGMA application_id = {APPLICATION};
    PRAGMA user_version = {VERSION};
    CREATE TABLE runs (stage TEXT PRIMARY KEY, inputs TEXT);
    CREATE TABLE results (stage TEXT, task INTEGER, result TEXT, PRIMARY KEY (stage, task));
    COMMIT;
"""


class Checkpoint:
    """The results of one run's tasks, by number. Each is on disk before the next is taken."""

    def __init__(self, database: sqlite3.Connection, stage: str) -> None:
        self._database, self._stage = database, stage

    def finished(self) -> dict[int, Any]:
        query = "SELECT task, result FROM results WHERE stage = ?"
        return {task: json.loads(it) for task, it in self._database.execute(query, [self._stage])}

    def keep(self, task: int, result: Any) -> None:
        row = self._stage, task, json.dumps(result)
        self._database.execute("INSERT OR IGNORE INTO results VALUES (?, ?, ?)", row)


def _plain(value: Any) -> Any:
    if isinstance(value, Parameters):
        return [type(value).__module__, value.preset, value._values_in_use()]
    if hasattr(value, "to_dict"):
        return [type(value).__module__, getattr(value, "preset", ""), value.to_dict()]
    return value.tolist() if hasattr(value, "tolist") else repr(value)


def _claim(database: sqlite3.Connection, stage: str, inputs: Any) -> None:
    """Mark the file as this run's, or refuse it untouched."""
    tables, owner, version = (
        database.execute(query).fetchone()[0]
        for query in (
            "SELECT count(*) FROM sqlite_master",
            "PRAGMA application_id",
            "PRAGMA user_version",
        )
    )
    if not tables:
        database.executescript(SCHEMA)
    elif (owner, version) != (APPLICATION, VERSION):
        raise sqlite3.DatabaseError("it is not a checkpoint that this release wrote")
    digest = hashlib.sha256(json.dumps(inputs, default=_plain).encode()).hexdigest()
    claimed = dict(database.execute("SELECT stage, inputs FROM runs"))
    if claimed.get(stage, digest) != digest:
        raise sqlite3.DatabaseError("it was made from different inputs")
    database.execute("INSERT OR IGNORE INTO runs VALUES (?, ?)", (stage, digest))


@contextlib.contextmanager
def open_checkpoint(path: CheckpointPath, stage: str, inputs: Any) -> Iterator[Checkpoint]:
    """With no path, results are kept in memory. A run in several stages names each of them."""
    if not isinstance(path, str | os.PathLike | None):
        raise ParameterError(f"checkpoint must be a file's path, not {path!r}.")
    place = ":memory:" if path is None else Path(path).expanduser().absolute()
    with contextlib.ExitStack() as stack:
        try:
            database = sqlite3.connect(place, isolation_level=None)
            stack.callback(database.close)
            _claim(database, stage, inputs)
        except sqlite3.Error as error:
            raise ParameterError(
                f"Cannot use {path} as the checkpoint: {error}. It is unchanged. Name another file."
            ) from None
        yield Checkpoint(database, stage)
