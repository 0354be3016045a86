"""The user's functions, triggers, views and rules that take a table's name to mean its current rows.

Historizing in place breaks them. PostgreSQL does not record what a function uses, so that is told from its words.
"""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator, Sequence
from typing import Any

from ...model.text import tr
from ..server.session import Session
from ..server.sql import bigints, sql
from ..survey.findings import Survey

_FUNCTIONS = """
    SELECT p.oid::bigint, nspname AS schema, proname AS name, prosrc AS source, ARRAY(
               SELECT refobjid::bigint FROM pg_depend WHERE classid = 'pg_proc'::regclass AND objid = p.oid
                  AND refclassid IN ('pg_class'::regclass, 'pg_proc'::regclass)
               UNION SELECT typrelid::bigint FROM pg_type WHERE oid = ANY (proargtypes::oid[] || prorettype)) AS uses
    FROM pg_proc p JOIN pg_namespace n ON n.oid = pronamespace
    WHERE nspname !~ '^pg_' AND nspname <> 'information_schema' AND proname NOT LIKE 'versioning\\_%'
      AND NOT EXISTS (SELECT FROM pg_depend WHERE classid = 'pg_proc'::regclass AND objid = p.oid AND deptype = 'e')
    ORDER BY 2, 3"""
# Each view's query, and each rule.
_REWRITES = """
    SELECT c.oid::bigint, nspname AS schema, relname AS name, CASE WHEN ev_type <> '1' THEN rulename END AS rule,
           pg_relation_is_updatable(c.oid, true) <> 0 AS editable, ARRAY(
               SELECT refobjid::bigint FROM pg_depend
               WHERE classid = 'pg_rewrite'::regclass AND objid = r.oid AND refobjid <> c.oid) AS uses
    FROM pg_rewrite r JOIN pg_class c ON c.oid = ev_class JOIN pg_namespace n ON n.oid = relnamespace
    WHERE nspname !~ '^pg_' AND nspname <> 'information_schema' ORDER BY 2, 3, 4"""
_TRIGGERS = """
    SELECT tgname, tgrelid::regclass::text, tgfoid::regproc::text FROM pg_trigger
    WHERE NOT tgisinternal AND tgparentid = 0 AND tgenabled <> 'D' AND tgname NOT LIKE 'versioning\\_%'
      AND (tgfoid = ANY ({functions}::oid[]) OR EXISTS (
           SELECT FROM unnest(string_to_array(encode(tgargs, 'escape'), '\\000')) argument
           WHERE argument = ANY ({names}) AND tgrelid::regclass::text <> argument))
    ORDER BY 2, 1"""
_OTHER_CALLERS = """
    SELECT DISTINCT pg_describe_object(classid, objid, 0), refobjid::regproc::text FROM pg_depend
    WHERE refclassid = 'pg_proc'::regclass AND refobjid = ANY ({functions}::oid[])
      AND classid IN ('pg_attrdef'::regclass, 'pg_constraint'::regclass, 'pg_policy'::regclass) ORDER BY 1"""

_POLICIES = """
    SELECT DISTINCT polname, polrelid::regclass::text FROM pg_policy p JOIN pg_depend ON classid = p.tableoid
    WHERE objid = p.oid AND refobjid = ANY ({tables}::oid[]) AND refobjid <> polrelid ORDER BY 2, 1"""

_COMMENT = re.compile(r"--[^\n]*|/\*.*?\*/", re.DOTALL)
_NAME = r'(?:"[^"]+"|\w+)'
_WRITING = r"\b(?:insert\s+into|merge\s+into|update|delete\s+from|truncate(?:\s+table)?)\s+(?:only\s+)?"
# After a keyword, further down a FROM list, with its schema, or as a text for EXECUTE.
_PLACES = [
    re.compile(place.replace("NAME", f"(?:({_NAME})\\s*\\.\\s*)?({_NAME})"), re.IGNORECASE)
    for place in (
        _WRITING + "NAME",
        r"\b(?:from|join|using|table|copy)[\s(]+(?:only\s+)?NAME",
        r",\s*NAME(?=(?:\s+as)?(?:\s+\w+)?\s*(?:\bwhere\b|\bjoin\b|;|\)|$))",
        rf"(?={_NAME}\s*\.)NAME",
        r"'NAME'",
    )
]
_CALL = re.compile(rf"(?:({_NAME})\s*\.\s*)?({_NAME})\s*\(")


class Dependents:
    """`views` read the tables directly, and will be pointed at trunk's head."""

    def __init__(self, session: Session, survey: Survey, views: Sequence[Any]) -> None:
        self._session = session
        holders = [r for table in survey.added for r in (survey.relations[table.id], *survey.partitions[table.id])]
        self._tables = {relation.oid: (relation.schema, relation.name) for relation in holders}
        self._functions, self._rewrites = (session.records(sql(query)) for query in (_FUNCTIONS, _REWRITES))
        repointed = {(view.schema, view.name) for view in views}
        self._edited = [r for r in self._rewrites if (r.schema, r.name) in repointed and r.editable and not r.rule]
        # What will read old versions or fail, by oid.
        self._broken: dict[int, tuple[str, str]] = {}
        while found := self._newly_broken():
            self._broken.update({one.oid: (one.schema, one.name) for one in found})

    def includes(self, schema: str, name: str) -> bool:
        return (schema, name) in self._broken.values()

    def harms(self) -> Iterator[str]:
        functions = [function for function in self._functions if function.oid in self._broken]
        for function in dict.fromkeys(f"{f.schema}.{f.name}".removeprefix("public.") for f in functions):
            yield tr(
                "The function {name} seems to use these tables. It will see every version, and cannot write to them.",
                name=function,
            )
        parts = {"functions": bigints(function.oid for function in functions)}
        names = [spelled for place in self._tables.values() for spelled in (place[1], ".".join(place))]
        for name, table, function in self._session.rows(sql(_TRIGGERS, names=names, **parts)):
            words = {"table": table, "name": name, "function": function}
            yield tr("{table}: the trigger {name} runs {function}, so it will fail or read old versions.", **words)
        for what, function in self._session.rows(sql(_OTHER_CALLERS, **parts)):
            yield tr("The {what} calls {function}, so it will read old versions.", what=what, function=function)
        for name, table in self._session.rows(sql(_POLICIES, tables=bigints(self._tables))):
            yield tr("{table}: the policy {name} will read old versions.", table=table, name=name)
        for one in self._rewrites:
            where = f"{one.schema}.{one.name}"
            if one.rule and not {*self._tables, *self._broken}.isdisjoint(one.uses):
                yield tr("{table}: the rule {name} will fail or read old versions.", table=where, name=one.rule)
            elif not one.rule and one.oid in self._broken:
                yield tr("The view {view} relies on such a function, so it will read old versions.", view=where)
        for view in self._edited:
            yield tr("The view {view} can no longer be edited.", view=f"{view.schema}.{view.name}")

    def _newly_broken(self) -> list[Any]:
        places, edited = {*self._tables.values(), *self._broken.values()}, {(v.schema, v.name) for v in self._edited}

        def uses_them(function: Any) -> bool:
            source = _COMMENT.sub(" ", function.source)
            return (
                not {*self._tables, *self._broken}.isdisjoint(function.uses)
                or any(_names(pattern, source, places) for pattern in _PLACES)
                or _names(_PLACES[0], source, edited)
                or _names(_CALL, source, self._broken.values())
            )

        views = [one for one in self._rewrites if not one.rule and not self._broken.keys().isdisjoint(one.uses)]
        functions = [one for one in self._functions if one.oid not in self._broken and uses_them(one)]
        return [one for one in (*views, *functions) if one.oid not in self._broken]


def _names(pattern: re.Pattern[str], source: str, places: Collection[tuple[str, str]]) -> bool:
    """Whether a match names one of the places, with its schema or without any."""
    known = {*places, *(("", name) for _, name in places)}
    return any(tuple(map(_folded, match)) in known for match in pattern.findall(source))


def _folded(identifier: str) -> str:
    return identifier[1:-1] if identifier.startswith('"') else identifier.lower()
