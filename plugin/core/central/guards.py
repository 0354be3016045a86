"""The catalog's tables, and the triggers by which the server itself protects history."""

from __future__ import annotations

from collections.abc import Collection

from ..model.layout import Layout, Link, Table
from ..model.names import fitted
from .catalog import FORMAT, Catalog
from .naming import CATALOG_TABLES, deciding_collation, qualified
from .sql import Sql, all_of, name, sql, verbatim

GUARD = "versioning_guard"
LINK_GUARD = "versioning_link"

_CATALOG = """
    CREATE TABLE {header} (format integer NOT NULL, id uuid NOT NULL, archived_before integer);
    ALTER TABLE {header} REPLICA IDENTITY FULL;
    INSERT INTO {header} VALUES ({format}, gen_random_uuid());
    CREATE TABLE {layouts} (rev integer PRIMARY KEY, layout json NOT NULL);
    CREATE TABLE {branches} (
        id integer PRIMARY KEY, name text NOT NULL, prefix text NOT NULL, head_schema text NOT NULL,
        start integer NOT NULL, origin integer,
        locked boolean NOT NULL DEFAULT false, deleted boolean NOT NULL DEFAULT false,
        strayed boolean NOT NULL DEFAULT false
    );
    CREATE TABLE {revisions} (
        rev integer PRIMARY KEY, commit_msg text, branch text NOT NULL, date timestamptz NOT NULL, author text,
        kind text NOT NULL, branch_id integer NOT NULL REFERENCES {branches}, parent integer, merged integer,
        ticket uuid NOT NULL UNIQUE DEFAULT gen_random_uuid(), role text, xact bigint,
        changes jsonb NOT NULL DEFAULT '{{}}'
    );
    CREATE INDEX versioning_revisions_branch ON {revisions} (branch_id, rev);
    CREATE TABLE {releases} (
        name text PRIMARY KEY, rev integer NOT NULL REFERENCES {revisions}, note text NOT NULL,
        author text NOT NULL, date timestamptz NOT NULL DEFAULT now()
    );
    CREATE TABLE {touched} (
        table_id integer NOT NULL, branch_id integer NOT NULL, rev integer NOT NULL, features bigint[] NOT NULL
    );
    CREATE INDEX versioning_touched_revisions ON {touched} (table_id, branch_id, rev);
    CREATE SEQUENCE {ids};
    GRANT USAGE ON SEQUENCE {ids} TO PUBLIC
"""

_MAINTAINING = """
    current_setting('geostrata.maintenance', true) = 'on'
    AND pg_has_role((SELECT relowner FROM pg_class WHERE oid = TG_RELID), 'USAGE')
"""

# A revision is open from its insertion to the end of that transaction. The date tells it from a restored
# revision whose transaction number has come round again.
_OPEN_REVISION = """
    SELECT r.rev, r.branch_id, r.changes, b.prefix INTO open
    FROM (SELECT * FROM {revisions} ORDER BY rev DESC LIMIT 1) r JOIN {branches} b ON b.id = r.branch_id
    WHERE r.xact = txid_current() AND r.date >= transaction_timestamp()
"""

_GUARD = """
DECLARE open record;
BEGIN
    IF {maintaining} THEN RETURN NULL; END IF;
    IF TG_ARGV[0] = 'versions' AND TG_OP IN ('INSERT', 'UPDATE') AND pg_trigger_depth() = 1 THEN
        {open_revision};
        IF FOUND THEN RETURN NULL; END IF;
    END IF;
    RAISE '%.% is versioned and cannot be edited directly. '
          'Check out a working copy with Geostrata, edit that, and commit.',
        TG_TABLE_SCHEMA, TG_TABLE_NAME USING ERRCODE = 'object_not_in_prerequisite_state';
END
"""

# An open revision may add versions that begin with it, and end versions of its own branch. Nothing else.
# The features that it touches are noted here, so that no client can leave one out.
_AUDIT = """
DECLARE open record; wrong boolean; others text[];
BEGIN
    IF {maintaining} THEN RETURN NULL; END IF;
    {open_revision};
    IF TG_OP = 'INSERT' THEN
        SELECT array_agg(quote_ident(prefix || suffix)) INTO others
        FROM {branches}, unnest(ARRAY['_rev_begin', '_rev_end', '_parent', '_child']) suffix
        WHERE prefix <> '' AND (prefix <> open.prefix OR suffix IN ('_rev_end', '_child'));
        EXECUTE format('SELECT bool_or(%I IS DISTINCT FROM $1 OR (%s) IS NOT TRUE) FROM new_rows',
                       open.prefix || '_rev_begin', 'ROW(' || array_to_string(others, ', ') || ') IS NULL')
        INTO wrong USING open.rev;
    ELSE
        SELECT array_agg(quote_ident(attname)) INTO others FROM pg_attribute
        WHERE attrelid = TG_RELID AND attnum > 0 AND NOT attisdropped AND attgenerated = ''
          AND attname NOT IN (open.prefix || '_rev_end', open.prefix || '_child');
        EXECUTE format('SELECT bool_or((o.%1$I < $1 AND o.%2$I IS NULL AND n.%2$I = $1 - 1
                                        AND record_image_eq(ROW(o.%3$s), ROW(n.%4$s))) IS NOT TRUE)
                        FROM old_rows o LEFT JOIN new_rows n USING (versioning_id)',
                       open.prefix || '_rev_begin', open.prefix || '_rev_end',
                       array_to_string(others, ', o.'), array_to_string(others, ', n.'))
        INTO wrong USING open.rev;
        IF TG_ARGV[1]::boolean AND wrong IS NOT NULL THEN
            RAISE '% is strict: its committed features are read-only', TG_TABLE_NAME
                USING ERRCODE = 'insufficient_privilege';
        END IF;
    END IF;
    IF wrong OR NOT open.changes ? TG_ARGV[0] THEN
        RAISE 'a revision can change only the head of its own branch, in the tables that it names'
            USING ERRCODE = 'insufficient_privilege';
    END IF;
    INSERT INTO {touched} SELECT TG_ARGV[0]::integer, open.branch_id, open.rev, array_agg(versioning_feature)
    FROM new_rows HAVING count(*) > 0;
    RETURN NULL;
END
"""

_ADMIT = """
DECLARE b record;
BEGIN
    PERFORM pg_advisory_xact_lock({lock});
    SELECT * INTO STRICT b FROM {branches} WHERE id = NEW.branch_id;
    IF ({maintaining}) IS NOT TRUE THEN
        IF b.locked OR b.deleted THEN
            RAISE 'branch % is locked', b.name USING ERRCODE = 'insufficient_privilege';
        END IF;
        IF NOT EXISTS (SELECT FROM pg_class c JOIN pg_attribute a ON attrelid = c.oid
                       WHERE relnamespace = (SELECT relnamespace FROM pg_class WHERE oid = TG_RELID)
                         AND attname = (b.prefix || '_rev_end')::name
                         AND relkind IN ('r', 'p') AND has_column_privilege(c.oid, attnum, 'UPDATE')) THEN
            RAISE '% has no write permission on branch %', current_user, b.name
                USING ERRCODE = 'insufficient_privilege';
        END IF;
    END IF;
    NEW.rev := (SELECT coalesce(max(rev), 0) + 1 FROM {revisions});
    NEW.parent := coalesce((SELECT max(rev) FROM {revisions} WHERE branch_id = b.id), b.origin);
    IF NEW.merged >= NEW.rev THEN RAISE 'a revision cannot merge a later one'; END IF;
    NEW.branch := b.name;
    NEW.date := clock_timestamp();
    NEW.role := current_user;
    NEW.author := coalesce(NEW.author, current_user);
    NEW.xact := txid_current();
    RETURN NEW;
END
"""

# Arguments: the link's name, the versioned table, and a condition on its row `v` and the plain row $1.
_LINK = """
DECLARE head text; hit boolean; linking boolean := TG_NAME LIKE 'versioning_link_from%';
BEGIN
    IF current_setting('transaction_isolation') IN ('repeatable read', 'serializable') THEN
        RAISE 'The link % can be checked only in a READ COMMITTED transaction', TG_ARGV[0]
            USING ERRCODE = 'feature_not_supported', DETAIL = 'Any other would not see the newest revisions.';
    END IF;
    PERFORM pg_advisory_xact_lock_shared({lock});
    FOR head IN SELECT head_schema FROM {branches} WHERE NOT deleted AND (origin IS NULL OR NOT linking) LOOP
        EXECUTE format('SELECT EXISTS (SELECT FROM %I.%I v WHERE %s)', head, TG_ARGV[1], TG_ARGV[2])
        INTO hit USING CASE WHEN linking THEN NEW ELSE OLD END;
        IF hit <> linking THEN
            RAISE 'This % on % breaks the link % with %.%', lower(TG_OP), TG_TABLE_NAME, TG_ARGV[0], head, TG_ARGV[1]
                USING ERRCODE = 'foreign_key_violation';
        END IF;
    END LOOP;
    RETURN NULL;
END
"""

# Writers add to these. A false entry in the second could only make readers look at a feature in vain.
APPENDED = ("revisions", "versioning_touched")
FUNCTIONS = (GUARD, "versioning_audit", "versioning_admit", LINK_GUARD)


def create_catalog(catalog: Catalog) -> None:
    own = catalog.own
    catalog.session.run(
        sql(
            _CATALOG,
            format=FORMAT,
            header=own("versioning_repository"),
            layouts=own("versioning_layouts"),
            branches=own("versioning_branches"),
            revisions=own("revisions"),
            releases=own("versioning_releases"),
            touched=own("versioning_touched"),
            ids=own("versioning_id_seq"),
        )
    )


def guard_catalog(catalog: Catalog) -> None:
    statements = [_function(catalog, function, body) for function, body in zip(FUNCTIONS, (_GUARD, _AUDIT, _ADMIT))]
    for table in CATALOG_TABLES:
        events = "UPDATE OR DELETE OR TRUNCATE" if table in APPENDED else "INSERT OR UPDATE OR DELETE OR TRUNCATE"
        statements.append(_guard(catalog, catalog.own(table), events, "catalog"))
    statements.append(
        sql(
            "CREATE TRIGGER versioning_admit BEFORE INSERT ON {revisions} FOR EACH ROW EXECUTE FUNCTION {admit}()",
            revisions=catalog.own("revisions"),
            admit=catalog.own("versioning_admit"),
        )
    )
    catalog.session.run(*statements)


def guard_table(catalog: Catalog, relation: Sql, table: Table | None) -> None:
    """Refuse edits of `table`, or of a partition of it, outside a revision. With no `table`, refuse all edits."""
    events = "INSERT OR UPDATE OR DELETE OR TRUNCATE"
    catalog.session.run(
        sql("DROP TRIGGER IF EXISTS versioning_guard ON {table}", table=relation),
        _guard(catalog, relation, events, "versions" if table else "sealed"),
    )
    if table:
        catalog.session.run(
            sql(
                """DROP TRIGGER IF EXISTS versioning_audit_insert ON {table};
                   DROP TRIGGER IF EXISTS versioning_audit_update ON {table};
                   CREATE TRIGGER versioning_audit_insert AFTER INSERT ON {table}
                       REFERENCING NEW TABLE AS new_rows EXECUTE FUNCTION {audit}({id}, {strict});
                   CREATE TRIGGER versioning_audit_update AFTER UPDATE ON {table}
                       REFERENCING OLD TABLE AS old_rows NEW TABLE
                       AS new_rows EXECUTE FUNCTION {audit}({id}, {strict})""",
                table=relation,
                audit=catalog.own("versioning_audit"),
                id=table.id,
                strict=str(table.strict),
            )
        )


def guard_links(catalog: Catalog, layout: Layout, reachable: Collection[int]) -> None:
    """Put triggers on the `reachable` plain tables in place of their foreign keys with versioned ones."""
    function = catalog.own(LINK_GUARD)
    statements = [
        # Dropping the function takes its triggers along, also from tables that someone else owns.
        sql("DROP FUNCTION IF EXISTS {function} CASCADE", function=function),
        _function(catalog, LINK_GUARD, _LINK),
        # It runs the condition that it is given with its owner's rights, so only the owner may attach it.
        sql("ALTER FUNCTION {f} SECURITY DEFINER; REVOKE ALL ON FUNCTION {f} FROM PUBLIC", f=function),
    ]
    for link in layout.links:
        table, target = layout.ends(link)
        if not table.versioned and table.id in reachable:
            statements += _from_outside(catalog, layout, link)
        elif not target.versioned and target.id in reachable:
            statements += _to_outside(catalog, layout, link)
    catalog.session.run(*statements)


def _from_outside(catalog: Catalog, layout: Layout, link: Link) -> list[Sql]:
    pairs = [(name(mine.name), name(theirs.name)) for mine, theirs in layout.pairs(link)]
    found = _joins(catalog, layout, link, "($1)", "v")
    filled = all_of(sql("NEW.{mine} IS NOT NULL", mine=mine) for mine, _ in pairs)
    moved = _moved([mine for mine, _ in pairs])
    return [
        _link_trigger(catalog, layout, link, "from", "INSERT", filled, found),
        _link_trigger(catalog, layout, link, "from", "UPDATE", all_of([filled, moved]), found),
    ]


def _to_outside(catalog: Catalog, layout: Layout, link: Link) -> list[Sql]:
    pairs = [(name(mine.name), name(theirs.name)) for mine, theirs in layout.pairs(link)]
    used = _joins(catalog, layout, link, "v", "($1)")
    any_used = all_of(sql("v.{mine} IS NOT NULL", mine=mine) for mine, _ in pairs)
    return [
        _link_trigger(catalog, layout, link, "to", "DELETE", sql("true"), used),
        _link_trigger(catalog, layout, link, "to", "UPDATE", _moved([theirs for _, theirs in pairs]), used),
        _link_trigger(catalog, layout, link, "to", "TRUNCATE", sql("true"), any_used),
    ]


def _joins(catalog: Catalog, layout: Layout, link: Link, source: str, target: str) -> Sql:
    """The guard searches pg_catalog alone, so an extension's equality is named with its schema."""
    home = """SELECT coalesce(min(typnamespace::regnamespace::text), 'pg_catalog') FROM pg_type t JOIN pg_operator
              ON (oprname, oprleft, oprright, oprnamespace) = ('=', t.oid, t.oid, typnamespace)
              WHERE t.oid = {type}::regtype"""
    return all_of(
        sql(
            "{source}.{mine} OPERATOR({schema}.=) {target}.{theirs} {collation}",
            source=sql(source),
            mine=name(mine.name),
            schema=verbatim(catalog.session.value(sql(home, type=theirs.base_type))),
            target=sql(target),
            theirs=name(theirs.name),
            collation=deciding_collation(mine, theirs),
        )
        for mine, theirs in layout.pairs(link)
    )


def _moved(columns: list[Sql]) -> Sql:
    return sql("NOT {same}", same=all_of(sql("OLD.{c} IS NOT DISTINCT FROM NEW.{c}", c=c) for c in columns))


def _link_trigger(
    catalog: Catalog, layout: Layout, link: Link, direction: str, event: str, when: Sql, condition: Sql
) -> Sql:
    versioned, plain = sorted(layout.ends(link), key=lambda table: not table.versioned)
    stem = f"{LINK_GUARD}_{direction}_{catalog.schema}_{versioned.id}_{link.name}"
    return sql(
        """CREATE TRIGGER {trigger} AFTER {event} ON {plain} FOR EACH {unit} WHEN ({when})
           EXECUTE FUNCTION {function}({link}, {versioned}, {condition})""",
        trigger=name(fitted(stem, f"_{event.lower()}")),
        event=sql(event),
        plain=qualified(plain),
        unit=sql("STATEMENT" if event == "TRUNCATE" else "ROW"),
        when=when,
        function=catalog.own(LINK_GUARD),
        link=link.name,
        versioned=versioned.name,
        condition=catalog.session.text(condition),
    )


def _guard(catalog: Catalog, table: Sql, events: str, contents: str) -> Sql:
    return sql(
        "CREATE TRIGGER versioning_guard BEFORE {events} ON {table} EXECUTE FUNCTION {guard}({contents})",
        events=sql(events),
        table=table,
        guard=catalog.own(GUARD),
        contents=contents,
    )


def _function(catalog: Catalog, function: str, template: str) -> Sql:
    tables = {"revisions": catalog.own("revisions"), "branches": catalog.own("versioning_branches")}
    body = sql(
        template,
        maintaining=sql(_MAINTAINING),
        open_revision=sql(_OPEN_REVISION, **tables),
        lock=catalog.lock_key,
        touched=catalog.own("versioning_touched"),
        **tables,
    )
    return sql(
        """CREATE FUNCTION {function}() RETURNS trigger LANGUAGE plpgsql
           SET search_path = pg_catalog, pg_temp AS {body}""",
        function=catalog.own(function),
        body=catalog.session.text(body),
    )
