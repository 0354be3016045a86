"""The tables in which a repository keeps its own records."""

from __future__ import annotations

from ..server.sql import sql
from .catalog import FORMAT, Catalog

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
        changes jsonb NOT NULL DEFAULT '{{}}', ids_after bigint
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
    CREATE SEQUENCE {ids}
"""


def create(catalog: Catalog) -> None:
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
