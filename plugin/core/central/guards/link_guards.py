"""Triggers on plain tables, in place of their foreign keys with versioned ones.

Their function reads every branch with its owner's rights, as a foreign key would. Anyone may come to attach it to a
table of their own, so it runs no text that it is given, and takes a row's values as text only: comparing them as they
are could call a cast that the table's owner wrote.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any

from ...model.layout import Column, Layout, Link, Table
from ...model.names import fitted
from ..catalog.catalog import Catalog
from ..server.sql import Sql, all_of, joined, name, sql, verbatim
from .definitions import Function, Trigger, create, in_place, removal
from .history_guards import LINK_GUARD

# A trigger's name tells its link. Any other table than the recorded one, such as that one under a new name, passes if
# its owner may read what it links with.
_LINK = """
DECLARE here name[]; owner oid; link text; versioned text; plain name[]; linking boolean; test text; key text[];
        head text; hit boolean;
BEGIN
    SELECT ARRAY[nspname, relname], relowner INTO here, owner FROM pg_class c
    JOIN pg_namespace n ON n.oid = relnamespace WHERE c.oid = coalesce(pg_partition_root(TG_RELID), TG_RELID);
    {cases}
    IF link IS NULL THEN RETURN NULL; END IF;
    IF here <> plain AND NOT has_table_privilege(owner, format('%I.%I', {schema}, versioned), 'SELECT') THEN
        RAISE '% has no recorded link with %. If it was renamed, give it its name again.', TG_TABLE_NAME, {schema}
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

# Two tables may name their links alike.
_CASE = """IF TG_NAME = ANY ({names}::name[]) AND (here = ARRAY[{plain}]::name[] OR {unrivalled}) THEN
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
    """Guard the links of those plain tables, by id, on which this role may make triggers. Others keep theirs."""
    found: dict[tuple[str, ...], Any] = {(one.schema, one.name): one for one in relations.values()}
    wanted = list(triggers(catalog))
    present = in_place(catalog, wanted, [])
    if all(found[place[:2]].may_add_triggers for place in present):
        # Dropping the function takes its triggers along, also from tables that someone else owns.
        catalog.session.run(sql("DROP FUNCTION IF EXISTS {function} CASCADE", function=catalog.own(LINK_GUARD)))
        kept = set()
    else:
        kept = {place for place in present if not found[place[:2]].owned}
        catalog.session.run(*(removal(*place) for place in present.keys() - kept))
    missing = (trigger for trigger in wanted if trigger.place not in kept)
    create(catalog, [function(catalog)], (trigger for trigger in missing if found[trigger.place[:2]].may_add_triggers))


def function(catalog: Catalog) -> Function:
    links = _outer_links(catalog.layout)
    with catalog.session.searching("pg_catalog", only=True):
        cases = [_case(catalog, link, links) for link in links]
    parts = {"schema": catalog.schema, "lock": catalog.lock_key, "branches": catalog.own("versioning_branches")}
    return Function(LINK_GUARD, catalog.session.text(sql(_LINK, cases=joined(cases, "\n"), **parts)), as_owner=True)


def triggers(catalog: Catalog) -> Iterator[Trigger]:
    return (trigger for link in _outer_links(catalog.layout) for trigger in _of_link(catalog, link))


def _of_link(catalog: Catalog, link: Link) -> Iterator[Trigger]:
    versioned, plain, linking = _ends(catalog.layout, link)
    own = [name(column.name) for column in plain.these(link.columns if linking else link.target_columns)]
    filled = all_of(sql("NEW.{c} IS NOT NULL", c=column) for column in own)
    moved = sql("NOT {same}", same=all_of(sql("OLD.{c} IS NOT DISTINCT FROM NEW.{c}", c=c) for c in own))
    events = (
        {"INSERT": filled, "UPDATE": all_of([filled, moved])}
        if linking
        else {"DELETE": sql("true"), "UPDATE": moved, "TRUNCATE": sql("true")}
    )
    stem = f"{LINK_GUARD}_{'from' if linking else 'to'}_{catalog.schema}_{versioned.id}_{link.name}"
    for event, when in events.items():
        place = plain.schema, plain.name, fitted(stem, f"_{event.lower()}")
        yield Trigger(*place, LINK_GUARD, (event,), each_row=event != "TRUNCATE", when=when)


def _outer_links(layout: Layout) -> list[Link]:
    return [link for link in layout.links if not all(end.versioned for end in layout.ends(link))]


def _ends(layout: Layout, link: Link) -> tuple[Table, Table, bool]:
    """The versioned table, the plain one, and whether it is the plain one that links."""
    table, target = layout.ends(link)
    return (target, table, True) if target.versioned else (table, target, False)


def _case(catalog: Catalog, link: Link, links: list[Link]) -> Sql:
    versioned, plain, linking = _ends(catalog.layout, link)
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
        names=[trigger.name for trigger in _of_link(catalog, link)],
        unrivalled=sum(other.name == link.name for other in links) == 1,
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
