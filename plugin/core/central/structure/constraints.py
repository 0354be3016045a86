"""Taking keys, unique rules and foreign keys off tables that hold every version, and putting them back."""

from __future__ import annotations

from dataclasses import replace

from ...model.layout import Layout, Link, Rule, RuleKind, Table
from ...model.names import fitted
from ..catalog.naming import listed, qualified, rule_holder
from ..server import introspection
from ..server.session import Session
from ..server.sql import Sql, joined, name, sql, verbatim
from ..survey import describe


def lift_link(layout: Layout, link: Link) -> Sql:
    table = qualified(layout.by_id[link.table])
    return sql("ALTER TABLE {table} DROP CONSTRAINT {link}", table=table, link=name(link.name))


def lift_rule(table: Table, rule: Rule) -> Sql:
    if rule.kind is RuleKind.UNIQUE_INDEX:
        return drop_index(table, rule)
    # A child loses an inherited check together with its parent.
    return sql("ALTER TABLE {t} DROP CONSTRAINT IF EXISTS {rule}", t=rule_holder(table, rule), rule=name(rule.name))


def index_rule(table: Table, rule: Rule) -> list[Sql]:
    """The rule's index under its old name, no longer unique. It keeps lookups and the rule's checks fast."""
    if rule.index is None:
        return []
    statement = sql(
        "CREATE INDEX {index} ON {table} {how}",
        index=name(rule.name),
        table=rule_holder(table, rule),
        how=verbatim(rule.index),
    )
    # Without its unique index, a published table would refuse updates.
    reset = [sql("ALTER TABLE {t} REPLICA IDENTITY DEFAULT", t=rule_holder(table, rule))] * (
        describe.REPLICA_IDENTITY in rule.uses
    )
    return [statement, *reset, *_commented(sql("INDEX {index}", index=_index(table, rule)), rule.comment)]


def drop_index(table: Table, rule: Rule) -> Sql:
    return sql("DROP INDEX IF EXISTS {index}", index=_index(table, rule))


def index_link(session: Session, table: Table, link: Link) -> None:
    """Index the linking columns unless that is done, so that deleting a target never scans the table."""
    columns = table.these(link.columns)
    indexed = sql(
        """SELECT EXISTS (SELECT FROM pg_index JOIN pg_attribute ON (attrelid, attnum) = (indrelid, indkey[0])
                          WHERE indrelid = {table}::regclass AND indpred IS NULL AND attname = {first})""",
        table=session.text(qualified(table)),
        first=columns[0].name,
    )
    if not session.value(indexed):
        index = name(link_index(link))
        session.run(sql("CREATE INDEX {i} ON {t} ({columns})", i=index, t=qualified(table), columns=listed(columns)))


def link_index(link: Link) -> str:
    return fitted(f"versioning_{link.table}_{link.name}", "_link")


def restore_rule(table: Table, rule: Rule) -> list[Sql]:
    on = rule_holder(table, rule)
    if rule.kind is RuleKind.UNIQUE_INDEX:
        what = sql("INDEX {index}", index=_index(table, rule))
    else:
        what = sql("CONSTRAINT {rule} ON {table}", rule=name(rule.name), table=on)
    dropped = [drop_index(table, rule)] if rule.index else []
    uses = [sql("ALTER TABLE {t} {use} {index}", t=on, use=verbatim(use), index=name(rule.name)) for use in rule.uses]
    return [*dropped, _added(rule, on), *uses, *_commented(what, rule.comment)]


def restore_link(layout: Layout, link: Link) -> list[Sql]:
    table, target = layout.ends(link)
    options = [
        sql("MATCH FULL" if link.match_full else ""),
        sql("ON UPDATE {a} ON DELETE {b}", a=verbatim(link.on_update.value), b=verbatim(link.on_delete.value)),
        sql("({columns})", columns=listed(table.these(link.cleared))) if link.cleared else sql(""),
        sql("DEFERRABLE" if link.deferrable else ""),
        sql("INITIALLY DEFERRED" if link.deferred else ""),
        sql("" if link.validated else "NOT VALID"),
    ]
    statement = sql(
        "ALTER TABLE {table} ADD CONSTRAINT {link} FOREIGN KEY ({columns}) REFERENCES {target} ({keys}) {options}",
        table=qualified(table),
        link=name(link.name),
        columns=listed(table.these(link.columns)),
        target=qualified(target),
        keys=listed(target.these(link.target_columns)),
        options=joined(options, " "),
    )
    what = sql("CONSTRAINT {link} ON {table}", link=name(link.name), table=qualified(table))
    return [statement, *_commented(what, link.comment)]


def reworded(session: Session, rule: Rule, old: Table, new: Table) -> Rule | None:
    """A lifted rule after its table's columns were renamed or dropped; None if it went with a column.

    PostgreSQL does the rewording itself, on an empty table.
    """
    scratch = name("pg_temp", "versioning_scratch")
    columns = joined(sql("{name} {type}", name=name(c.name), type=verbatim(c.type)) for c in old.columns)
    gone = [column for column in old.columns if column.id not in new.by_id]
    session.run(
        sql("CREATE TEMP TABLE {scratch} ({columns})", scratch=scratch, columns=columns),
        _added(rule, scratch),
        *(sql("ALTER TABLE {scratch} DROP {column}", scratch=scratch, column=name(c.name)) for c in gone),
        *renamings(scratch, [(c.name, new.by_id[c.id].name) for c in old.columns if c.id in new.by_id]),
    )
    oid = session.value(sql("SELECT 'pg_temp.versioning_scratch'::regclass::oid::bigint"))
    details = introspection.details(session, [oid])
    session.run(sql("DROP TABLE {scratch}", scratch=scratch))
    rules = [describe.index_rule(found, new.columns) for found in details.index_rules[oid]]
    rules += [describe.check_rule(found, new.columns) for found in details.checks[oid]]
    return replace(rules[0], partition=rule.partition, uses=rule.uses, comment=rule.comment) if rules else None


def renamings(relation: Sql, names: list[tuple[str, str]]) -> list[Sql]:
    return [
        sql("ALTER TABLE {r} RENAME {a} TO {b}", r=relation, a=name(a), b=name(b)) for a, b in _by_spare_names(names)
    ]


def moves(schema: str, names: list[tuple[str, str]]) -> list[Sql]:
    """Renames tables or views."""
    return [sql("ALTER TABLE {a} RENAME TO {b}", a=name(schema, a), b=name(b)) for a, b in _by_spare_names(names)]


def _by_spare_names(names: list[tuple[str, str]]) -> list[tuple[str, str]]:
    """The steps of some renames, in which two things can swap their names."""
    steps = [(old, f"versioning_spare_{n}", new) for n, (old, new) in enumerate(names) if old != new]
    return [(old, spare) for old, spare, _ in steps] + [(spare, new) for _, spare, new in steps]


def _index(table: Table, rule: Rule) -> Sql:
    return name(rule.partition[0] if rule.partition else table.schema, rule.name)


def _added(rule: Rule, table: Sql) -> Sql:
    if rule.definition is None:
        template, how = "CREATE UNIQUE INDEX {rule} ON {table} {how}", rule.index or ""
    else:
        template, how = "ALTER TABLE {table} ADD CONSTRAINT {rule} {how}", rule.definition
    return sql(template, rule=name(rule.name), table=table, how=verbatim(how))


def _commented(what: Sql, comment: str | None) -> list[Sql]:
    return [sql("COMMENT ON {what} IS {comment}", what=what, comment=comment)] if comment else []
