"""ON DELETE and ON UPDATE actions on the server, for the rows that a working copy does not hold."""

from __future__ import annotations

from functools import partial

from ...model.changes import Changeset
from ...model.layout import Link, Reaction
from ..catalog.naming import linked
from ..server.sql import all_of, bigints, joined, name, sql
from .staging import Staging

_NEW_VALUES = {
    Reaction.CASCADE: "(SELECT n.{key} FROM {parent} n WHERE n.versioning_feature = k.versioning_feature)",
    Reaction.SET_NULL: "NULL",
    Reaction.SET_DEFAULT: "DEFAULT",
}


def carry_out(staging: Staging, changeset: Changeset) -> dict[str, int]:
    """Stage what cascades into the tables that the sender has not seen whole. Returns how many rows, by table name."""
    layout, reached = staging.catalog.layout, dict[str, int]()
    links = [link for link in layout.links if link.table in changeset.cascade_into]
    moving = True
    while moving:
        moving = False
        for link in links:
            kept = [f for (t, f), one in changeset.relinks.items() if t == link.table and one.keeps(link.columns)]
            for deleted, reaction in ((True, link.when_deleted), (False, link.when_rekeyed)):
                if link.target in staging.stages and not reaction.refuses:
                    taken, changed = _react(staging, link, reaction, kept, deleted=deleted)
                    moving = moving or changed
                    if taken:
                        table = layout.by_id[link.table].name
                        reached[table] = reached.get(table, 0) + taken
    return reached


def _react(staging: Staging, link: Link, reaction: Reaction, kept: list[int], *, deleted: bool) -> tuple[int, bool]:
    """Carry out one reaction of one link, except on the `kept` features.

    Returns the rows newly staged, and whether anything changed.
    """
    session, layout = staging.catalog.session, staging.catalog.layout
    parent, table = staging.stages[link.target], layout.by_id[link.table]
    # Links follow their feature even if another takes its key. Only a new feature can stand in for a deleted one.
    added = sql("NOT EXISTS (SELECT FROM {e} x WHERE x.versioning_feature = v.versioning_feature)", e=parent.ended)
    keys = sql(
        """(SELECT * FROM ({vanished}) k
            WHERE {test} EXISTS (SELECT FROM {parent} n WHERE n.versioning_feature = k.versioning_feature)) k""",
        vanished=staging.vanished(link, heir=added if deleted else sql("v.versioning_feature = o.versioning_feature")),
        test=sql("NOT" if deleted else ""),
        parent=parent.fresh,
    )
    if not session.value(sql("SELECT EXISTS (SELECT FROM {keys})", keys=keys)):
        return 0, False
    stage = staging.stage(table)
    reached = sql("EXISTS (SELECT FROM {keys} WHERE {linked})", keys=keys, linked=linked(layout, link, "v", "k"))
    follows = partial(sql, "{row}.versioning_feature NOT IN (SELECT unnest({kept}))", kept=bigints(kept))
    taken = staging.take_from_head(stage, all_of([reached, follows(row=name("v"))]))
    unedited = staging.link_unedited(table, table.these(link.columns))
    # A link that the user just made to a vanishing key is a mistake to report, not a row to delete.
    which = all_of([linked(layout, link, "f", "k"), unedited, follows(row=name("f"))])
    settings = joined(
        sql(
            "{column} = {value}",
            column=name(mine.name),
            value=sql(_NEW_VALUES[reaction], key=name(key.name), parent=parent.fresh),
        )
        for mine, key in layout.pairs(link)
        if not (deleted and link.cleared) or mine.id in link.cleared
    )
    action = (
        "DELETE FROM {fresh} f USING {keys} WHERE {which}"
        if deleted and reaction is Reaction.CASCADE
        else "UPDATE {fresh} f SET {settings} FROM {keys} WHERE {which}"
    )
    statement = sql(action, fresh=stage.fresh, settings=settings, keys=keys, which=which)
    changed = session.value(sql("WITH done AS ({s} RETURNING 1) SELECT count(*) FROM done", s=statement))
    # A default that is itself the vanished key changes nothing, however often it is set.
    return taken, bool(taken or (changed and reaction is not Reaction.SET_DEFAULT))
