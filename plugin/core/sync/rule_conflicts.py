"""What a working copy needs from the server to find the conflicts that rules make, and to resolve them offline."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping

from ..central.catalog import timeline
from ..central.catalog.catalog import Catalog
from ..central.reading.delta import Delta
from ..central.reading.snapshots import Snapshot
from ..central.spatial import neighbours
from ..central.writing import foreseen_clashes
from ..local.conflicts import earlier_values, reported_clashes
from ..local.conflicts.clash import Clash
from ..local.edits import pending
from ..local.file.local_copy import LocalCopy
from ..local.file.naming import LocalTable
from ..local.file.records import Records
from ..model import checks, rule_settings
from ..model.conflicts import ConflictKind
from ..model.history import Branch, Revision
from ..model.layout import Column, Layout, Rule, Table
from ..model.values import part


def watched(layout: Layout) -> dict[int, list[Column]]:
    """By table id, the columns in which a rule can set one side's edit against the other's."""
    shapes = rule_settings.ruled_columns(layout)
    found = {
        table.id: [
            column
            for column in table.columns
            if (table.id, column.id) in shapes
            or any(column in checks.columns_read(table, r) for r in _of_server(table))
        ]
        for table in layout.versioned
    }
    return {table_id: columns for table_id, columns in found.items() if columns}


def near_pending(copy: LocalCopy, catalog: Catalog, layout: Layout) -> dict[int, set[int]]:
    """By table id, the features that a partial copy must hold because they lie at its pending shapes."""
    edited = {local.id: local for local in pending.edited_tables(copy)}
    places = [(t, c) for t, c in rule_settings.ruled_columns(layout) if t in edited and c in edited[t].table.by_id]
    return neighbours.of_boxes(catalog, layout, {(t, c): pending.boxes(copy, edited[t], c) for t, c in places})


def earlier(
    copy: LocalCopy, tables: Iterable[LocalTable], layout: Layout, delta: Delta, since: Revision
) -> earlier_values.Tray:
    """Fetch what the watched columns held at a revision, where the way to the snapshot has changed them."""
    catalog, tray, columns = delta.snapshot.catalog, earlier_values.Tray(copy), watched(layout)
    changed = {table.id for table in delta.tables()}
    for local in (local for local in tables if local.id in columns and local.id in changed):
        then = Snapshot.of(catalog, timeline.starting_point(catalog, since, local.table))
        these = columns[local.id]
        tray.receive(local, these, delta.replaced(local.table, these, then), delta.added(local.table, then))
    return tray


def ask_server(
    copy: LocalCopy, catalog: Catalog, branch: Branch, changed: Mapping[int, Collection[int]] | None
) -> dict[int, list[Clash]]:
    """By table id, the clashes under partial, expression and exclusion rules.

    With `changed`, only those are new in which one of these features, by table id, has a part. Any other is the
    user's own doing, and is for the commit to name.
    """
    found, standing = {}, set(reported_clashes.find(copy, disputed_too=True))
    for local in (local for local in pending.edited_tables(copy) if changed is None or local.id in changed):
        table, records, found[local.id] = local.table, Records(copy, local), list[Clash]()
        for rule in _of_server(table):
            columns = checks.columns_read(table, rule)
            fields, ids = [column.name for column in columns], tuple(column.id for column in columns)
            edited = {r.feature: r for r in records.pending() if part(r.mine, fields) != part(r.theirs, fields)}
            pairs = (
                foreseen_clashes.pairs(catalog, branch, table, rule, {f: r.mine for f, r in edited.items()})
                if edited
                else []
            )
            for feature, other, key in pairs:
                fid, held = edited[feature].fid, records.with_feature(other)
                clash = Clash(
                    ConflictKind.RULE,
                    table.id,
                    fid,
                    f"{other}/{rule.name}",
                    table.id,
                    held.fid if held else None,
                    ids,
                    ids,
                    key,
                )
                together = changed is None or clash in standing or any(f in changed[table.id] for f in (feature, other))
                # Two pending features have one clash, which is the later one's.
                found[local.id] += [clash] if together and not (other in edited and edited[other].fid > fid) else []
    return found


def report(copy: LocalCopy, clashes: Mapping[int, list[Clash]]) -> None:
    for table_id, these in clashes.items():
        reported_clashes.withdraw(copy, ConflictKind.RULE, table_id)
        reported_clashes.report(copy, these)


def at_stake(copy: LocalCopy, delta: Delta) -> dict[int, set[int]]:
    """The features that have changed on the way, in the edited tables that have such rules."""
    edited = {local.id for local in pending.edited_tables(copy) if _of_server(local.table)}
    return {table.id: delta.changed(table) for table in (delta.tables() if edited else ()) if table.id in edited}


def _of_server(table: Table) -> list[Rule]:
    return [rule for rule in table.rules if rule.terms and rule not in table.plain_rules]
