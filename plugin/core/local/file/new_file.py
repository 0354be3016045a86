"""Making a file that appears whole or not at all, and never in place of another."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from ...model.errors import GeostrataError, InvalidInputError
from ...model.text import tr
from . import database
from .database import Database
from .sql import sql


@contextmanager
def new_database(path: Path) -> Iterator[Database]:
    """An empty database in one open transaction, which becomes `path` if the block ends well."""
    if not path.parent.is_dir():
        raise InvalidInputError(tr("The folder {folder} does not exist.", folder=path.parent))
    draft = path.with_name(f".{path.name}.partial")
    with database.claimed(path):
        if os.path.lexists(path):
            raise _in_the_way(path)
        try:
            draft.write_bytes(b"")
            # Each CREATE visits all statements that the connection keeps.
            with database.opened(draft, cached_statements=40) as db:
                # Nobody sees the draft, so it needs no journal; it is flushed once, before it gets its name.
                db.run(sql("PRAGMA journal_mode = OFF"), sql("PRAGMA synchronous = OFF"), sql("BEGIN"))
                yield db
                db.mark_schema()
                db.connection.commit()
            _publish(draft, path)
        except FileExistsError:
            raise _in_the_way(path) from None
        except OSError as error:
            raise GeostrataError(tr("{path} cannot be written: {reason}.", path=path, reason=error.strerror)) from error
        finally:
            if os.path.lexists(draft):
                draft.unlink()


def save_as(source: Database, path: Path) -> None:
    with new_database(path) as db:
        db.connection.commit()
        source.connection.backup(db.connection)


def _publish(draft: Path, path: Path) -> None:
    with draft.open("r+b") as file:
        os.fsync(file.fileno())
    if not path.exists():
        # SQLite would play the journal of a deleted namesake into the new file.
        for suffix in ("-journal", "-wal"):
            path.with_name(path.name + suffix).unlink(missing_ok=True)
    try:
        os.link(draft, path)
    except FileExistsError:
        raise
    except OSError:
        # Some file systems have no hard links.
        path.touch(exist_ok=False)
        draft.replace(path)


def _in_the_way(path: Path) -> InvalidInputError:
    return InvalidInputError(
        tr("{path} exists, and Geostrata never overwrites a file. Choose another name.", path=path)
    )
