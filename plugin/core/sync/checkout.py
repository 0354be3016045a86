"""Making a working copy."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from ..central import selection, snapshots
from ..central.catalog import Catalog
from ..central.snapshots import Snapshot
from ..central.survey import require_recorded
from ..local import loading, spatial, structure
from ..local.copy import LocalCopy, Origin
from ..local.newfile import new_database
from ..model.history import Revision
from ..model.scope import Scope
from ..model.text import tr


@contextmanager
def checking_out(catalog: Catalog, dsn: str, path: Path, revision: Revision, scope: Scope) -> Iterator[LocalCopy]:
    """Yield the finished copy of one snapshot. It appears at `path` when the block ends."""
    progress, snapshot = catalog.session.progress, Snapshot.of(catalog, revision)
    layout = scope.narrow(catalog.layout)
    with new_database(path) as db:
        require_recorded(catalog, layout.tables)
        digests = {str(table.id): snapshot.digest(table) for table in layout.tables if not table.versioned}
        origin = Origin(
            dsn,
            catalog.schema,
            catalog.identity,
            revision.branch_id,
            revision.branch,
            revision.rev,
            revision.ticket,
            digests=digests,
        )
        copy = LocalCopy.initialize(db, path, origin, layout, scope)
        members = selection.members(snapshot, layout, scope, {})
        whole = [table for table in layout.tables if table.id not in members]
        done, total = 0, snapshot.estimate(whole) + sum(map(len, members.values()))
        for local in copy.tables.values():
            structure.create_table(copy, local)
            for batch in snapshot.rows(local.table, members.get(local.id)):
                loading.load(db, local, batch)
                done += len(batch)
                progress.report(tr("Copying {table}", table=local.table.name), done / max(total, done))
        progress.report(tr("Building indexes"))
        spatial.define_systems(db, snapshots.coordinate_systems(catalog, layout.tables))
        structure.finish(copy, copy.tables.values())
        db.connection.commit()
        yield copy
        progress.report(tr("Saving the file"))
