"""The user's own views on versioned tables, and pointing them at other relations."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from ..server.session import Session
from ..server.sql import Sql, joined, name, sql, verbatim

_VIEWS = """
    SELECT nspname AS schema, relname AS name, relkind = 'm' AS materialized, reloptions AS options,
           rtrim(pg_get_viewdef(v.oid), ';') AS definition, relispopulated AS populated,
           pg_get_userbyid(relowner) AS owner, pg_has_role(relowner, 'USAGE') AS owned,
           obj_description(v.oid, 'pg_class') AS comment,
           ARRAY(SELECT pg_get_indexdef(indexrelid) FROM pg_index WHERE indrelid = v.oid) AS indexes,
           ARRAY(SELECT CASE grantee WHEN 0 THEN 'PUBLIC' ELSE grantee::regrole::text END
                 FROM aclexplode(relacl) WHERE privilege_type = 'SELECT') AS readers,
           EXISTS (SELECT FROM pg_depend WHERE classid = 'pg_rewrite'::regclass AND objid = r.oid
                   AND refclassid = 'pg_constraint'::regclass) AS relies_on_key,
           EXISTS (SELECT FROM pg_depend WHERE classid = 'pg_rewrite'::regclass AND objid <> r.oid
                   AND refclassid = 'pg_class'::regclass AND refobjid = v.oid) AS depended_on
    FROM pg_class v JOIN pg_namespace n ON n.oid = relnamespace
    JOIN pg_rewrite r ON ev_class = v.oid AND ev_type = '1'
    WHERE r.oid IN (SELECT objid FROM pg_depend
                    WHERE classid = 'pg_rewrite'::regclass AND refclassid = 'pg_class'::regclass
                      AND refobjid <> v.oid
                      AND refobjid IN (SELECT to_regclass(relation) FROM unnest({relations}::text[]) relation))
    ORDER BY v.oid
"""


def views_on(session: Session, schema: str, relations: Sequence[str]) -> list[Any]:
    """The views that read these relations. Their definitions name what is in `schema` without the schema."""
    if not relations:
        return []
    query = sql(_VIEWS, relations=[session.text(name(schema, relation)) for relation in relations])
    with session.searching(schema, only=True):
        return session.records(query)


def repoint(session: Session, views: Sequence[Any], *schemas: str) -> None:
    """Define the views again, with their bare names now looked up in `schemas`."""
    if views:
        with session.searching(*schemas, only=True):
            session.run(*(statement for view in views for statement in _defined(view)))


def refill(session: Session, views: Sequence[Any]) -> None:
    """Refresh the materialized ones, which were filled while their tables still held other rows."""
    filled = [name(view.schema, view.name) for view in views if view.materialized and view.populated]
    session.run(*(sql("REFRESH MATERIALIZED VIEW {view}", view=view) for view in filled))


def _defined(view: Any) -> list[Sql]:
    parts = {
        "view": name(view.schema, view.name),
        "options": sql("WITH ({o})", o=joined(map(verbatim, view.options))) if view.options else sql(""),
        "query": verbatim(view.definition),
    }
    if not view.materialized:
        return [sql("CREATE OR REPLACE VIEW {view} {options} AS {query}", **parts)]
    remade = sql(
        """DROP MATERIALIZED VIEW {view};
           CREATE MATERIALIZED VIEW {view} {options} AS {query} WITH {no} DATA;
           ALTER MATERIALIZED VIEW {view} OWNER TO {owner};
           COMMENT ON MATERIALIZED VIEW {view} IS {comment}""",
        no=sql("" if view.populated else "NO"),
        owner=name(view.owner),
        comment=view.comment,
        **parts,
    )
    grants = [sql("GRANT SELECT ON {view} TO {role}", role=verbatim(role), **parts) for role in view.readers]
    return [remade, *map(verbatim, view.indexes), *grants]
