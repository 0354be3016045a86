"""Finding and recording what got past the capture, as while a trigger was off or a table was being altered."""

from __future__ import annotations

from ...model.layout import Table
from ...model.text import tr
from ..catalog.catalog import Catalog
from ..catalog.naming import Membership, listed, own_rows
from ..server.sql import sql
from . import identities

_DIGEST = "(SELECT ROW(count(*), sum(hashtextextended(ROW({columns})::text, 0))) FROM {rows} WHERE {which})"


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


def record(catalog: Catalog, author: str | None) -> int | None:
    """Make one revision of all that. The caller holds other writers off. Returns None if there was nothing."""
    statement = sql(
        """INSERT INTO {own}.versioning_notes (table_id, step) SELECT unnest({tables}::integer[]), 0;
           SELECT set_config('geostrata.message', {message}, true), set_config('geostrata.author', {author}, true);
           SELECT {own}.versioning_record(NULL, true, true)""",
        own=catalog.home,
        tables=[table.id for table in behind(catalog)],
        message=tr("Edits that were not recorded when they were made"),
        author=author or "",
    )
    rev: int | None = catalog.session.value(statement)
    catalog.forget()
    return rev
