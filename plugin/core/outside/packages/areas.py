"""Which features a package of an area holds: those that touch it, what belongs to them, and what they link to."""

from __future__ import annotations

from ...local.file.local_copy import LocalCopy
from ...local.file.local_link import LocalLink, local_links, local_relations
from ...local.file.naming import LocalTable
from ...local.file.sql import Sql, sql
from ...model.errors import InvalidInputError
from ...model.scope import Area
from ...model.text import tr
from .. import areas

_LIVE = Sql("r.versioning_fid > 0")
_TABLE = Sql("temp.versioning_chosen")
_CHOSEN = "versioning_fid IN (SELECT fid FROM temp.versioning_chosen WHERE table_id = {id})"


def chosen(copy: LocalCopy, area: Area | None) -> dict[int, Sql]:
    """By table id, a condition on its record `r`. It holds until the transaction ends."""
    conditions = dict.fromkeys(copy.tables, _LIVE)
    if area is None:
        return conditions
    copy.db.run(
        sql("DROP TABLE IF EXISTS {t}", t=_TABLE),
        sql("CREATE TABLE {t} (table_id, fid, PRIMARY KEY (table_id, fid)) WITHOUT ROWID", t=_TABLE),
    )
    spatial = [local for local in copy.tables.values() if local.table.geometries]
    if not sum(_choose_touching(copy, local, area) for local in spatial):
        raise InvalidInputError(tr("No feature lies in this area. Check its coordinate system."))
    links, narrowed = [*local_links(copy), *local_relations(copy)], {local.id for local in spatial}
    while step := [link for link in links if link.target.id in narrowed and link.source.id not in narrowed]:
        narrowed |= {link.source.id for link in step}
    owning = [k for k in links if k.target.id in narrowed and (k.link.inherits or not k.source.table.geometries)]
    needed = [(link, False) for link in links if link.target.id in narrowed]
    for ways in ([(link, True) for link in owning], [*needed, *((k, True) for k in owning if k.link.inherits)]):
        while sum(_follow(copy, link, down=down) for link, down in ways):
            pass
    return {**conditions, **{table: sql("r." + _CHOSEN, id=table) for table in narrowed}}


def _choose_touching(copy: LocalCopy, local: LocalTable, area: Area) -> int:
    touching = areas.touches(copy, local, local.table, area)
    insert = "INSERT INTO {chosen} SELECT {id}, versioning_fid FROM {t} r WHERE {live} AND {touching}"
    statement = sql(insert, chosen=_TABLE, id=local.id, t=local.base, live=_LIVE, touching=touching)
    return copy.db.execute(statement).rowcount


def _follow(copy: LocalCopy, link: LocalLink, *, down: bool) -> int:
    """Choose the features that link to chosen ones, or else those that chosen ones link to."""
    (known, alias), (wanted, other) = ((link.target, "t"), (link.source, "s"))[:: 1 if down else -1]
    insert = sql(
        """INSERT OR IGNORE INTO {chosen} SELECT {id}, {other}.versioning_fid
           FROM {known} {alias} CROSS JOIN {wanted} {other} ON {other}.versioning_fid > 0 AND {joins}
           WHERE {alias}.{is_chosen}""",
        chosen=_TABLE,
        id=wanted.id,
        known=known.base,
        wanted=wanted.base,
        alias=Sql(alias),
        other=Sql(other),
        joins=link.joins("s", "t"),
        is_chosen=sql(_CHOSEN, id=known.id),
    )
    return copy.db.execute(insert).rowcount
