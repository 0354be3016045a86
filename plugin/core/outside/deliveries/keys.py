"""The columns by which a delivery's rows are matched."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from ...formats.sheets import ROW
from ...local.file.local_copy import LocalCopy
from ...local.file.naming import LocalTable
from ...local.file.sql import Sql, name, sql
from ...model import names
from ...model.errors import InvalidInputError
from ...model.layout import Column, Table
from ...model.text import listing, tr
from ..writer import GENERATED
from .mapping import Mapped

Said = Mapping[str, "str | None"]


def chosen(table: Table, mapped: Mapped, typed: Sequence[str], said: Said) -> tuple[list[Column], Mapped]:
    """None means by shape. Unless it is the key, the file's own numbering must not replace the table's."""
    if not mapped.pairs:
        raise InvalidInputError(tr("No field of the file is named as a column of {table}. Map them.", table=table.name))
    columns, fields = {c.name: c for c in table.columns}, {field.name: to.column for field, to in mapped.pairs}
    key = [names.match(one, columns) or names.match(one, fields) or table.column(one) for one in typed]
    if lacking := [column.name for column in key if column not in mapped.columns]:
        raise InvalidInputError(tr("The file has no field for the key {columns}.", columns=listing(lacking)))
    key = [] if any(column.space for column in key) else list(dict.fromkeys(key or _usual(table, mapped.columns)))
    wanted = {names.fold(column) for column in said.values() if column}
    own = [c for c in table.key if c.fill in GENERATED and c not in key and names.fold(c.name) not in wanted]
    return key, mapped.without(own)


def _usual(table: Table, mapped: Sequence[Column]) -> Sequence[Column]:
    if table.key and set(table.key) <= set(mapped):
        return table.key
    if any(column.space for column in mapped):
        return ()
    unique = (table.these(rule.columns) for rule in table.plain_rules)
    key = next((columns for columns in unique if set(columns) <= set(mapped)), ())
    if not key and (table.geometries or any(column.fill not in GENERATED for column in table.key)):
        text = tr("The file has neither the key of {table} nor shapes. Choose a key.", table=table.name)
        raise InvalidInputError(text)
    return key


def require_clear_links(
    copy: LocalCopy, local: LocalTable, source: Sql, before: Mapped, mapped: Mapped, said: Said
) -> None:
    """In a table that links to itself, the file's links may be in the numbering that was left out."""
    fields = {to.column: field for field, to in before.pairs}
    chosen_fields = set(map(names.fold, said))
    for link in (link for link in copy.layout.links_from(local.table) if link.target == local.id):
        for column, key in copy.layout.pairs(link):
            if (
                key in mapped.columns
                or not {column, key} <= set(fields)
                or names.fold(fields[column].name) in chosen_fields
            ):
                continue
            query = sql(
                """SELECT 1 FROM {source} s LEFT JOIN sheet.versioning_matched m ON m.row = {row}
                   LEFT JOIN {view} v ON v.versioning_fid = m.fid
                   WHERE {number} IN (SELECT {link} FROM {source} s) AND {key} IS NOT +{number} LIMIT 1""",
                source=source,
                row=name("s", ROW),
                view=local.view,
                number=fields[key].of("s"),
                link=fields[column].of("s"),
                key=local.column(key, "v"),
            )
            if copy.db.rows(query):
                raise InvalidInputError(
                    tr(
                        "{link} may mean the file's {key} or the table's, and they differ. "
                        "Ignore {link}; or, if it means the table's, ignore {key}.",
                        link=fields[column].name,
                        key=fields[key].name,
                    )
                )
