"""Triggers on plain tables, in place of their foreign keys with versioned ones.

Their function reads every branch with its owner's rights, as a foreign key would. Anyone may come to attach it to a
table of their own, so it runs no text that it is given, and takes a row's values as text only: comparing them as they
are could call a cast that the table's owner wrote.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any

from ..model.layout import Column, Layout, Link
from ..model.names import fitted
from .catalog import Catalog
from .guards import LINK_GUARD
from .sql import Sql, all_of, joined, name, sql, verbatim
from .triggers import Function, Trigger, create

# Its one argument is a link's number. A table that was renamed passes if its owner may read what it links with.
_LINK = """
DECLARE link text; versioned text; plain name[]; linking boolean; test text; key text[]; head text; hit boolean;
BEGIN
    {cases}
    IF NOT EXISTS (SELECT FROM pg_class c JOIN pg_namespace n ON n.oid = relnamespace
                   WHERE c.oid = coalesce(pg_partition_root(TG_RELID), TG_RELID) AND CASE
                       WHEN link IS NULL THEN false WHEN ARRAY[nspname, relname] = plain THEN true
                       ELSE has_table_privilege(relowner, format('%I.%I', {schema}, versioned), 'SELECT') END) THEN
        RAISE '% has no recorded link with %. If it was renamed, record that with Geostrata.', TG_TABLE_NAME, {schema}
            USING ERRCODE = 'insufficient_privilege';
    END IF;
    IF current_setting('transaction_isolation') IN ('repeatable read', 'serializable') THEN
        RAISE 'The link % can be checked only in a READ COMMITTED transaction', link
            USING ERRCODE = 'feature_not_supported', DETAIL = 'Any other would not see the newest revisions.';
    END IF;
    PERFORM pg_advisory_xact_lock_shared({lock});
    FOR head IN SELECT head_schema FROM {branches} WHERE NOT deleted AND (origin IS NULL OR NOT linking) LOOP
        EXECUTE format('SELECT EXISTS (SELECT FROM %I.%I v WHERE %s)', head, versioned, test) INTO hit USING key;
        IF hit <> linking THEN
            RAISE 'This % on % breaks the link % with %.%', lower(TG_OP), TG_TABLE_NAME, link, head, versioned
                USING ERRCODE = 'foreign_key_violation';
        END IF;
    END LOOP;
    RETURN NULL;
END
"""

_CASE = """IF TG_ARGV[0] = {number} THEN
        link := {link}; versioned := {versioned}; plain := ARRAY[{plain}]; linking := {linking};
        IF TG_LEVEL = 'ROW' THEN test := {equal}; key := ARRAY[{key}]; ELSE test := {filled}; END IF;
    END IF;"""

_HOME_OF_EQUALITY = """
    SELECT coalesce(min(quote_ident(nspname)), 'pg_catalog')
    FROM pg_type t JOIN pg_namespace n ON n.oid = typnamespace
    JOIN pg_operator ON (oprname, oprleft, oprright, oprnamespace) = ('=', t.oid, t.oid, typnamespace)
    WHERE format_type(t.oid, -1) = {type}
"""


def install(catalog: Catalog, relations: Mapping[int, Any]) -> None:
    """Guard the links of those plain tables, by id, on which this role may make triggers."""
    reachable = {(found.schema, found.name) for found in relations.values() if found.may_add_triggers}
    # Dropping the function takes its triggers along, also from tables that someone else owns.
    catalog.session.run(sql("DROP FUNCTION IF EXISTS {function} CASCADE", function=catalog.own(LINK_GUARD)))
    create(catalog, [function(catalog)], (trigger for trigger in triggers(catalog) if trigger.place[:2] in reachable))


def function(catalog: Catalog) -> Function:
    with catalog.session.searching("pg_catalog", only=True):
        cases = [_case(catalog, number, link) for number, link in _outer_links(catalog.layout)]
    parts = {"schema": catalog.schema, "lock": catalog.lock_key, "branches": catalog.own("versioning_branches")}
    return Function(LINK_GUARD, catalog.session.text(sql(_LINK, cases=joined(cases, "\n"), **parts)), as_owner=True)


def triggers(catalog: Catalog) -> Iterator[Trigger]:
    for number, link in _outer_links(catalog.layout):
        table, target = catalog.layout.ends(link)
        (versioned, plain), linking = (target, table) if target.versioned else (table, target), target.versioned
        own = [name(column.name) for column in plain.these(link.columns if linking else link.target_columns)]
        filled = all_of(sql("NEW.{c} IS NOT NULL", c=column) for column in own)
        moved = sql("NOT {same}", same=all_of(sql("OLD.{c} IS NOT DISTINCT FROM NEW.{c}", c=c) for c in own))
        events: dict[str, Sql | None] = (
            {"INSERT": filled, "UPDATE": all_of([filled, moved])}
            if linking
            else {"DELETE": None, "UPDATE": moved, "TRUNCATE": None}
        )
        stem = f"{LINK_GUARD}_{'from' if linking else 'to'}_{catalog.schema}_{versioned.id}_{link.name}"
        for event, when in events.items():
            place = plain.schema, plain.name, fitted(stem, f"_{event.lower()}")
            yield Trigger(*place, LINK_GUARD, (event,), (number,), each_row=event != "TRUNCATE", when=when)


def _outer_links(layout: Layout) -> Iterator[tuple[str, Link]]:
    outer = (link for link in layout.links if not all(end.versioned for end in layout.ends(link)))
    return ((str(number), link) for number, link in enumerate(outer, 1))


def _case(catalog: Catalog, number: str, link: Link) -> Sql:
    table, target = catalog.layout.ends(link)
    (versioned, plain), linking = (target, table) if target.versioned else (table, target), target.versioned
    key, equal, filled = [], [], []
    for place, (mine, theirs) in enumerate(catalog.layout.pairs(link), 1):
        given, held = (mine, theirs) if linking else (theirs, mine)
        value = sql(("NEW" if linking else "OLD") + ".{column}", column=name(given.name))
        key.append(sql("CASE num_nulls({value}) WHEN 0 THEN format('%s', {value}) END", value=value))
        # The function searches pg_catalog alone, so an extension's equality is named with its schema.
        equal.append(
            sql(
                "v.{held} OPERATOR({home}.=) $1[{place}]::{type} {collation}",
                held=name(held.name),
                home=verbatim(catalog.session.value(sql(_HOME_OF_EQUALITY, type=theirs.base_type))),
                place=place,
                type=verbatim(given.base_type),
                collation=_collation(mine, theirs),
            )
        )
        filled.append(sql("v.{held} IS NOT NULL", held=name(held.name)))
    return sql(
        _CASE,
        number=number,
        link=link.name,
        versioned=versioned.name,
        plain=joined([plain.schema, plain.name]),
        linking=linking,
        equal=catalog.session.text(all_of(equal)),
        key=joined(key),
        filled=catalog.session.text(all_of(filled)),
    )


def _collation(column: Column, target: Column) -> Sql:
    """A foreign key goes by its target's, which a value loses on its way through text."""
    chosen = target.collation or column.collation
    return sql("COLLATE {collation}", collation=verbatim(chosen)) if chosen else sql("")
