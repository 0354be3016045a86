"""Finding and recording what got past the capture, as while a trigger was off or a table was being altered."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

from ...model.errors import StructureChangedError
from ...model.layout import Table
from ...model.text import tr
from ..catalog.catalog import Catalog
from ..catalog.naming import Membership, listed, own_rows
from ..server.sql import Sql, joined, sql
from . import identities

_DIGEST = "(SELECT ROW(count(*), sum(hashtextextended(ROW({columns})::text, 0))) FROM {rows} WHERE {which})"
_UNRECORDED = """
    SELECT {name}::text AS name WHERE EXISTS (
        SELECT FROM {history} h WHERE {alive} AND h.versioning_feature IN ({features}) AND NOT EXISTS (
            SELECT FROM {live} l WHERE {same_key} AND record_image_eq(ROW({in_live}), ROW({in_head}))))"""


def behind(catalog: Catalog) -> list[Table]:
    """The live tables whose rows are not those of trunk's head."""
    found, tables = [], catalog.layout.versioned
    for done, table in enumerate(tables):
        catalog.session.progress.report(tr("Comparing {table}", table=table.name), done / len(tables))
        columns = listed(identities.written(table))
        live = sql(_DIGEST, columns=columns, rows=identities.live_rows(catalog, table), which=True)
        head = sql(_DIGEST, columns=columns, rows=own_rows(table), which=Membership(catalog.trunk).alive)
        found += [table] if catalog.session.value(sql("SELECT {a} IS DISTINCT FROM {b}", a=live, b=head)) else []
    return found


def unrecorded_rows(catalog: Catalog, features: Mapping[int, Sql]) -> Iterable[tuple[str]]:
    """The tables in which an edit of these features got past the capture. `features` has a query for each table id."""
    probes = [
        sql(
            _UNRECORDED,
            name=table.name,
            history=own_rows(table),
            alive=Membership(catalog.trunk, "h").alive,
            features=these,
            live=identities.live_rows(catalog, table),
            same_key=identities.has_key(table, "l", identities.of(table, "h")),
            in_live=listed(identities.written(table), "l"),
            in_head=listed(identities.written(table), "h"),
        )
        for table, these in ((catalog.layout.by_id[table], these) for table, these in features.items())
        if table.key
    ]
    return catalog.session.ask(joined(probes, " UNION ALL ")) if probes else ()


def require_none(unrecorded: Iterable[tuple[str]]) -> None:
    """Refuse to overwrite such rows."""
    for (table_name,) in unrecorded:
        raise StructureChangedError(" ".join([lacking(table_name), tr("Your edits are safe meanwhile.")]))


def lacking(table: str) -> str:
    return tr('{table} has edits that its history lacks. The owner records them with "geostrata refresh".', table=table)


def record(catalog: Catalog, author: str | None, cause: str = "") -> int | None:
    """Make one revision of all that. The caller holds other writers off. Returns None if there was nothing."""
    statement = sql(
        """INSERT INTO {own}.versioning_notes (table_id, step) SELECT unnest({tables}::integer[]), 0;
           SELECT set_config('geostrata.message', {message}, true), set_config('geostrata.author', {author}, true);
           SELECT {own}.versioning_record(NULL, true, true)""",
        own=catalog.home,
        tables=[table.id for table in behind(catalog)],
        message=". ".join(filter(None, [cause, tr("Edits that were not recorded when they were made")])),
        author=author or "",
    )
    rev: int | None = catalog.session.value(statement)
    catalog.forget()
    return rev
