"""Working out a branch's next head in temporary tables, before anything real is written.

For each table, `fresh` holds the new versions and `ended` names the versions that they replace or that are
deleted. `fresh` is edited by real INSERT, UPDATE and DELETE statements, so that defaults, generated columns
and the user's triggers behave as they did on the plain table, and never meet a past version.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

import psycopg2

from ...model.changes import Edit
from ...model.history import Branch
from ...model.layout import Column, Fill, Link, Table
from ...model.text import tr
from ...model.violations import Violation
from ..capture import services
from ..catalog.catalog import Catalog
from ..catalog.naming import Membership, equal, listed, own_rows, qualified
from ..catalog.versions import all_versions
from ..server import introspection
from ..server.session import Session
from ..server.sql import Sql, joined, name, sql, verbatim

_DELETE, _INSERT, _UPDATE = "delete", "insert", "update"

_ONE_BY_ONE = """
DECLARE versioning_item bigint;
BEGIN
    FOR versioning_item IN {features} LOOP
        BEGIN
            {statement} AND i.versioning_feature = versioning_item;
            IF NOT FOUND THEN RAISE '%', {skipped}; END IF;
        EXCEPTION WHEN OTHERS THEN
            INSERT INTO pg_temp.versioning_refusals VALUES ({table}, versioning_item, SQLERRM);
        END;
    END LOOP;
END
"""


@dataclass(frozen=True)
class Stage:
    table: Table

    @property
    def fresh(self) -> Sql:
        # The table's own name, which triggers see as TG_TABLE_NAME.
        return name("pg_temp", self.table.name)

    @property
    def ended(self) -> Sql:
        return name("pg_temp", f"versioning_ended_{self.table.id}")

    @property
    def incoming(self) -> Sql:
        return name("pg_temp", f"versioning_incoming_{self.table.id}")

    @property
    def written(self) -> list[Column]:
        return [column for column in self.table.columns if column.fill is not Fill.COMPUTED]


class Head:
    """A branch's head, as changed by whatever is staged."""

    def __init__(self, catalog: Catalog, branch: Branch) -> None:
        self.catalog = catalog
        self.branch = branch
        self.stages: dict[int, Stage] = {}

    def parts(self, table: Table) -> list[tuple[Sql, Sql]]:
        """A table's rows, as relations with a condition on their rows `v`. The real table comes last."""
        alive = Membership(self.branch, "v").alive if table.versioned else sql("true")
        stage = self.stages.get(table.id)
        if stage is None:
            return [(own_rows(table), alive)]
        kept = sql("NOT EXISTS (SELECT FROM {ended} e WHERE e.versioning_id = v.versioning_id)", ended=stage.ended)
        return [
            (stage.fresh, sql("true")),
            (own_rows(table), sql("{alive} AND {kept}", alive=alive, kept=kept)),
        ]

    def link_unedited(self, table: Table, columns: Sequence[Column]) -> Sql:
        """The condition that the staged row `f` has these columns as the branch has them."""
        return sql(
            """EXISTS (SELECT FROM {ended} e JOIN {table} v USING (versioning_id)
                       WHERE e.versioning_feature = f.versioning_feature AND {same})""",
            ended=self.stages[table.id].ended,
            table=own_rows(table),
            same=equal(columns, "v", columns, "f"),
        )

    def vanished(self, link: Link, *, heir: Sql | None = None) -> Sql:
        """A query for the ended versions `o` of a link's target whose key no new version `v` takes over.

        Only the new versions that meet the condition `heir` count.
        """
        stage = self.stages[link.target]
        keys = stage.table.these(link.target_columns)
        return sql(
            """SELECT o.* FROM {ended} e JOIN {table} o USING (versioning_id)
               WHERE num_nulls({key}) = 0 AND NOT EXISTS (SELECT FROM {fresh} v WHERE {same} AND {heir})""",
            key=listed(keys, "o"),
            heir=heir or sql("true"),
            ended=stage.ended,
            table=own_rows(stage.table),
            fresh=stage.fresh,
            same=equal(keys, "v", keys, "o"),
        )


class Staging(Head):
    def __init__(self, catalog: Catalog, branch: Branch, *, fire_triggers: bool) -> None:
        super().__init__(catalog, branch)
        self._session = catalog.session
        self._fire_triggers = fire_triggers
        self._unstorable: list[Violation] = []
        self._session.prepare(
            sql(
                """SET CONSTRAINTS ALL IMMEDIATE;
                   CREATE TEMP TABLE versioning_refusals (table_id integer, feature bigint, reason text)
                   ON COMMIT DROP"""
            )
        )

    def stage(self, table: Table) -> Stage:
        if table.id not in self.stages:
            self.stages[table.id] = stage = Stage(table)
            self._session.prepare(
                sql(
                    """CREATE TEMP TABLE {fresh} ({columns}, versioning_feature bigint) ON COMMIT DROP;
                       CREATE TEMP TABLE {ended} (versioning_feature bigint, versioning_id bigint) ON COMMIT DROP""",
                    fresh=stage.fresh,
                    ended=stage.ended,
                    columns=joined(_definition(self.catalog, column) for column in table.columns),
                ),
                *self._triggers(stage),
            )
        return self.stages[table.id]

    def load(self, table: Table, edits: Iterable[Edit]) -> None:
        """Stage a table's edits. What the server refuses is left out, and listed by `refusals`."""
        stage = self.stage(table)
        shapes = self._receive(stage, edits)
        if self._fires(table):
            # A trigger on DELETE needs the row.
            deletes = [number for (verb, _), number in shapes.items() if verb == _DELETE]
            chosen = sql("SELECT versioning_feature FROM {i} WHERE shape = ANY ({n})", i=stage.incoming, n=deletes)
            self.take_from_head(stage, sql("versioning_feature IN ({chosen})", chosen=chosen))
        self._session.prepare(
            sql(
                """INSERT INTO {ended} SELECT versioning_feature, versioning_id FROM {table} v
                   WHERE {alive} AND versioning_feature IN (SELECT versioning_feature FROM {incoming})
                     AND NOT EXISTS (SELECT FROM {ended} e WHERE e.versioning_id = v.versioning_id)""",
                ended=stage.ended,
                table=own_rows(table),
                alive=Membership(self.branch).alive,
                incoming=stage.incoming,
            ),
            *self._quietly(
                stage,
                sql(
                    """INSERT INTO {fresh} ({columns}, versioning_feature)
                       SELECT {values}, v.versioning_feature FROM {incoming} i JOIN {versions} v
                       ON v.versioning_id = i.template AND v.versioning_feature = i.versioning_feature""",
                    fresh=stage.fresh,
                    columns=listed(stage.written),
                    values=listed(stage.written, "v"),
                    incoming=stage.incoming,
                    versions=all_versions(self.catalog, table),
                ),
            ),
            sql("ANALYZE {fresh} (versioning_feature); ANALYZE {ended}", fresh=stage.fresh, ended=stage.ended),
            # The last line of defence against a lost update: an edit must start from the head's version.
            sql(
                """INSERT INTO pg_temp.versioning_refusals SELECT {id}, versioning_feature, {reason}
                   FROM {incoming} i LEFT JOIN {ended} e USING (versioning_feature)
                   LEFT JOIN {fresh} f USING (versioning_feature)
                   WHERE i.template <> e.versioning_id OR i.template IS NOT NULL AND f.versioning_feature IS NULL""",
                id=table.id,
                reason=stale_edit(),
                incoming=stage.incoming,
                ended=stage.ended,
                fresh=stage.fresh,
            ),
        )
        order = sorted(shapes, key=lambda shape: (_DELETE, _UPDATE, _INSERT).index(shape[0]))
        statements = {shapes[shape]: self._statement(stage, *shape, shapes[shape]) for shape in order}
        self._execute(stage, {number: statement for number, statement in statements.items() if statement})

    def take_from_head(self, stage: Stage, which: Sql) -> int:
        """Stage the head's rows `v` that meet a condition, unchanged. Returns how many were not staged yet."""
        before, statement, after = self._quietly(
            stage,
            sql(
                """WITH taken AS (SELECT * FROM {table} v WHERE {alive} AND {which} AND NOT EXISTS (
                                      SELECT FROM {ended} e WHERE e.versioning_id = v.versioning_id)),
                        noted AS (INSERT INTO {ended} SELECT versioning_feature, versioning_id FROM taken),
                        put AS (INSERT INTO {fresh} ({columns}, versioning_feature)
                                SELECT {columns}, versioning_feature FROM taken)
                   SELECT count(*) FROM taken""",
                table=own_rows(stage.table),
                alive=Membership(self.branch, "v").alive,
                which=which,
                ended=stage.ended,
                fresh=stage.fresh,
                columns=listed(stage.written),
            ),
        )
        count = int(self._session.value(joined([before, statement], ";")))
        self._session.prepare(after, sql("ANALYZE {ended}", ended=stage.ended))
        return count

    def clear(self) -> None:
        """Make room for another staging in the same transaction."""
        tables = [table for stage in self.stages.values() for table in (stage.fresh, stage.ended, stage.incoming)]
        self._session.run(sql("DROP TABLE IF EXISTS {t}", t=joined([sql("pg_temp.versioning_refusals"), *tables])))

    def refusals(self) -> list[Violation]:
        return self._unstorable + [
            Violation(self.catalog.layout.by_id[table].name, feature, f"#{feature}", f"{reason.rstrip('.')}.")
            for table, feature, reason in self._session.rows(sql("TABLE pg_temp.versioning_refusals"))
        ]

    def _receive(self, stage: Stage, edits: Iterable[Edit]) -> dict[tuple[str, tuple[int, ...]], int]:
        """COPY the edits in as text. Edits that do the same to the same columns share a numbered shape."""
        shapes: dict[tuple[str, tuple[int, ...]], int] = {}
        ids = [column.id for column in stage.written]

        def lines() -> Iterator[list[str | None]]:
            for feature, template, values, _ in storable(self._session, stage.table, edits, self._unstorable):
                verb = _DELETE if values is None else _INSERT if template is None else _UPDATE
                shape = shapes.setdefault((verb, tuple(values or ())), len(shapes))
                head = [str(feature), None if template is None else str(template), str(shape)]
                yield [*head, *map((values or {}).get, ids)]

        self._session.prepare(
            sql(
                "CREATE TEMP TABLE {incoming} ({columns}) ON COMMIT DROP",
                incoming=stage.incoming,
                columns=joined(
                    [
                        sql("versioning_feature bigint, template bigint, shape integer"),
                        *(sql("{column} text", column=name(f"c{column}")) for column in ids),
                    ]
                ),
            )
        )
        self._session.copy(stage.incoming, lines())
        self._session.prepare(sql("ANALYZE {incoming} (versioning_feature, template, shape)", incoming=stage.incoming))
        return shapes

    def _statement(self, stage: Stage, verb: str, ids: tuple[int, ...], shape: int) -> Sql | None:
        columns = [column for column in stage.written if column.id in ids]
        values = [sql("{text}::{type}", text=name("i", f"c{c.id}"), type=verbatim(c.base_type)) for c in columns]
        parts = {"fresh": stage.fresh, "incoming": stage.incoming, "shape": shape}
        if verb == _INSERT:
            return sql(
                "INSERT INTO {fresh} ({columns}) SELECT {values} FROM {incoming} i WHERE i.shape = {shape}",
                columns=joined([*(name(column.name) for column in columns), name("versioning_feature")]),
                values=joined([*values, name("i", "versioning_feature")]),
                **parts,
            )
        which = sql("{incoming} i WHERE i.shape = {shape} AND i.versioning_feature = f.versioning_feature", **parts)
        if verb == _DELETE:
            return (
                sql("DELETE FROM {fresh} f USING {which}", which=which, **parts) if self._fires(stage.table) else None
            )
        settings = [sql("{column} = {value}", column=name(c.name), value=v) for c, v in zip(columns, values)]
        statement = sql("UPDATE {fresh} f SET {settings} FROM {which}", settings=joined(settings), which=which, **parts)
        return statement if settings else None

    def _execute(self, stage: Stage, statements: dict[int, Sql]) -> None:
        """Run each shape's statement at once, or else feature by feature to learn which ones fail."""
        session = self._session
        if not self._fires(stage.table):
            try:
                with session.savepoint():
                    session.run(*statements.values())
            except (
                psycopg2.DataError,
                psycopg2.IntegrityError,
                psycopg2.InternalError,
                psycopg2.ProgrammingError,
            ):
                pass
            else:
                return
        loops = [
            sql(
                _ONE_BY_ONE,
                features=sql("SELECT versioning_feature FROM {i} WHERE shape = {n}", i=stage.incoming, n=shape),
                statement=statement,
                skipped=tr("A trigger of the table discards this edit"),
                table=stage.table.id,
            )
            for shape, statement in statements.items()
        ]
        # A trigger that names another table without its schema then reads this branch's head.
        with session.searching(self.branch.head_schema):
            session.run(
                *(sql("CREATE INDEX ON {t} (versioning_feature)", t=t) for t in (stage.incoming, stage.fresh)),
                *(sql("DO {body}", body=session.text(loop)) for loop in loops),
            )

    def _fires(self, table: Table) -> bool:
        return self._fire_triggers and bool(table.triggers)

    def _triggers(self, stage: Stage) -> list[Sql]:
        if not self._fires(stage.table):
            return []
        target = self._session.text(stage.fresh)
        return [
            verbatim(trigger.definition.replace(f" ON {trigger.table_text} ", f" ON {target} ", 1))
            for trigger in introspection.triggers(self._session, qualified(stage.table))
            if trigger.name in stage.table.triggers
        ]

    def _quietly(self, stage: Stage, statement: Sql) -> list[Sql]:
        """A statement between two that keep the user's triggers from seeing it."""
        switch = "ALTER TABLE {fresh} {how} TRIGGER USER" if self._fires(stage.table) else ""
        off, on = (sql(switch, fresh=stage.fresh, how=sql(how)) for how in ("DISABLE", "ENABLE"))
        return [off, statement, on]


def stale_edit() -> str:
    return tr("The branch has another version of it. Discard this edit and check out again")


def storable(session: Session, table: Table, edits: Iterable[Edit], refused: list[Violation]) -> Iterator[Edit]:
    """One character that the database's encoding lacks would fail the whole COPY, without saying where."""
    if session.encoding == "UTF8":
        yield from edits
        return
    for edit in edits:
        wrong = [column for column, text in (edit.values or {}).items() if text and not session.can_store(text)]
        if not wrong:
            yield edit
        for column in table.these(wrong):
            words = {"column": column.name, "encoding": session.encoding}
            problem = tr("{column} has characters that the encoding {encoding} lacks.", **words)
            refused.append(Violation(table.name, edit.feature, f"#{edit.feature}", problem))


def _definition(catalog: Catalog, column: Column) -> Sql:
    source = "GENERATED ALWAYS AS ({default}) STORED" if column.fill is Fill.COMPUTED else "DEFAULT {default}"
    return sql(
        "{name} {type} {collation} {source}",
        name=name(column.name),
        type=verbatim(column.type),
        collation=sql("COLLATE {c}", c=verbatim(column.collation)) if column.collation else sql(""),
        source=sql(source, default=verbatim(services.drawing(catalog, column.default))) if column.default else sql(""),
    )
