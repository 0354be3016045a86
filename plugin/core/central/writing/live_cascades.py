"""Leaving ON DELETE actions to the live tables, although a working copy has carried them out already.

A trigger or rule may keep the deleted feature, refuse, or relink its children first. Sent as edits of their own, those
actions would then delete or unlink rows that plain SQL leaves alone.
"""

from __future__ import annotations

from collections.abc import Collection, Mapping

from ...model.history import Branch
from ...model.layout import Fill, Link, Reaction
from ..catalog.catalog import Catalog
from ..catalog.naming import Membership, linked, own_rows
from ..server.sql import Sql, all_of, bigints, sql, verbatim

# The edits `e` of features that a deleted feature `d` has reached along one link.
_REACHED = """
    SELECT e.place, d.place FROM pg_temp.versioning_edits e
    JOIN {table} c ON c.versioning_feature = (e.edit ->> 'f')::bigint AND {child_alive}
    JOIN {target} p ON {linked} AND {parent_alive}
    JOIN pg_temp.versioning_edits d ON (d.edit ->> 'f')::bigint = p.versioning_feature
    WHERE (e.edit ->> 't')::integer = {table_id} AND c.versioning_feature IN (SELECT unnest({features})) AND {outcome}
      AND (d.edit ->> 't')::integer = {target_id} AND d.edit ->> 'v' IS NULL"""
_UNLINKED = """
    UPDATE pg_temp.versioning_edits SET edit = jsonb_set(edit, '{{v}}', (edit -> 'v') - {columns}::text[])
    WHERE place IN (SELECT place FROM ({reached}) r (place, cause));
    DELETE FROM pg_temp.versioning_edits WHERE edit -> 'v' = '{{}}' AND edit ->> 'at' IS NOT NULL"""


def leave_out(catalog: Catalog, branch: Branch, reached: Mapping[int, Collection[int]]) -> None:
    """Take from the edits what the deletions among them have done to the `reached` features."""
    session, causes = catalog.session, list[tuple[int, int]]()
    session.run(sql("ANALYZE pg_temp.versioning_edits"))
    for link in catalog.layout.links:
        if link.on_delete.refuses or not reached.get(link.table) or not catalog.layout.by_id[link.target].versioned:
            continue
        query = _reached(catalog, branch, link, reached[link.table])
        if link.on_delete is Reaction.CASCADE:
            causes += session.rows(query)
        else:
            session.run(sql(_UNLINKED, reached=query, columns=[str(c) for c in link.cleared or link.columns]))
    forget = "DELETE FROM pg_temp.versioning_edits WHERE place IN (SELECT unnest({places}))"
    session.run(sql(forget, places=bigints(_followers(causes))))


def _reached(catalog: Catalog, branch: Branch, link: Link, features: Collection[int]) -> Sql:
    table, target = catalog.layout.ends(link)
    if link.on_delete is Reaction.CASCADE:
        outcome = sql("e.edit ->> 'v' IS NULL")
    else:
        # The user may have given the feature another link since.
        to_default = link.on_delete is Reaction.SET_DEFAULT
        outcome = all_of(
            sql(
                "coalesce(e.edit -> 'v' -> {id} = coalesce(to_jsonb(({value})::text), 'null'), true)",
                id=str(column.id),
                value=verbatim((to_default and column.fill is Fill.CONSTANT and column.default) or "NULL"),
            )
            for column in table.these(link.cleared or link.columns)
        )
        outcome = all_of([sql("e.edit ->> 'v' IS NOT NULL"), outcome])
    return sql(
        _REACHED,
        table=own_rows(table),
        table_id=table.id,
        target=own_rows(target),
        target_id=target.id,
        child_alive=Membership(branch, "c").alive,
        parent_alive=Membership(branch, "p").alive,
        linked=linked(catalog.layout, link, "c", "p"),
        features=bigints(features),
        outcome=outcome,
    )


def _followers(causes: list[tuple[int, int]]) -> set[int]:
    """The deletions that follow from one which is sent. Features that only take each other along are all sent."""
    effects: dict[int, list[int]] = {}
    for effect, cause in causes:
        effects.setdefault(cause, []).append(effect)
    due, found = list(effects.keys() - {effect for effect, _ in causes}), set[int]()
    while due:
        new = effects.pop(due.pop(), [])
        found.update(new)
        due += new
    return found
