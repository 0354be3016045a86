"""What the owner should know before historizing, in sentences."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import Any

from ...model import subtypes
from ...model.layout import Layout, Table
from ...model.text import listing, tr
from ..catalog.catalog import Catalog
from ..guards import live_permissions
from ..guards.privileges import Grants
from ..server.session import Session
from ..server.sql import sql
from ..survey.findings import Survey
from . import user_views
from .dependents import Dependents

_KNOWS_ITS_TABLE = re.compile(r"\b(tg_table_schema|tg_relid)\b|\(\s*(new|old)\s*\)", re.IGNORECASE)
_WHOLE_ROWS = re.compile(r"\b(new|old)\.\*|%rowtype", re.IGNORECASE)
_LIMITED_BACKUP_ROLES = """
    SELECT rolname FROM pg_roles
    WHERE rolcanlogin AND NOT (rolsuper OR rolbypassrls) AND pg_has_role(oid, to_regrole('pg_read_all_data'), 'USAGE')
    ORDER BY 1"""


def of_either_way(survey: Survey) -> Iterator[str]:
    layout = survey.layout
    for table in survey.added:
        yield from _convention_notes(layout, table)
        if not table.key:
            yield tr("{table} has no primary key. Its features will be known by number.", table=table.name)
        for column in (column for column in table.columns if column.base_type.endswith("topogeometry")):
            yield tr(
                "Warning: {column} is a TopoGeometry. Its shapes are in the topology's own schema, and are not "
                "versioned: past revisions will show today's shapes.",
                column=f"{table.name}.{column.name}",
            )
    targets = (layout.by_id[link.target] for link in survey.new_links)
    if plain := sorted({f"{target.schema}.{target.name}" for target in targets if not target.versioned}):
        yield tr("Linked, but not versioned, and so read-only in working copies: {plain}.", plain=listing(plain))


def of_live_tables(catalog: Catalog, survey: Survey) -> Iterator[str]:
    session, others = catalog.session, survey.before.versioned
    readers = [permission.role for permission in Grants(catalog).permissions(others)] if others else []
    for table in survey.added if readers else ():
        query = sql(
            """SELECT role FROM unnest({readers}::text[]) role
               WHERE NOT has_table_privilege(replace(role, 'PUBLIC', 'public'), {table}::oid, 'SELECT')""",
            readers=readers,
            table=survey.relations[table.id].oid,
        )
        if barred := session.values(query):
            words = {"roles": listing(barred), "table": table.name}
            yield tr("{roles} cannot read {table}. Set their permissions again, or their updates will fail.", **words)
    if roles := sorted({role for *_, role in live_permissions.trigger_makers(catalog, survey.added)}):
        yield tr(
            "{roles} may add triggers to these tables, and so could alter their history. Afterwards, "
            '"Upgrade and repair" in QGIS, or "geostrata upgrade", takes that privilege away.',
            roles=listing(roles),
        )
    for table, target in map(survey.layout.ends, survey.one_to_one):
        words = {"table": table.name, "parent": target.name}
        yield tr("{table} will be no subtype of {parent}, since a column's name would occur twice.", **words)
    if roles := session.values(sql(_LIMITED_BACKUP_ROLES)):
        yield tr("To back up the history with pg_dump, {roles} will need BYPASSRLS.", roles=listing(roles))


def of_in_place(session: Session, survey: Survey, views: Sequence[Any]) -> Iterator[str]:
    dependents = Dependents(session, survey, views)
    yield from _rule_notes(survey)
    for view in views:
        if not dependents.includes(view.schema, view.name):
            yield tr("The view {view} will keep showing the current data of trunk.", view=view.name)
    for relation, trigger in survey.live_triggers:
        words = {"table": relation.name, "name": trigger.name}
        if not dependents.includes(trigger.function_schema, trigger.function):
            yield tr("{table}: the trigger {name} will fire at commit, never on past versions.", **words)
    harms = [*_trigger_harms(survey), *_link_harms(survey), *_partition_harms(session, survey), *dependents.harms()]
    yield from harms
    if harms:
        yield live_advice()


def without_constraint_names(survey: Survey) -> dict[str, str]:
    """For each note of `of_in_place` that names constraints, the same in plain words."""
    checked = tr("From now on, each commit will check the keys, unique values and links.")
    return {**dict.fromkeys(_rule_notes(survey), checked), **_link_harms(survey)}


def live_advice() -> str:
    return tr('To keep all of that as it is, choose "Live tables" in QGIS, or "geostrata historize --live".')


def _rule_notes(survey: Survey) -> Iterator[str]:
    layout = survey.layout
    for table in survey.added:
        rules = [rule.name for rule in table.rules if rule.lifted]
        rules += [link.name for link in layout.links_from(table) if layout.by_id[link.target].versioned]
        if rules:
            yield tr("{table}: each commit will check {rules} on live rows.", table=table.name, rules=listing(rules))


def _trigger_harms(survey: Survey) -> Iterator[str]:
    """In place, a trigger fires on a temporary table that stands in for its own."""
    layout = survey.layout
    linking = {layout.by_id[link.table].name for link in survey.new_links if not layout.by_id[link.table].versioned}
    for relation, trigger in survey.live_triggers:
        words = {"table": relation.name, "name": trigger.name}
        if relation.is_partition:
            yield tr("{table}: the trigger {name} belongs to one partition and will no longer fire.", **words)
        if _WHOLE_ROWS.search(trigger.source):
            yield tr("{table}: the trigger {name} uses whole rows, which may fail commits. Name its columns.", **words)
        if _KNOWS_ITS_TABLE.search(trigger.source):
            yield tr("{table}: the trigger {name} will see a temporary table, with one more column.", **words)
        for plain in sorted(linking & set(re.findall(r"\w+", trigger.source))):
            yield tr("{table}: the trigger {name} cannot link {plain} to a new feature.", plain=plain, **words)


def _link_harms(survey: Survey) -> dict[str, str]:
    """Each sentence, and the same without the link's name."""
    harms = {}
    for link in survey.new_links:
        table, target = survey.layout.ends(link)
        plain = target if table.versioned else table
        words = {"link": link.name, "plain": f"{plain.schema}.{plain.name}"}
        if not table.versioned:
            harm = tr("{plain} links in from outside. {link} will hold against trunk, without cascades.", **words)
            harms[harm] = tr("{plain} links in from outside. That will hold against trunk, without cascades.", **words)
        if not plain.versioned and not survey.relations[plain.id].may_add_triggers:
            harm = tr("You may not add a trigger to {plain}, so edits there can break {link}.", **words)
            harms[harm] = tr("You may not add a trigger to {plain}, so edits there can break links.", **words)
    return harms


def _partition_harms(session: Session, survey: Survey) -> Iterator[str]:
    for part in (part for table in survey.added for part in survey.partitions[table.id]):
        for view in user_views.views_on(session, part.schema, [part.name]):
            yield tr("The view {view} reads a single partition, and will show every version.", view=view.name)


def _convention_notes(layout: Layout, table: Table) -> Iterator[str]:
    if link := subtypes.parent_link(layout, table):
        yield tr(
            "{table} is a subtype of {parent}: its layer will show the columns of both.",
            table=table.name,
            parent=layout.by_id[link.target].name,
        )
    if table.version:
        yield tr(
            "{table}: {column} numbers editions, and will change only with a new one.",
            table=table.name,
            column=table.by_id[table.version].name,
        )
