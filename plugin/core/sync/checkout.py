"""Making a working copy."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from ..central.catalog.catalog import Catalog
from ..central.reading import extras, partial_copies, snapshots
from ..central.reading.snapshots import Snapshot
from ..local.file.local_copy import LocalCopy, Origin
from ..local.file.new_file import new_database
from ..local.schema import definitions, loading, spatial, structure
from ..model import relations
from ..model.history import Revision
from ..model.layout import Table
from ..model.progress import Progress
from ..model.scope import Relation, Scope
from ..model.text import tr
from . import holdings


@contextmanager
def checking_out(
    catalog: Catalog, dsn: str, path: Path, revision: Revision, scope: Scope, related: Iterable[Relation] = ()
) -> Iterator[LocalCopy]:
    """Yield the finished copy of one snapshot. It appears at `path` when the block ends."""
    progress, snapshot = catalog.session.progress, Snapshot.of(catalog, revision)
    with new_database(path) as db:
        held = holdings.worked_out(catalog, scope)
        for error in held.unreadable.values():
            raise error
        layout, scope = relations.added(held.layout, related), held.scope
        digests = {str(table.id): _digest(snapshot, table) for table in layout.tables if not table.versioned}
        origin = Origin(
            dsn,
            catalog.name,
            catalog.identity,
            revision.branch_id,
            revision.branch,
            revision.rev,
            revision.ticket,
            digests=digests,
        )
        copy = LocalCopy.initialize(db, path, origin, layout, scope)
        members = partial_copies.members(snapshot, layout, scope, {})
        whole = [table for table in layout.tables if table.id not in members]
        tally = _Tally(progress, snapshot.estimate(whole) + sum(map(len, members.values())))
        spatial.define_systems(db, snapshots.coordinate_systems(catalog, layout.tables))
        for local in definitions.creating_for(db, copy.tables.values()):
            feed = snapshot.feed(local.table, members.pop(local.id, None))
            loading.load(copy, local, feed, partial(tally.add, tr("Copying {table}", table=local.table.name)))
        catalog.session.confirm_reads()
        progress.report(tr("Building indexes"))
        structure.finish(copy)
        db.connection.commit()
        yield copy
        progress.report(tr("Saving the file"))


def _digest(snapshot: Snapshot, table: Table) -> str:
    with extras.reading(snapshot.catalog, table) if table.extra else nullcontext():
        return snapshot.digest(table)


@dataclass
class _Tally:
    """Reports rows as a share of a total that is only an estimate."""

    progress: Progress
    total: int
    done: int = 0

    def add(self, step: str, count: int) -> None:
        self.done += count
        self.progress.report(step, self.done / max(self.total, self.done))
