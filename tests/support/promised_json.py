"""The JSON fields and exit statuses of the commands, found by running them.

The lists of releases name these steps and their data, so a new step goes at the end and none is changed.
"""

import json

from click.testing import CliRunner

from geostrata.plugin.cli.main import main
from support.editors import Editor

TABLES = """
    CREATE SCHEMA s;
    SET search_path = s, public;
    -- Only the server can test this rule, so a working copy takes an edit that breaks it.
    CREATE FUNCTION fits(size int) RETURNS boolean IMMUTABLE LANGUAGE plpgsql AS 'BEGIN RETURN size > 0; END';
    CREATE TABLE owners (id serial PRIMARY KEY, kind text);
    CREATE TABLE firms (id int PRIMARY KEY REFERENCES owners);
    CREATE TABLE plans (id int, version int DEFAULT 1, owner int REFERENCES owners, PRIMARY KEY (id, version));
    CREATE TABLE pipes (id serial PRIMARY KEY, size int CHECK (fits(size)), geom geometry(LineString, 2154));
    CREATE TABLE joints (id serial PRIMARY KEY, pipe int REFERENCES pipes ON DELETE CASCADE);
    INSERT INTO owners (kind) VALUES ('firms');
    INSERT INTO firms VALUES (1);
    INSERT INTO plans VALUES (1, 1, 1);
    INSERT INTO pipes (size, geom) VALUES (100, 'SRID=2154;LINESTRING(0 0, 1 0, 2 0, 3 0, 4 0)'), (80, NULL);
    INSERT INTO joints (pipe) VALUES (2);
"""
KINDS = {dict: "object", list: "list", str: "text", bool: "boolean", int: "integer", float: "number"}


def json_names(db):
    """`db` is an empty database."""
    tour = _Tour(db)
    db.run(TABLES)
    for steps in (_set_up, _edit, _merge, _read):
        steps(tour)
    return tour.names


class _Tour:
    def __init__(self, db):
        self.db, self.names = db, {}

    def run(self, line):
        result = self._invoke(line)
        assert result.exit_code == 0, result.output

    def note(self, line, case=None):
        name = line.split()[0] + (f" ({case})" if case else "")
        result = self._invoke(f"{line} --json")
        assert name not in self.names, f"{name} needs a case of its own."
        self.names[name] = [f"exit status {result.exit_code}"]
        # Before 8.2, click's runner puts the messages for people in the same stream.
        if result.stdout.startswith(("[", "{")):
            self._add(name, "", json.JSONDecoder().raw_decode(result.stdout)[0])

    def edit(self, file, *statements):
        Editor(self._meant(file)).edit(*statements)

    def _invoke(self, line):
        return CliRunner().invoke(main, [self._meant(word) for word in line.split()], catch_exceptions=False)

    def _meant(self, word):
        if word.endswith(".sqlite"):
            return str(self.db.folder / word)
        return self.db.dsn if word == "DB" else word

    def _add(self, step, path, value):
        kinds = self.names.setdefault(f"{step} {path}".rstrip(), [])
        if (kind := KINDS.get(type(value), "null")) not in kinds:
            kinds.append(kind)
        if isinstance(value, dict):
            for key, item in value.items():
                self._add(step, f"{path}.{key}", item)
        elif isinstance(value, list):
            for item in value:
                self._add(step, f"{path}[]", item)


def _set_up(tour):
    tour.note("historize DB s --dry-run", "dry run")
    tour.note("historize DB s")
    tour.note("configure DB s plans --version version --show owner.kind --link owner share")
    tour.note("configure DB s firms", "subtype")
    tour.run("configure DB s owners --discriminator kind")
    tour.note("configure DB s owners", "parent")
    tour.note("grant DB s")
    tour.note("branch DB s study")
    tour.note("tag DB s audit -m Audited")


def _edit(tour):
    for name in ("office", "field"):
        tour.run(f"checkout DB s {name}.sqlite")
    tour.note("commit office.sqlite -m Nothing", "nothing to do")
    tour.note("select office.sqlite pipes size=100")
    tour.edit("office.sqlite", "UPDATE pipes_view SET size = 0 WHERE id = 1")
    tour.note("check office.sqlite", "broken rule")
    reshape = "UPDATE pipes_view SET size = {}, geom = GeomFromText('LINESTRING({})', 2154) WHERE id = 1"
    tour.edit("office.sqlite", reshape.format(160, "0 1, 1 0, 2 0, 3 0, 4 0"))
    tour.edit("field.sqlite", reshape.format(125, "0 0, 1 0, 2 0, 3 0, 4 1"))
    tour.note("status office.sqlite")
    tour.note("changes office.sqlite")
    tour.note("commit office.sqlite -m Widen")
    tour.note("commit field.sqlite -m Widen", "behind")
    tour.note("update field.sqlite", "conflict")
    tour.note("conflicts field.sqlite")
    tour.note("release field.sqlite plans 1,1")

    tour.run("checkout DB s part.sqlite --table pipes")
    tour.edit("part.sqlite", "DELETE FROM pipes_view WHERE id = 2")
    tour.note("check part.sqlite", "cascade")
    tour.note("commit part.sqlite -m Remove", "cascade")
    tour.note("update office.sqlite")
    tour.note("switch office.sqlite study")


def _merge(tour):
    tour.run("merge DB s study")
    tour.note("merge DB s study", "nothing to do")
    tour.edit(
        "office.sqlite", "UPDATE pipes_view SET size = 200 WHERE id = 1", "INSERT INTO joints_view (pipe) VALUES (2)"
    )
    tour.run("commit office.sqlite -m Study")
    tour.note("merge DB s study --dry-run", "dry run")
    tour.note("merge DB s study --file merge.sqlite", "conflict")
    tour.note("status merge.sqlite", "merging")
    tour.edit("office.sqlite", "DELETE FROM joints_view WHERE id > 1")
    tour.run("commit office.sqlite -m Withdraw")
    tour.note("merge DB s study --take theirs")
    tour.note("revert DB s trunk --dry-run", "dry run")
    tour.note("revert DB s trunk")
    tour.note("restore DB s audit --feature pipes 1 --dry-run", "dry run")
    tour.note("restore DB s audit --feature pipes 1")


def _read(tour):
    tour.note("log DB s")
    tour.note("diff DB s audit study")
    tour.note("history DB s pipes 2")
    tour.note("verify DB s")
