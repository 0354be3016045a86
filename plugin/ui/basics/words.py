"""Phrases that several screens share, and users' text made safe for places that read markup."""

from __future__ import annotations

import html
from collections.abc import Container, Sequence
from dataclasses import replace

from ...core.model import dates, layer_fields
from ...core.model.changes import FieldChange
from ...core.model.geometry import Geometry
from ...core.model.history import Revision
from ...core.model.layout import Layout
from ...core.model.text import tr
from ...core.model.values import Value, shown
from ...project.layers import shape_changes


def as_html(text: str) -> str:
    return html.escape(text, quote=False).replace("\n", "<br>")


def tooltip(text: str) -> str:
    """Qt guesses whether a tooltip is markup, so this leaves no doubt."""
    return f"<qt>{as_html(text)}</qt>"


def menu_text(text: str) -> str:
    """A single & would be read as a shortcut."""
    return text.replace("&", "&&")


def first_line(text: str) -> str:
    return text.strip().partition("\n")[0]


def lines(sentences: Sequence[str], most: int = 4) -> str:
    """One sentence a line, cut short before they push a dialog's buttons off the screen."""
    rest = [tr("and {count} more", count=len(sentences) - most)] if len(sentences) > most else []
    return "\n".join([*sentences[:most], *rest])


def revision_title(schema: str, revision: Revision) -> str:
    return tr("{schema} at revision {rev} ({branch})", schema=schema, rev=revision.rev, branch=revision.branch)


def in_table(table: str, feature: str) -> str:
    """A feature's name where nothing else tells its table."""
    return feature if feature.startswith((f"{table} ", tr("New in {table}", table=table))) else f"{table} {feature}"


def as_shown(layout: Layout, only: Container[str] | None = None) -> Layout:
    """Each table, or `only` these, with inherited and related fields as columns, as changes name them."""
    tables = (table for table in layout.tables if only is None or table.name in only)
    return replace(layout, tables=tuple(layer_fields.flattened(layout, table) for table in tables))


def value_text(layout: Layout | None, table: str, field: str, value: Value, most: int = 80) -> str:
    """A value in one line. The table and the field may no longer be in `layout`."""
    if isinstance(value, Geometry):
        vertices = list(value.shape.all_vertices())
        if len(vertices) == 1:
            return ", ".join(f"{number:.10g}" for number in vertices[0])
        return tr("{count:# vertex|# vertices}", count=len(vertices))
    columns = (c for t in (layout.tables if layout else ()) if t.name == table for c in t.columns if c.name == field)
    column = next(columns, None)
    return shown(
        dates.as_local(value) if column and column.is_instant and isinstance(value, str) else value, column, most
    )


def is_reshaping(field: FieldChange) -> bool:
    return isinstance(field.old, Geometry) and isinstance(field.new, Geometry)


def new_value_text(layout: Layout | None, table: str, field: FieldChange, most: int = 80) -> str:
    """For a shape, how it changed."""
    if isinstance(field.old, Geometry) and isinstance(field.new, Geometry) and field.old != field.new:
        return shape_changes.described(field.old, field.new)
    return value_text(layout, table, field.name, field.new, most)
