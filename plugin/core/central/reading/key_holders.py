"""Who has a key now, and what links to it, among the rows that a partial copy may lack."""

from __future__ import annotations

from collections.abc import Collection

from ...model.layout import Link
from ..catalog.naming import equal, key_text, linked
from ..server.sql import bigints, sql
from .snapshots import Snapshot


def heirs(snapshot: Snapshot, link: Link, gone: Collection[int]) -> list[int]:
    """The link's targets that have a key which one of these deleted features has had."""
    target = snapshot.catalog.layout.by_id[link.target]
    keys = target.these(link.target_columns)
    query = sql(
        """SELECT DISTINCT v.versioning_feature FROM {versions} was JOIN {versions} v ON {same} AND {holds}
           WHERE was.versioning_feature = ANY ({gone})""",
        versions=snapshot.versions(target),
        same=equal(keys, "v", keys, "was"),
        holds=snapshot.holds("v"),
        gone=bigints(gone),
    )
    return snapshot.catalog.session.values(query)


def linking_to(snapshot: Snapshot, link: Link, targets: Collection[int]) -> list[tuple[int, str, int, str]]:
    """Feature and key of each of these targets, and of each row that links to it."""
    table, target = snapshot.catalog.layout.ends(link)
    query = sql(
        """SELECT t.versioning_feature, {target_key}, v.versioning_feature, {key}
           FROM {targets} t JOIN {rows} v ON {linked} AND {holds}
           WHERE t.versioning_feature = ANY ({features}) AND {holds_target} ORDER BY 1, 3""",
        target_key=key_text(target, "t"),
        key=key_text(table, "v"),
        targets=snapshot.versions(target),
        rows=snapshot.versions(table),
        linked=linked(snapshot.catalog.layout, link, "v", "t"),
        holds=snapshot.holds("v"),
        features=bigints(targets),
        holds_target=snapshot.holds("t"),
    )
    return snapshot.catalog.session.rows(query)
