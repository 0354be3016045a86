"""What a commit sends: a copy of the pending changes, frozen under a ticket until the server's answer is in.

QGIS may go on saving meanwhile, and the answer may be lost. The outbox tells those later edits from the sent ones.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from functools import cached_property, partial
from typing import Optional

from ...model.changes import Changeset, Edit, FeatureId, Relink
from ...model.geometry import Geometry
from ...model.layout import Column, Fill
from ...model.values import input_writer, named
from ..edits import brought, pending
from ..file.local_copy import LocalCopy
from ..file.naming import LocalTable
from ..file.records import REACHED_MARK, Record, Records, Version, pending_fids, solids, unpacked, unset_mark
from ..file.sql import Sql, joined, name, sql
from ..file.table_probes import tables_where
from ..schema import column_types, structure
from . import relinks

# The server's text for borrowed values, by table id and column id, and then by version.
Lent = Mapping[tuple[int, int], Mapping[int, Optional[str]]]

_BATCH = 2000
# The server's version is stamped when it is set aside, in a column that only new features need otherwise.
_MOMENT = """CASE WHEN s.versioning_template IS NULL THEN printf('%012d', s.versioning_fid)
                  ELSE (SELECT rtrim(b.versioning_unset, {mark}) FROM {t} b
                        WHERE b.versioning_fid = -s.versioning_fid) END"""
_REACHED = """SELECT s.versioning_feature FROM {sent} s JOIN {t} b ON b.versioning_fid = -s.versioning_fid
              WHERE instr(CASE WHEN s.versioning_deleted THEN b.versioning_unset ELSE s.versioning_unset END, {mark})"""
_CURVES = "(SELECT b.versioning_curves FROM {t} b WHERE b.versioning_fid = -s.versioning_fid)"

# Stands for a version's id between the server's acceptance and the arrival of the real one.
_ACCEPTED = 1


class Outbox:
    """With `trial`, the outbox is temporary, for a check that commits nothing."""

    def __init__(self, copy: LocalCopy, *, trial: bool = False) -> None:
        self._copy, self._db = copy, copy.db
        self._schema, self._purpose = ("temp", "trial") if trial else ("main", "sent")
        self._relinks: Mapping[FeatureId, Relink] = {}
        if trial:
            self._filled = []

    def _table(self, local: LocalTable) -> Sql:
        return sql("{schema}.{table}", schema=name(self._schema), table=local.own(self._purpose))

    @property
    def _unseen(self) -> Sql:
        """The exact values that may be an edit by themselves: a merge can bring a difference that no record shows."""
        merging = self._copy.origin.merging is not None
        return sql("(SELECT * FROM versioning_exact WHERE version IS NULL AND {merging})", merging=merging)

    @cached_property
    def _filled(self) -> list[LocalTable]:
        # An older file has the table only for what it has sent.
        present = set(self._db.values(sql("SELECT name FROM sqlite_master WHERE type = 'table'")))
        return tables_where(self._db, _has_sent, (t for t in self._copy.versioned if t.own_name("sent") in present))

    def clear(self) -> None:
        self._db.run(*(sql("DELETE FROM {sent}", sent=self._table(local)) for local in self._filled))
        self._filled = []

    def fill(self, only: Mapping[int, Collection[int]] | None = None) -> bool:
        """Freeze all pending changes, or those of `only` these features by table. Returns whether there are any."""
        self.clear()
        exact = self._db.values(sql("SELECT DISTINCT table_id FROM {exact}", exact=self._unseen))
        for table_id in sorted({*(local.id for local in pending.edited_tables(self._copy)), *exact}):
            local = self._copy.tables[table_id]
            if (only is None or only.get(table_id)) and self._freeze(local, None if only is None else only[table_id]):
                self._filled.append(local)
        self._relinks = relinks.find(self._copy, {local.id: self._table(local) for local in self._filled})
        return bool(self._filled)

    def features(self) -> dict[int, list[int]]:
        """The numbers of the features that it holds, by table id."""
        query = "SELECT versioning_feature FROM {sent}"
        return {local.id: self._db.values(sql(query, sent=self._table(local))) for local in self._filled}

    def changeset(self, lent: Lent) -> Changeset:
        copy, tables = self._copy, self._filled
        drawn = [(local, c) for local in tables for c in local.table.columns if c.fill is Fill.DRAWN_KEY]
        return Changeset(
            {local.id: partial(self._edits, local, lent) for local in tables},
            {(local.id, column.id): self._new_keys(local, column) for local, column in drawn},
            fire_triggers=copy.origin.merging is None,
            relations=copy.layout.relations,
            merged=copy.origin.merging.merged if copy.origin.merging else None,
            reached={local.id: self._reached(local) for local in tables},
            relinks=self._relinks,
        )

    def accept(self) -> set[tuple[int, int]]:
        """Make what was sent the base of each feature. Whatever was edited since stays pending on top of it.

        Returns the table id and fid of each such feature.
        """
        still_pending = set()
        for local in self._filled:
            parts = {
                "t": local.base,
                "sent": self._table(local),
                "same": local.same("s", "n"),
                "parent": local.parent,
            }
            edited_since = sql(
                """SELECT s.versioning_fid, s.versioning_feature, s.versioning_deleted, {values}
                   FROM {sent} s LEFT JOIN {t} n USING (versioning_fid)
                   WHERE s.versioning_deleted <> (n.versioning_fid IS NULL) OR NOT s.versioning_deleted
                     AND NOT {same}""",
                values=local.readable("s"),
                **parts,
            )
            records, later = Records(self._copy, local), []
            for fid, feature, deleted, *values in self._db.rows(edited_since):
                record = records.get(fid) or Record(fid, feature, None, None)
                sent = Version(_ACCEPTED, 0, named(local.table.columns, values))
                gone = record.base and replace(record.base, gone=self._copy.origin.base + 1)
                later.append(replace(record, base=gone if deleted else sent))
            self._db.run(
                sql("DELETE FROM {t} WHERE versioning_fid IN (SELECT -versioning_fid FROM {sent})", **parts),
                sql(
                    """UPDATE {t} SET versioning_id = {accepted}, {parent} = NULL, versioning_unset = NULL
                       WHERE versioning_fid IN (SELECT versioning_fid FROM {sent})""",
                    accepted=_ACCEPTED,
                    **parts,
                ),
            )
            self._db.run(
                sql(
                    "DELETE FROM versioning_exact WHERE table_id = {id} AND fid IN (SELECT versioning_fid FROM {sent})",
                    id=local.id,
                    **parts,
                )
            )
            brought.settle(self._copy, local.id, sql("SELECT versioning_fid FROM {sent}", **parts))
            for record in later:
                records.store(record)
                still_pending.add((local.id, record.fid))
        self.clear()
        return still_pending

    def borrowed(self) -> dict[tuple[int, int], list[int]]:
        """The versions that values were borrowed from, by table id and column id."""
        found: dict[tuple[int, int], list[int]] = {}
        query = sql("SELECT DISTINCT table_id, column_id, version FROM versioning_exact WHERE version IS NOT NULL")
        for table_id, column_id, version in self._db.rows(query):
            found.setdefault((table_id, column_id), []).append(version)
        return found

    def _freeze(self, local: LocalTable, only: Collection[int] | None) -> int:
        marks = [
            sql("CASE WHEN {same} THEN '0' ELSE '1' END", same=local.same("n", "b", [column]))
            for column in local.table.columns
        ]
        parts = {"sent": self._table(local), "t": local.base}
        self._fit(local)
        frozen = self._db.execute(
            sql(
                """INSERT INTO {sent}
                   SELECT p.fid, coalesce(n.versioning_feature, b.versioning_feature),
                          CASE WHEN n.versioning_id > 0 THEN n.versioning_id ELSE b.versioning_id END,
                          n.versioning_fid IS NULL, CASE WHEN b.versioning_fid IS NOT NULL THEN {marks} END,
                          n.versioning_unset, {columns}
                   FROM ({pending} UNION SELECT fid FROM {exact} WHERE table_id = {id}) p
                   LEFT JOIN {t} n ON n.versioning_fid = p.fid LEFT JOIN {t} b ON b.versioning_fid = -p.fid
                   WHERE {chosen}""",
                marks=_concatenated(marks),
                columns=local.columns("n"),
                pending=pending_fids(local),
                exact=self._unseen,
                id=local.id,
                chosen=1 if only is None else sql("p.fid IN ({fids})", fids=joined(only)),
                **parts,
            ),
        )
        return frozen.rowcount

    def _fit(self, local: LocalTable) -> None:
        """Make the table anew if it lacks today's columns."""
        listed = sql("SELECT name, type FROM pragma_table_info(?, ?) WHERE name NOT GLOB 'versioning_*'")
        found = self._db.rows(listed, [local.own_name(self._purpose), self._schema])
        if found != [(local.names[column.id], column_types.declared(column)) for column in local.table.columns]:
            table = self._table(local)
            self._db.run(sql("DROP TABLE IF EXISTS {table}", table=table), structure.outbox(local, table))

    def _edits(self, local: LocalTable, lent: Lent) -> Iterator[Edit]:
        """Read in batches, so that no read lock keeps QGIS from saving while the network is slow."""
        columns, last = local.table.columns, 0
        written = [(n, c, input_writer(c)) for n, c in enumerate(columns) if c.fill is not Fill.COMPUTED]
        query = sql(
            """SELECT versioning_fid, versioning_feature, versioning_template, versioning_deleted, versioning_edited,
                      versioning_unset, {curves}, {moment}, {values}
               FROM {sent} s WHERE versioning_fid > ? ORDER BY versioning_fid LIMIT {batch}""",
            moment=sql(_MOMENT, t=local.base, mark=REACHED_MARK),
            curves=sql(_CURVES if local.table.curvable else "NULL", t=local.base),
            values=local.readable("s"),
            sent=self._table(local),
            batch=_BATCH,
        )
        any_exact = self._db.value(sql("SELECT EXISTS (SELECT 1 FROM versioning_exact WHERE table_id = ?)"), [local.id])
        while batch := self._db.rows(query, [last]):
            for last, feature, template, deleted, edited, unset, curves, moment, *raw in batch:
                if deleted:
                    yield Edit(feature, None, None, moment or "")
                    continue
                if template is None:
                    waiting = unset or ""
                    inputs = {
                        c.id: write(raw[n])
                        for n, c, write in written
                        if raw[n] is not None or unset_mark(c) not in waiting
                    }
                else:
                    inputs = {c.id: write(raw[n]) for n, c, write in written if edited and edited[n] == "1"}
                for column_id, solid in solids(curves).items():
                    if shape := inputs.get(column_id):
                        inputs[column_id] = (Geometry(shape).as_solid(solid) or Geometry(shape)).ewkb
                if any_exact:
                    inputs.update(self._exact(local, last, named(columns, raw), lent))
                # A merged value may have been given up since, which leaves nothing to send.
                if inputs or template is None or edited:
                    yield Edit(feature, template, inputs, moment or "")

    def _exact(self, local: LocalTable, fid: int, values: Mapping[str, object], lent: Lent) -> dict[int, str | None]:
        query = sql("SELECT column_id, shown, exact, version FROM versioning_exact WHERE table_id = ? AND fid = ?")
        return {
            column: exact if version is None else lent[local.id, column][version]
            for column, shown, exact, version in self._db.rows(query, [local.id, fid])
            if (value := unpacked(local.table, shown)) and value.items() <= values.items()
        }

    def _reached(self, local: LocalTable) -> list[int]:
        return self._db.values(sql(_REACHED, sent=self._table(local), t=local.base, mark=REACHED_MARK))

    def _new_keys(self, local: LocalTable, column: Column) -> list[str]:
        query = sql(
            """SELECT CAST({column} AS TEXT) FROM {sent}
               WHERE {column} IS NOT NULL AND (versioning_template IS NULL
                     OR substr(versioning_edited, {place}, 1) = '1' AND {column} NOT GLOB '-*')
               ORDER BY versioning_fid""",
            place=local.table.columns.index(column) + 1,
            column=local.column(column),
            sent=self._table(local),
        )
        return self._db.values(query)


def _has_sent(local: LocalTable) -> Sql:
    return sql("EXISTS (SELECT 1 FROM {sent})", sent=local.own("sent"))


def _concatenated(parts: list[Sql]) -> Sql:
    """Halving keeps the expression shallow enough for SQLite, however wide the table."""
    if len(parts) == 1:
        return parts[0]
    half = len(parts) // 2
    return sql("({a} || {b})", a=_concatenated(parts[:half]), b=_concatenated(parts[half:]))
