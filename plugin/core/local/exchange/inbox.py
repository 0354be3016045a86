"""Versions from the server: gathered beside the file, then merged with the pending edits in one short step."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, replace

from ...model.changes import Counts
from ...model.feature_merge import Leeway, three_way
from ...model.layout import Table
from ...model.values import Feed, Values, is_provisional
from ..conflicts import conflict_store, earlier_values, relinking, undeleting, undo_journal
from ..conflicts.conflict_store import Dispute
from ..edits import pending, stamp_columns
from ..file.local_copy import LocalCopy
from ..file.naming import LocalTable
from ..file.records import Record, Records, Version, on_either_side
from ..file.sql import Sql, name, sql
from ..file.table_probes import tables_where
from ..schema import loading

_DELETED = "FROM {t} WHERE versioning_fid < 0 AND versioning_gone IS NOT NULL AND {child} IS NULL"
_ABSENT = """
    INSERT OR IGNORE INTO {departures} SELECT versioning_feature, NULL FROM {t}
    WHERE versioning_fid > 0 AND versioning_feature NOT IN (SELECT versioning_feature FROM {arrivals})"""


@dataclass(frozen=True)
class _Tray:
    """One table's temporary tables. `departures.rev` is NULL for a feature that only left the copy's scope."""

    local: LocalTable
    whole: bool
    adding: bool

    @property
    def parts(self) -> dict[str, Sql]:
        local = self.local
        return {
            "t": local.base,
            "arrivals": name("temp", f"versioning_{local.id}_arrivals"),
            "departures": name("temp", f"versioning_{local.id}_departures"),
            "columns": local.columns(),
            "begin": local.begin,
            "end": local.end,
        }


class Inbox:
    """Temporary tables take no lock on the file, so QGIS can save while they are filled."""

    def __init__(self, copy: LocalCopy) -> None:
        self._copy, self._db = copy, copy.db
        self._trays: dict[int, _Tray] = {}
        self.earlier = earlier_values.Tray(copy)

    def receive(
        self,
        local: LocalTable,
        arrivals: Feed,
        departures: Mapping[int, int | None],
        *,
        whole: bool = False,
        adding: bool = True,
    ) -> None:
        """Take a table's new versions, and its departed features with the revisions that deleted them.

        With `whole`, the arrivals are all that the table has, and any other feature departs too.
        Without `adding`, features that the copy does not hold stay out.
        """
        self._trays[local.id] = tray = _Tray(local, whole, adding)
        self._db.run(sql("CREATE TABLE {departures} (feature INTEGER PRIMARY KEY, rev)", **tray.parts))
        self._db.insert(tray.parts["departures"], [list(departures), list(departures.values())])
        loading.spool(self._db, local, tray.parts["arrivals"], arrivals)

    def forget(self, local: LocalTable) -> None:
        """Drop what a failed `receive` has left, so that the table stays as it is."""
        if tray := self._trays.pop(local.id, None):
            self._drop(tray)

    def _drop(self, tray: _Tray) -> None:
        self._db.run(sql("DROP TABLE {arrivals}", **tray.parts), sql("DROP TABLE {departures}", **tray.parts))

    def apply(self, *, accepted: Collection[tuple[int, int]] | None = None) -> Counts:
        """Merge everything in, within `LocalCopy.syncing`. Returns what arrived from others.

        `accepted` is given for the server's form of this copy's own commit. It has the table id and fid of the
        features that were edited again since they were sent. Those edits are newer than what arrives.
        """
        copy, arrived = self._copy, Counts()
        # A deleted feature is kept for as long as a conflict may want it back.
        if conflict_store.tidy(copy):
            for local in tables_where(self._db, _keeps_deleted, copy.versioned):
                self._db.run(sql("DELETE " + _DELETED, t=local.base, child=local.child))
        undo_journal.forget(copy)
        edited = pending.edited_tables(copy)
        deletions = undeleting.agreed_deletions_noted(copy, edited if accepted is None else ())
        with conflict_store.watching(copy), relinking.crossed_links_settled(copy), deletions:
            self.earlier.store()
            for tray in self._trays.values():
                if tray.local.table.versioned:
                    self._db.run(*([sql(_ABSENT, **tray.parts)] if tray.whole else []))
                    arrived += self._counts(tray) if accepted is None else Counts()
                    self._merge_contested(tray, accepted or ())
                else:
                    self._db.run(sql("DELETE FROM {t}", **tray.parts))
                self._overwrite(tray, keep_deleted=bool(edited))
                self._drop(tray)
        self._trays.clear()
        for local in edited:
            self._restamp(local)
        return arrived

    def _counts(self, tray: _Tray) -> Counts:
        def held(feature: str) -> Sql:
            return sql(
                "SELECT 1 FROM {t} t WHERE {its} AND t.versioning_id > 0 AND t.versioning_gone IS NULL",
                its=on_either_side("t", sql("t.versioning_feature = " + feature)),
                **tray.parts,
            )

        query = sql(
            """SELECT count(*) FILTER (WHERE NOT EXISTS ({a})),
                      count(*) FILTER (WHERE EXISTS ({a} AND t.versioning_id <> a.versioning_id AND NOT {same})),
                      (SELECT count(*) FROM {departures} d WHERE EXISTS ({d}))
               FROM {arrivals} a WHERE versioning_feature NOT IN (SELECT feature FROM {departures})""",
            a=held("a.versioning_feature"),
            d=held("d.feature"),
            same=tray.local.same("a", "t"),
            **tray.parts,
        )
        return Counts(*self._db.rows(query)[0])

    def _merge_contested(self, tray: _Tray, newer: Collection[tuple[int, int]]) -> None:
        """Handle, one by one, the features that have more than a clean record here."""
        local, db, parts = tray.local, self._db, tray.parts
        contested = sql(
            """SELECT DISTINCT abs(versioning_fid) FROM (
                   SELECT versioning_fid, versioning_feature FROM {t} INDEXED BY {pending} WHERE versioning_id < 0
                   UNION ALL SELECT versioning_fid, versioning_feature FROM {t} WHERE versioning_fid < 0)
               WHERE versioning_feature IN (SELECT versioning_feature FROM {arrivals})
                  OR versioning_feature IN (SELECT feature FROM {departures})""",
            pending=local.own("pending"),
            **parts,
        )
        arrival = sql("{rows} WHERE versioning_feature = ?", rows=loading.spooled(local, parts["arrivals"]))
        # In SQLite 3.35.2, RETURNING gives no rows for a temporary table, so a departure is read and then deleted.
        departure = sql("SELECT rev FROM {departures} WHERE feature = ?", **parts)
        drop_departure = sql("DELETE FROM {departures} WHERE feature = ?", **parts)
        drop_arrival = sql("DELETE FROM {arrivals} WHERE versioning_feature = ?", **parts)
        records, leeway = Records(self._copy, local), stamp_columns.leeway(self._copy, local.table)
        for record in records.these(db.values(contested)):
            rev, accepted = db.value(departure, [record.feature]), (local.id, record.fid) in newer
            db.execute(drop_departure, [record.feature])
            if rows := db.rows(arrival, [record.feature]):
                self._rebase(records, record, Version.of(local.table, rows[0]), leeway, accepted=accepted)
                db.execute(drop_arrival, [record.feature])
            elif rev:
                self._rebase(records, record, record.base and replace(record.base, gone=rev), leeway, accepted=accepted)

    def _rebase(
        self, records: Records, record: Record, version: Version | None, leeway: Leeway, *, accepted: bool
    ) -> None:
        table, rebased = records.local.table, replace(record, base=version)
        earlier = conflict_store.dispute(self._copy, table, record.fid)
        origin = self._origin(table, record, earlier, rebased.theirs)
        merged = three_way(origin, record.mine, rebased.theirs, leeway)
        # The same version comes again when its table got a new column.
        repeated = record.base and version and (record.base.id, record.base.gone) == (version.id, version.gone)
        records.store(rebased.with_values(merged.values))
        if not repeated:
            found = Dispute(origin, () if accepted else merged.conflicts, earlier.other_rev if earlier else None)
            conflict_store.set_dispute(self._copy, table, record.fid, found)

    def _origin(self, table: Table, record: Record, earlier: Dispute | None, theirs: Values | None) -> Values | None:
        """The state that both sides started from."""
        if record.base is None:
            # Another copy of this file has committed this new feature. It also replaced what was only provisional.
            mine, chosen = record.mine or {}, record.chosen_fields(table)
            keys = [column.name for column in table.columns if self._copy.layout.key_sources(table, column)]
            drawn = [field for field in keys if is_provisional(mine[field])]
            return {f: v for f, v in mine.items() if f not in chosen or f in drawn or v is None} if theirs else {}
        if earlier is None:
            return record.theirs
        if earlier.base is None and record.theirs is None:
            return None
        agreed = {f: v for f, v in record.base.values.items() if f not in earlier.fields}
        return {**agreed, **{f: v for f, v in (earlier.base or {}).items() if f in earlier.fields}}

    def _overwrite(self, tray: _Tray, *, keep_deleted: bool) -> None:
        """Apply the rest, which meets no pending edit, set-wise."""
        parts = {**tray.parts, "meta": sql("versioning_id, {begin}, versioning_curves", **tray.parts)}
        if keep_deleted:
            self._db.run(
                sql(
                    """INSERT INTO {t} (versioning_fid, versioning_feature, {meta}, {end}, versioning_gone, {columns})
                       SELECT -versioning_fid, versioning_feature, {meta}, d.versioning_rev - 1, d.versioning_rev,
                       {columns}
                       FROM (SELECT feature AS versioning_departed, rev AS versioning_rev FROM {departures}) d
                       CROSS JOIN {t} ON versioning_fid > 0 AND versioning_feature = versioning_departed
                       WHERE d.versioning_rev IS NOT NULL""",
                    **parts,
                )
            )
        self._db.run(
            sql(
                "DELETE FROM {t} WHERE versioning_fid > 0 AND versioning_feature IN (SELECT feature FROM {departures})",
                **parts,
            ),
            *_refreshes(tray, parts["meta"]),
            sql(
                """INSERT INTO {t} (versioning_fid, versioning_feature, {meta}, {columns})
                   SELECT {last} + row_number() OVER (), versioning_feature, {meta}, {columns} FROM {arrivals} a
                   WHERE {add} AND versioning_feature NOT IN (SELECT feature FROM {departures})
                     AND NOT EXISTS (SELECT 1 FROM {t} t
                                     WHERE t.versioning_fid > 0 AND t.versioning_feature = a.versioning_feature)""",
                add=tray.adding,
                last=self._copy.reserve_fids(0),
                **parts,
            ),
        )
        self._copy.note_fids(tray.local)

    def _restamp(self, local: LocalTable) -> None:
        """Pending records begin, and their bases end, at the copy's new revision."""
        parts = {"t": local.base, "begin": local.begin, "end": local.end, "base": self._copy.origin.base}
        self._db.run(
            sql("UPDATE {t} SET {begin} = {base} + 1 WHERE versioning_id < 0", **parts),
            sql("UPDATE {t} SET {end} = {base} WHERE versioning_fid < 0 AND versioning_gone IS NULL", **parts),
        )


def _keeps_deleted(local: LocalTable) -> Sql:
    return sql("EXISTS (SELECT 1 " + _DELETED + ")", t=local.base, child=local.child)


def _refreshes(tray: _Tray, meta: Sql) -> Iterator[Sql]:
    """SQLite rewrites the index entries of all columns that an UPDATE names, so each names as few as it can."""
    local = tray.local
    key = local.table.key
    for columns in filter(None, (key, [column for column in local.table.columns if column not in key])):
        named = sql("{meta}, {columns}", meta=meta, columns=local.columns(these=columns))
        yield _refresh(tray, named, sql("NOT {same}", same=local.same("a", "n", columns)))
    # What comes back from a commit mostly has the values that were sent.
    other = "(a.versioning_id, a.{begin}, a.versioning_curves) IS NOT (n.versioning_id, n.{begin}, n.versioning_curves)"
    yield _refresh(tray, meta, sql(other, begin=local.begin))


def _refresh(tray: _Tray, columns: Sql, outdated: Sql) -> Sql:
    """Copy these columns from each arrival `a` to its live record `n`, where that is `outdated`."""
    return sql(
        """UPDATE {t} AS t
           SET ({these}) = (SELECT {these} FROM {arrivals} a WHERE a.versioning_feature = t.versioning_feature)
           WHERE versioning_fid IN (
               SELECT n.versioning_fid FROM {arrivals} a
               CROSS JOIN {t} n ON n.versioning_fid > 0 AND n.versioning_feature = a.versioning_feature
               WHERE {outdated})""",
        these=columns,
        outdated=outdated,
        **tray.parts,
    )
