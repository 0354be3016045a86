"""For each live table, the function that turns a transaction's notes into versions on trunk."""

from __future__ import annotations

from functools import partial

from ...model.layout import Table
from ..catalog.catalog import Catalog
from ..catalog.naming import Membership, listed, qualified
from ..guards.definitions import Function
from ..server.sql import Sql, joined, name, sql
from . import identities

# The plan is kept for the whole session, however large the next transaction is. So nothing is joined but by index,
# and a version's child is found by a binary search. Under the lock nobody else draws ids, so they are counted out here:
# `nextval` would change the program's `lastval()`.
_COMPARE = """#variable_conflict use_variable
DECLARE whole boolean; moved boolean; stayed boolean; ended bigint[]; children bigint[]; features bigint[];
        born integer; replaced integer; drawn bigint := coalesce(pg_sequence_last_value({ids}), 0);
BEGIN
    SELECT bool_or(n.gone IS NULL AND n.come IS NULL), bool_or(n.gone <> n.come OR n.feature IS NOT NULL) IS TRUE,
           bool_and((n.gone = n.come) IS TRUE)
    INTO whole, moved, stayed FROM {notes};
    IF whole THEN
        {forget}
        INSERT INTO {own}.versioning_notes (table_id, step, gone, come)
        SELECT {id}, 0, {of_head}, CASE WHEN {keyed} THEN {of_head} END FROM {history} h WHERE {alive}
        UNION ALL SELECT {id}, 0, NULL, {of_live} FROM {live} l;
    END IF;
    {add_versions}
    IF features IS NULL THEN RETURN NULL; END IF;
    drawn := setval({ids}, drawn + born + replaced + 1);
    IF ended IS NOT NULL THEN
        -- A variable would be copied for each row, and the result of a subquery is not.
        UPDATE {history} h SET {end} = rev - 1,
            {child} = nullif(children[width_bucket(h.versioning_id, (SELECT ended || '{{}}'::bigint[]))], 0)
        WHERE h.versioning_id = ANY (ended);
    END IF;
    INSERT INTO {own}.versioning_touched VALUES ({id}, {trunk}, rev, features);
    RETURN ARRAY[born, replaced, cardinality(features) - born - replaced];
END
"""
_ADD_VERSIONS = """
    WITH {changes}, versions AS (
        INSERT INTO {history} ({columns}, versioning_id, versioning_feature, {begin}, {parent})
        SELECT {values}, drawn + row_number() OVER (),
               coalesce(c.versioning_feature, {meant}, drawn + row_number() OVER ()), rev, c.versioning_id
        FROM changed c RETURNING {history_name}.versioning_id, {history_name}.versioning_feature, {parent} AS parent
    ), steps AS (
        SELECT v.parent, v.versioning_id AS child, v.versioning_feature AS feature FROM versions v
        UNION ALL SELECT d.versioning_id, 0, d.versioning_feature FROM deleted d ORDER BY 1
    )
    SELECT array_agg(s.parent) FILTER (WHERE s.parent > 0), array_agg(s.child) FILTER (WHERE s.parent > 0),
           array_agg(s.feature), count(*) FILTER (WHERE s.parent IS NULL),
           count(*) FILTER (WHERE s.parent * sign(s.child) > 0)
    INTO ended, children, features, born, replaced FROM steps s;"""
_MEANT = """(SELECT c.versioning_meant WHERE NOT EXISTS (
                SELECT FROM {history} h WHERE h.versioning_feature = c.versioning_meant AND {alive}))"""
# Most transactions add no key and take none away. For a few rows, starting a plan costs more than running it, so
# they have this small one.
_SAME_KEYS = """
    changed AS (
        SELECT l.*, h.versioning_id, h.versioning_feature FROM (SELECT DISTINCT n.come FROM {notes}) k (identity)
        CROSS JOIN LATERAL (SELECT {in_live} FROM {live} l WHERE {live_has_key} LIMIT 1) l
        LEFT JOIN LATERAL (SELECT * FROM {history} h WHERE {alive} AND {head_kept_key} LIMIT 1) h ON true
        WHERE h.versioning_id IS NULL OR NOT record_image_eq(ROW({in_live}), ROW({in_head}))
    ), deleted AS (
        SELECT 0 AS versioning_id, 0 AS versioning_feature WHERE false
    )"""
# Each noted key's row is compared with the version that it came from.
_BY_KEY = """
    noted AS MATERIALIZED (
        SELECT k.identity AS versioning_key, k.was AS versioning_was, k.feature AS versioning_meant, l.*,
               h.versioning_id, h.versioning_feature,
               h.versioning_id IS NULL OR NOT record_image_eq(ROW({in_live}), ROW({in_head})) AS versioning_differs
        FROM (SELECT k.identity, CASE WHEN moved THEN o.was ELSE k.identity END AS was, o.feature
              FROM (SELECT DISTINCT unnest(ARRAY[n.gone, n.come]) FROM {notes}) k (identity)
              LEFT JOIN LATERAL (SELECT * FROM {own}.versioning_origin({id}, k.identity, 1, true)
                                 WHERE moved OFFSET 0) o ON true
              WHERE k.identity IS NOT NULL OFFSET 0) k
        LEFT JOIN LATERAL (SELECT {in_live}, true AS versioning_present FROM {live} l
                           WHERE {live_has_key} AND {of_live} = k.identity LIMIT 1) l ON true
        LEFT JOIN LATERAL (SELECT * FROM {history} h
                           WHERE {alive} AND {head_had_key} AND {of_head} = k.was AND l.versioning_present LIMIT 1) h
        ON true
    ), changed AS (
        SELECT * FROM noted n WHERE n.versioning_present AND n.versioning_differs
    ), deleted AS (
        SELECT h.* FROM noted n, LATERAL (SELECT h.versioning_id, h.versioning_feature FROM {history} h
                                          WHERE {alive} AND {head_has_key} LIMIT 1) h
        WHERE n.versioning_present IS NULL OR n.versioning_was IS DISTINCT FROM n.versioning_key OR {loose}
        EXCEPT SELECT n.versioning_id, n.versioning_feature FROM noted n WHERE moved OR {loose}
    )"""
# Without a key, the notes hold the rows themselves, and what counts is how many of each have gone and come. Only
# a row that has gone makes it read the history. A commit that names each row's feature is taken at its word, if the
# history bears that out.
_BY_VALUES = """
    named AS MATERIALIZED (
        SELECT n.gone, n.come, n.feature, h.* FROM (SELECT * FROM {notes} AND n.feature > 0) n
        LEFT JOIN LATERAL (SELECT h.versioning_id, h.versioning_feature, {of_head} AS was FROM {history} h
                           WHERE h.versioning_feature = n.feature AND {alive} LIMIT 1) h ON true
    ), trust AS MATERIALIZED (
        SELECT count(DISTINCT n.feature) FILTER (WHERE n.gone IS NOT DISTINCT FROM n.was)
               = (SELECT count(*) FROM {notes}) AS given FROM named n
    ), net AS MATERIALIZED (
        SELECT v.identity, sum(v.sign) AS count, array_agg(n.feature) FILTER (WHERE n.feature > 0) AS meant
        FROM (SELECT * FROM {notes}) n, LATERAL (VALUES (n.gone, -1), (n.come, 1)) v (identity, sign)
        WHERE v.identity IS NOT NULL AND NOT (TABLE trust) GROUP BY 1 HAVING sum(v.sign) <> 0
    ), removed AS (
        SELECT * FROM (
            SELECT n.identity, n.count, h.versioning_id, h.versioning_feature, row_number() OVER (
                PARTITION BY n.identity ORDER BY (h.versioning_feature = ANY (n.meant)) IS NOT TRUE, h.versioning_id
            ) nth
            FROM {history} h JOIN net n ON n.identity = {of_head} AND n.count < 0
            WHERE {alive} AND EXISTS (SELECT FROM net n WHERE n.count < 0)) r
        WHERE r.nth <= -r.count
    ), added AS (
        SELECT n.identity, o.was, row_number() OVER (PARTITION BY o.was) AS nth,
               CASE row_number() OVER (PARTITION BY o.feature) WHEN 1 THEN o.feature END AS feature
        FROM net n CROSS JOIN generate_series(1, n.count) i (nth) LEFT JOIN LATERAL (
            SELECT * FROM {own}.versioning_origin({id}, n.identity, i.nth, false) WHERE moved OFFSET 0) o ON true
    ), paired AS MATERIALIZED (
        SELECT a.identity AS versioning_key, a.feature AS versioning_meant, r.versioning_id, r.versioning_feature
        FROM added a FULL JOIN removed r ON r.identity = a.was AND r.nth = a.nth
        UNION ALL SELECT n.come, n.feature, n.versioning_id, n.versioning_feature FROM named n
        WHERE (TABLE trust) AND n.gone IS DISTINCT FROM n.come
    ), changed AS (
        SELECT p.*, {from_key} FROM paired p WHERE p.versioning_key IS NOT NULL
    ), deleted AS (
        SELECT * FROM paired p WHERE p.versioning_key IS NULL
    )"""

# Follows a row back through the transaction's updates: to the identity that it began with, or to the feature that a
# commit added it as. `nth` tells equal rows apart. A key that its row has left belongs to a new feature.
_ORIGIN = """#variable_conflict use_variable
DECLARE entered record; before bigint := 9223372036854775807;
BEGIN
    was := identity;
    LOOP
        SELECT n.step, n.gone, n.feature INTO entered FROM {own}.versioning_notes n
        WHERE n.xact + 0 = txid_current() AND hashtext(n.come) = hashtext(was)
          AND coalesce(n.gone <> n.come OR n.feature IS NOT NULL, false)
          AND n.table_id + 0 = table_id AND n.come = was AND n.step < before
        ORDER BY n.step DESC OFFSET nth - 1 LIMIT 1;
        IF keyed AND EXISTS (
            SELECT FROM {own}.versioning_notes n
            WHERE n.xact + 0 = txid_current() AND hashtext(n.gone) = hashtext(was) AND n.gone IS DISTINCT FROM n.come
              AND n.table_id + 0 = table_id AND n.gone = was AND n.come IS NOT NULL
              AND n.step > coalesce(entered.step, 0) AND n.step < before
        ) THEN
            was := NULL;
            RETURN;
        END IF;
        EXIT WHEN entered.step IS NULL;
        was := entered.gone; before := entered.step; nth := 1;
        IF was IS NULL THEN feature := entered.feature; RETURN; END IF;
    END LOOP;
END
"""


def function_name(table_id: int) -> str:
    return f"versioning_{table_id}_compare"


def function(catalog: Catalog, table: Table) -> Function:
    """It returns how many features were inserted, updated and deleted; NULL for none."""
    trunk = Membership(catalog.trunk)
    notes = sql(
        "{own}.versioning_notes n WHERE n.xact = txid_current() AND n.table_id = {id}", own=catalog.home, id=table.id
    )
    parts = {
        "own": catalog.home,
        "id": table.id,
        "notes": notes,
        "live": identities.live_rows(catalog, table),
        "history": qualified(table),
        "alive": Membership(catalog.trunk, "h").alive,
        "of_live": identities.of(table, "l"),
        "of_head": identities.of(table, "h"),
        **{role: getattr(trunk, role) for role in ("begin", "end", "parent", "child")},
    }
    body = sql(
        _COMPARE,
        add_versions=_add_versions(table, parts),
        forget=sql("" if table.key else "DELETE FROM {notes};", notes=notes),
        keyed=bool(table.key),
        ids=catalog.id_sequence,
        trunk=catalog.trunk.id,
        **parts,
    )
    # The other settings are those of its caller, `versioning_record`.
    settings = (*identities.settings(table), *(() if table.key else ("enable_nestloop=off",)))
    return Function(function_name(table.id), catalog.session.text(body), False, "rev integer", "integer[]", settings)


def origin_function(catalog: Catalog) -> Function:
    parameters = "table_id integer, identity text, nth bigint, keyed boolean, OUT was text, OUT feature bigint"
    body = catalog.session.text(sql(_ORIGIN, own=catalog.home))
    return Function("versioning_origin", body, False, parameters, "record STABLE")


def _add_versions(table: Table, parts: dict[str, object]) -> Sql:
    columns = identities.written(table)
    adding = partial(
        sql, _ADD_VERSIONS, history_name=name(table.name), columns=listed(columns), values=listed(columns, "c"), **parts
    )
    meant = sql(_MEANT, **parts)
    if not table.key:
        return adding(changes=_by_values(table, parts), meant=meant)
    # Equal keys can be spelled differently, as under citext.
    loose = not all(column.compares_exactly for column in table.key)
    by_key = partial(
        sql,
        in_live=listed(columns, "l"),
        in_head=listed(columns, "h"),
        live_has_key=identities.has_key(table, "l", sql("k.identity")),
        head_kept_key=identities.has_key(table, "h", sql("k.identity")),
        head_had_key=identities.has_key(table, "h", sql("k.was")),
        head_has_key=identities.has_key(table, "h", sql("n.versioning_key")),
        loose=loose,
        **parts,
    )
    return sql(
        "IF stayed AND NOT {loose} THEN {same_keys} ELSE {any_keys} END IF;",
        loose=loose,
        same_keys=adding(changes=by_key(_SAME_KEYS), meant=None),
        any_keys=adding(changes=by_key(_BY_KEY), meant=meant),
    )


def _by_values(table: Table, parts: dict[str, object]) -> Sql:
    values = zip(identities.parsed(table, sql("p.versioning_key")), identities.columns(table))
    return sql(_BY_VALUES, from_key=joined(sql("{v} AS {c}", v=v, c=name(c.name)) for v, c in values), **parts)
