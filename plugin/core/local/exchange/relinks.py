"""What a commit must know of links beyond their values, when features change their keys or pass them on.

The server's cascades go by value. They would take a row along with a key's former holder, though the row now means
the new one.
"""

from __future__ import annotations

import json
from collections import defaultdict
from collections.abc import Iterator, Mapping

from ...model.changes import FeatureId, Relink
from ...model.layout import Reaction
from ...model.values import input_writer
from ..file.local_copy import LocalCopy
from ..file.local_link import LocalLink, local_links
from ..file.naming import LocalTable
from ..file.records import is_edited
from ..file.sql import Sql, sql

# The server's versions `was` of sent features `s`.
_REPLACED = "{sent} s CROSS JOIN {t} was ON was.versioning_fid = -s.versioning_fid AND was.versioning_gone IS NULL"
_KEY_MOVES = """
    SELECT EXISTS (SELECT 1 FROM {replaced} WHERE CASE WHEN s.versioning_deleted
        THEN EXISTS (SELECT 1 FROM {t} heir WHERE heir.versioning_fid > 0 AND {inherited}) ELSE NOT {same} END)"""
_GIVING_UP = """
    SELECT was.* FROM {replaced}
    WHERE CASE WHEN s.versioning_deleted THEN {on_delete} ELSE {on_update} AND NOT {same} END"""
_THESE = """
    SELECT t.* FROM json_each(?1) chosen
    CROSS JOIN {t} t ON t.versioning_fid > 0 AND t.versioning_feature = chosen.value"""
_KEPT = """
    SELECT n.versioning_feature, {values} FROM ({holders}) was
    CROSS JOIN {source} n ON n.versioning_fid > 0 AND {joins}
    WHERE n.versioning_id > 0 OR NOT {edited}"""
_HALF_KEPT = """
    SELECT n.versioning_feature, {value} FROM ({holders}) was
    CROSS JOIN {source} b ON b.versioning_fid < 0 AND b.versioning_gone IS NULL AND {joins}
    CROSS JOIN {source} n ON n.versioning_fid = -b.versioning_fid WHERE {same}"""
_EDITED = "SELECT n.versioning_feature FROM {sent} CROSS JOIN {t} n USING (versioning_fid) WHERE {edited}"
_DELETED_HOLDER = """
    {target} was WHERE was.versioning_fid < 0 AND {joins} AND was.versioning_gone IS NULL
    AND NOT EXISTS (SELECT 1 FROM {target} WHERE versioning_fid = -was.versioning_fid)"""
_TARGETS = """
    SELECT n.versioning_feature, t.versioning_feature, {added}
    FROM ({rows}) n CROSS JOIN {target} t ON t.versioning_fid > 0 AND {joins}
    WHERE {movable} OR EXISTS (SELECT 1 FROM {deleted_holder})"""
_DOOMED = """
    SELECT n.versioning_feature, (SELECT was.versioning_feature FROM {deleted_holder}) AS cause,
           NOT EXISTS (SELECT 1 FROM {source} WHERE versioning_fid = abs(n.versioning_fid))
    FROM ({rows}) n WHERE cause IS NOT NULL"""


def find(copy: LocalCopy, sent: Mapping[int, Sql]) -> dict[FeatureId, Relink]:
    """`sent` names the outbox's tables, by table id. Most commits move no key, and have none of these."""
    search = _Search(copy, sent)
    search.note_kept()
    if search.found or any(map(search.moves_a_key, search.links)):
        for link in search.links:
            search.note_half_kept(link)
        for link in search.links:
            search.note_targets(link)
        search.note_escapes()
    return dict(search.found)


class _Search:
    def __init__(self, copy: LocalCopy, sent: Mapping[int, Sql]) -> None:
        self._copy, self._db, self._sent = copy, copy.db, sent
        self.found: dict[FeatureId, Relink] = defaultdict(Relink)
        self.links = [
            link
            for link in local_links(copy)
            if link.source.table.versioned and not (link.link.when_deleted.refuses and link.link.when_rekeyed.refuses)
        ]

    def moves_a_key(self, link: LocalLink) -> bool:
        if link.target.id not in self._sent:
            return False
        target = link.target
        same, inherited = (target.same(alias, "was", link.keys) for alias in ("s", "heir"))
        query = sql(_KEY_MOVES, replaced=self._replaced(target), t=target.base, same=same, inherited=inherited)
        return bool(self._db.value(query))

    def note_kept(self) -> None:
        """The links that stay on a key which its feature gives up. Where such a link is a key itself, those to it."""
        due = [(link, self._keep(link, self._giving_up(link))) for link in self.links if link.target.id in self._sent]
        for earlier, features in due:
            for link in self.links if features else ():
                if link.target.id == earlier.source.id and set(link.keys) & set(earlier.columns):
                    due.append((link, self._keep(link, sql(_THESE, t=link.target.base), json.dumps(features))))

    def note_half_kept(self, link: LocalLink) -> None:
        """A cascade writes all columns of a link, so an edit of some must bring the others along."""
        for column in link.columns if len(link.columns) > 1 and link.target.id in self._sent else ():
            query = sql(
                _HALF_KEPT,
                value=link.source.readable("n", [column]),
                holders=self._giving_up(link),
                source=link.source.base,
                joins=link.joins("b", "was"),
                same=link.source.same("b", "n", [column]),
            )
            for feature, value in self._db.rows(query):
                self.found[link.source.id, feature].kept[column.id] = input_writer(column)(value)

    def note_targets(self, link: LocalLink) -> None:
        """Where keys do not cascade, one statement may have to change key and link, so a link waits only if it must."""
        own, source, target = link.link, link.source, link.target
        if not (rekeyed := self._edited(target, own.target_columns)):
            return
        links_on = {column for other in self._copy.layout.links_from(target.table) for column in other.columns}
        query = sql(
            _TARGETS,
            rows=sql(_THESE, t=source.base),
            target=target.base,
            joins=link.joins("n", "t"),
            added=sql("n.versioning_id < 0 AND {lacking}", lacking=is_edited(source, ())),
            movable=not own.when_rekeyed.refuses or not links_on.isdisjoint(own.target_columns),
            deleted_holder=_deleted_holder(link),
        )
        for feature, meant, added in self._db.rows(query, [json.dumps(list(self._edited(source, own.columns)))]):
            if meant in rekeyed:
                self.found[source.id, feature].targets.add((target.id, meant))
                self.found[source.id, feature].added = bool(added)

    def note_escapes(self) -> None:
        """Also the deletions that would reach a survivor only through other deleted features."""
        causes: dict[FeatureId, list[FeatureId]] = defaultdict(list)
        survivors = set()
        for link in (link for link in self.links if link.link.when_deleted is Reaction.CASCADE):
            for feature, cause, goes_too in self._doomed(link):
                causes[link.source.id, feature].append((link.target.id, cause))
                survivors.update([] if goes_too else [(link.source.id, feature)])
        for survivor in survivors:
            due, escapes = list(causes[survivor]), self.found[survivor].escapes
            for deleted in (one for one in due if one not in escapes):
                escapes.add(deleted)
                due += causes.get(deleted, ())

    def _keep(self, link: LocalLink, holders: Sql, *parameters: str) -> list[int]:
        """Returns the features that were not noted so before."""
        query = sql(
            _KEPT,
            values=link.source.readable("n", link.columns),
            holders=holders,
            source=link.source.base,
            joins=link.joins("n", "was"),
            edited=is_edited(link.source, link.link.columns),
        )
        new = []
        for feature, *values in self._db.rows(query, parameters):
            relink = self.found[link.source.id, feature]
            new += [] if relink.keeps(link.link.columns) else [feature]
            relink.kept.update({column.id: input_writer(column)(value) for column, value in zip(link.columns, values)})
        return new

    def _doomed(self, link: LocalLink) -> Iterator[tuple[int, int, bool]]:
        """Each feature that the server has linked to a deleted one, with that one, and whether it is deleted too."""
        source, parts = link.source, {"source": link.source.base, "deleted_holder": _deleted_holder(link)}
        kept = json.dumps([f for f, one in self._found_in(source) if one.keeps(link.link.columns)])
        yield from self._db.rows(sql(_DOOMED, rows=sql(_THESE, t=source.base), **parts), [kept])
        if source.id in self._sent:
            replaced = sql("SELECT was.* FROM {replaced}", replaced=self._replaced(source))
            yield from self._db.rows(sql(_DOOMED, rows=replaced, **parts))

    def _edited(self, local: LocalTable, columns: tuple[int, ...]) -> set[int]:
        """The features to which the commit gives values in any of these columns."""
        found = {feature for feature, one in self._found_in(local) if one.kept.keys() & columns}
        if sent := self._sent.get(local.id):
            edited = is_edited(local, columns)
            found.update(self._db.values(sql(_EDITED, sent=sent, t=local.base, edited=edited)))
        return found

    def _found_in(self, local: LocalTable) -> Iterator[tuple[int, Relink]]:
        return ((feature, one) for (table, feature), one in self.found.items() if table == local.id)

    def _giving_up(self, link: LocalLink) -> Sql:
        """The server's versions of the targets that lose their key, where the link's action will react to that."""
        return sql(
            _GIVING_UP,
            replaced=self._replaced(link.target),
            on_delete=not link.link.when_deleted.refuses,
            on_update=not link.link.when_rekeyed.refuses,
            same=link.target.same("s", "was", link.keys),
        )

    def _replaced(self, local: LocalTable) -> Sql:
        return sql(_REPLACED, sent=self._sent[local.id], t=local.base)


def _deleted_holder(link: LocalLink) -> Sql:
    return sql(_DELETED_HOLDER, target=link.target.base, joins=link.joins("n", "was"))
