"""The edits that wait for a commit: counting, listing and finding them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Mapping

from ...model.changes import Action, Change, Counts, differing
from ...model.geometry import Geometry
from ...model.layout import Table
from ...model.text import tr
from ...model.values import Value
from ..file.local_copy import LocalCopy
from ..file.local_link import local_links, local_relations
from ..file.naming import LocalTable
from ..file.records import Record, Records, is_deleted_here, on_either_side, pending_fids, solids
from ..file.sql import Sql, sql
from ..file.table_probes import tables_where
from . import exact_values
from .whole_features import WholeFeatures


def counts(copy: LocalCopy) -> dict[int, Counts]:
    """The pending changes of each table that has some, by table id."""
    found = {}
    for local in edited_tables(copy):
        query = sql(
            """SELECT (SELECT count(*) FROM {t} INDEXED BY {pending} WHERE versioning_id < 0),
                      count({child}), count(*) - count({child})
               FROM {t} WHERE versioning_fid < 0 AND versioning_gone IS NULL""",
            t=local.base,
            pending=local.own("pending"),
            child=local.child,
        )
        live, updated, deleted = copy.db.rows(query)[0]
        found[local.id] = Counts(live - updated, updated, deleted)
    return found


def edited_tables(copy: LocalCopy) -> list[LocalTable]:
    """The tables that have pending changes."""
    return tables_where(copy.db, _has_pending, copy.versioned)


def _has_pending(local: LocalTable) -> Sql:
    return sql(
        """EXISTS (SELECT 1 FROM {t} INDEXED BY {pending} WHERE versioning_id < 0)
           OR EXISTS (SELECT 1 FROM {t} WHERE versioning_fid < 0 AND versioning_gone IS NULL)""",
        t=local.base,
        pending=local.own("pending"),
    )


def fids(copy: LocalCopy, local: LocalTable) -> list[int]:
    return copy.db.values(pending_fids(local))


def deleted_keys(copy: LocalCopy, local: LocalTable) -> set[tuple[Value, ...]]:
    query = sql(
        "SELECT {key} FROM {t} k WHERE {deleted}",
        key=local.columns(these=local.table.key),
        t=local.base,
        deleted=is_deleted_here(local, "k"),
    )
    return set(copy.db.rows(query)) if local.table.key else set()


def of_table(copy: LocalCopy, local: LocalTable) -> dict[int, set[int]]:
    """The pending records, by table id, of the features that a table's layer shows or showed."""
    if local.id not in copy.families:
        return {local.id: set(fids(copy, local))}
    edited = WholeFeatures(copy).these(
        {table.id: fids(copy, copy.tables[table.id]) for table in copy.families[local.id]}
    )
    return {local.id: {whole.parts[local.id].fid for whole in edited if local.id in whole.parts}}


def summary(copy: LocalCopy) -> dict[str, Counts]:
    """Like `counts`, by table name, with a feature that spans tables counted once, as its most specific type."""
    by_table = counts(copy)
    found = {copy.layout.by_id[table].name: count for table, count in by_table.items() if table not in copy.families}
    for change in changes(
        copy, {table: fids(copy, copy.tables[table]) for table in by_table if table in copy.families}
    ):
        one = Counts(*(int(change.action is action) for action in Action))
        found[change.table] = found.get(change.table, Counts()) + one
    return found


def changes(copy: LocalCopy, chosen: Mapping[int, Collection[int]]) -> list[Change]:
    found = []
    for whole in WholeFeatures(copy).these(chosen):
        old, new = whole.theirs, whole.mine
        if any(part.pending for part in whole.parts.values()):
            warnings = tuple(
                w for table, part in whole.parts.items() for w in _warnings(copy, copy.layout.by_id[table], part)
            )
            found.append(
                Change(whole.table.name, whole.feature, whole.key, old, new, differing(old, new), whole.fid, warnings)
            )
    return found


def with_linked(copy: LocalCopy, chosen: Mapping[int, Collection[int]]) -> dict[int, set[int]]:
    """`chosen`, with the other pending features without which their links would break."""
    ties: dict[tuple[int, int], list[tuple[int, int]]] = defaultdict(list)
    edited = counts(copy)
    links = [*local_links(copy), *local_relations(copy)]
    for link in (link for link in links if link.source.id in edited and link.target.id in edited):
        # A live link needs a target whose key is new; a key that goes needs the edits of all that linked to it.
        query = sql(
            """SELECT s.versioning_fid, t.versioning_fid FROM {source} s CROSS JOIN {target} t ON {joins}
               WHERE (s.versioning_id < 0 OR s.versioning_fid < 0)
                 AND (s.versioning_id < 0 AND t.versioning_id < 0 OR s.versioning_fid < 0 AND t.versioning_fid < 0)
                 AND NOT EXISTS (SELECT 1 FROM {target} o WHERE o.versioning_fid = -t.versioning_fid
                                 AND coalesce(o.versioning_gone, t.versioning_gone) IS NULL AND {same_key})""",
            source=link.source.base,
            target=link.target.base,
            joins=on_either_side("t", link.joins("s", "t")),
            same_key=link.target.same("o", "t", link.keys),
        )
        for source, target in copy.db.rows(query):
            ends = [(link.source.id, abs(source)), (link.target.id, abs(target))]
            # A relation does not hold on to a key that goes.
            if source > 0 or link.link not in copy.layout.relations:
                ties[ends[source < 0]].append(ends[source > 0])
    needed = [(table_id, fid) for table_id, these in WholeFeatures(copy).completed(chosen).items() for fid in these]
    found: dict[int, set[int]] = defaultdict(set)
    for table_id, fid in needed:
        if fid not in found[table_id]:
            found[table_id].add(fid)
            needed.extend(ties[table_id, fid])
    return WholeFeatures(copy).completed(found)


def segment_warnings(copy: LocalCopy) -> list[str]:
    """A sentence for each curve that a commit would turn into segments, and each solid that it would take apart."""
    found = []
    for local in tables_where(copy.db, _has_pending, (local for local in copy.versioned if local.table.curvable)):
        query = sql(
            "SELECT -versioning_fid FROM {t} WHERE versioning_fid < 0 AND versioning_curves IS NOT NULL",
            t=local.base,
        )
        for record in Records(copy, local).these(copy.db.values(query)):
            found += [
                f"{local.table.name} {record.key(local.table)}: {text}" for text in _warnings(copy, local.table, record)
            ]
    return found


def anchored(copy: LocalCopy) -> dict[int, set[int]]:
    """By table, the features that a partial copy must keep: those with a pending change, and what they link to."""
    found: dict[int, set[int]] = {table_id: set() for table_id in copy.tables}
    edited = counts(copy)
    for local in (copy.tables[table_id] for table_id in edited):
        query = sql(
            """SELECT versioning_feature FROM {t} WHERE versioning_id < 0 UNION SELECT versioning_feature FROM {t}
               WHERE versioning_fid < 0""",
            t=local.base,
        )
        found[local.id].update(copy.db.values(query))
    for link in (link for link in local_links(copy) if link.source.id in edited):
        query = sql(
            "SELECT t.versioning_feature FROM {source} n CROSS JOIN {target} t ON {joins} WHERE n.versioning_id < 0",
            source=link.source.base,
            target=link.target.base,
            joins=on_either_side("t", link.joins("n", "t")),
        )
        found[link.target.id].update(copy.db.values(query))
    return found


def boxes(copy: LocalCopy, local: LocalTable, column_id: int) -> list[tuple[float, ...]]:
    """West, south, east and north of the shapes that pending edits bring or replace."""
    query = sql(
        """SELECT DISTINCT MbrMinX(g), MbrMinY(g), MbrMaxX(g), MbrMaxY(g) FROM (
               SELECT {g} AS g FROM {t} INDEXED BY {pending} WHERE versioning_id < 0
               UNION ALL SELECT {g} FROM {t} WHERE versioning_fid < 0 AND versioning_gone IS NULL)
           WHERE MbrMinX(g) <= MbrMaxX(g)""",
        g=local.column(local.table.by_id[column_id]),
        t=local.base,
        pending=local.own("pending"),
    )
    return copy.db.rows(query)


def _warnings(copy: LocalCopy, table: Table, record: Record) -> tuple[str, ...]:
    if not (record.base and record.base.curves and record.mine):
        return ()
    found, kinds, exact = [], solids(record.base.curves), exact_values.of(copy, table, record)
    for column in (column for column in table.geometries if column.name not in exact):
        shape, words = record.mine[column.name], {"column": column.name}
        if not isinstance(shape, Geometry) or shape == record.base.values[column.name]:
            continue
        if str(column.id) in record.base.curves.split(","):
            found.append(
                tr(
                    "{column} is a curve on the server. Because it was edited, it will become straight segments.",
                    **words,
                )
            )
        if column.id in kinds and not shape.as_solid(kinds[column.id]):
            found.append(
                tr("{column} is a solid on the server. Because of this edit, it will become plain polygons.", **words)
            )
    return tuple(found)
