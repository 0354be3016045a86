"""A link between two tables of a working copy, as conditions in SQL."""

from __future__ import annotations

from ...model.layout import Kind, Link
from .local_copy import LocalCopy
from .sql import Sql, all_of, any_of, sql


class LocalLink:
    def __init__(self, copy: LocalCopy, link: Link) -> None:
        self.link = link
        self.source, self.target = copy.tables[link.table], copy.tables[link.target]
        self.pairs = copy.layout.pairs(link)
        self.columns = [mine for mine, _ in self.pairs]
        self.keys = [theirs for _, theirs in self.pairs]
        self.exact = all(column.compares_exactly for column in self.columns + self.keys)
        self.drawn = [column for column in self.columns if copy.layout.key_sources(self.source.table, column)]

    def joins(self, source: str, target: str) -> Sql:
        return all_of(
            sql("{a} = {b}", a=self.source.column(mine, source), b=self.target.column(theirs, target))
            for mine, theirs in self.pairs
        )

    def filled(self, source: str) -> Sql:
        return all_of(sql("{c} IS NOT NULL", c=self.source.column(column, source)) for column in self.columns)

    def provisional(self, source: str) -> Sql:
        return any_of(
            sql(
                "{c} < 0" if column.kind is Kind.INTEGER else "{c} GLOB '-[0-9]*'",
                c=self.source.column(column, source),
            )
            for column in self.drawn
        )

    def has_target(self, source: str) -> Sql:
        return sql(
            "EXISTS (SELECT 1 FROM {target} t WHERE t.versioning_fid > 0 AND {joins})",
            target=self.target.base,
            joins=self.joins(source, "t"),
        )

    def has_source(self, target: str, also: Sql | None = None) -> Sql:
        return sql(
            "EXISTS (SELECT 1 FROM {source} s WHERE s.versioning_fid > 0 AND {joins} AND {also})",
            source=self.source.base,
            joins=self.joins("s", target),
            also=also or 1,
        )


def local_links(copy: LocalCopy) -> list[LocalLink]:
    return [LocalLink(copy, link) for link in copy.layout.links]


def local_relations(copy: LocalCopy) -> list[LocalLink]:
    return [LocalLink(copy, link) for link in copy.layout.relations]
