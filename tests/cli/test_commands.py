import subprocess
import sys

import pytest
from click.testing import CliRunner

from geostrata.plugin.cli.main import main
from support.editors import Editor
from support.outside import Crew


def test_two_editors_work_through_a_conflict(db, run):
    db.load("water")
    assert "Would historize nodes, pipes, zones, pipe_zones" in run("historize DB water --dry-run")
    run("historize DB water")
    for name, diameter in (("a", 160), ("b", 125)):
        run(f"checkout DB water {name}.sqlite")
        Editor(f"{name}.sqlite").edit(f"UPDATE pipes_view SET diameter = {diameter} WHERE id = 1")

    assert "diameter: 100 -> 160" in run("changes a.sqlite")
    assert "Committed revision 2 on trunk" in run("commit a.sqlite -m Widen --author Office")
    assert "Nothing to commit" in run("commit a.sqlite -m Again")
    assert "behind" in run("commit b.sqlite -m Widen", status=3)
    said = run("update b.sqlite", status=3)
    assert "base 100, mine 125, theirs 160" in said
    assert "(last changed by Office, revision 2)" in said
    expected = {
        "branch": "trunk",
        "revision": 2,
        "behind": 0,
        "inserted": 0,
        "updated": 1,
        "deleted": 0,
        "conflicts": 1,
    }
    assert expected.items() <= run("status b.sqlite --json").items()
    assert run("conflicts b.sqlite --json")[0]["mine"]["geom"] == "LINESTRING (0 0, 10 0, 20 0, 30 0)"
    run("commit b.sqlite -m Widen", status=3)
    run("resolve b.sqlite --table pipes --key 1 --set diameter 140")
    run("resolve b.sqlite --undo")
    assert "1 conflict; 0 left" in run("resolve b.sqlite --take MINE --table pipes --key 1 --field diameter")
    run("check b.sqlite")
    assert run("commit b.sqlite -m Narrow --json")["rev"] == 3

    log = run("log DB water --json")
    assert [(entry["rev"], entry["branch"], entry["author"], entry["message"]) for entry in log[:2]] == [
        (3, "trunk", "postgres", "Narrow"),
        (2, "trunk", "Office", "Widen"),
    ]
    assert run("diff DB water 1 trunk --json")[0]["fields"] == {"diameter": {"old": 100, "new": 125}}
    assert "Revision 2 on trunk" in run("history DB water pipes 1")
    assert "sound" in run("verify DB water")


def test_branches_are_made_merged_reverted_and_released(water, office, run, tmp_path):
    run("branch DB water", "Étude Nord", "--from", "1")
    run("checkout DB water plan.sqlite --branch", "etude nord")
    Editor("plan.sqlite").push("UPDATE pipes_view SET diameter = 160")
    office.push("UPDATE pipes_view SET diameter = 125 WHERE id = 1")

    assert "1 change and 1 conflict" in run("merge DB water --dry-run", "Étude Nord")
    assert run("merge DB water --dry-run --limit 0", "Étude Nord").startswith("1 change and 1 conflict")
    assert "merge-1.sqlite" in run("merge DB water", "Étude Nord", status=3)
    assert run("status merge-1.sqlite --json")["conflicts"] == 1
    assert run("merge DB water --take theirs --json", "Étude Nord")["merged"] == 3
    assert "Made revision 6" in run("revert DB water 5")
    assert "Made revision 7" in run("restore DB water 1 --feature pipes 1")
    assert run("tag DB water audit 5 --json")[0]["rev"] == 5
    assert "locked" in run("branch DB water trunk --lock")
    assert "Updated to revision 7" in run("switch plan.sqlite trunk")
    assert [branch["name"] for branch in run("branch DB water --json --delete", "Étude Nord")] == ["trunk"]
    assert "Archived" in run("archive DB water --before audit")
    run("export DB water audit audit.gpkg")
    run("diff DB water 1 audit --output diff.gpkg")
    assert sorted(path.name for path in tmp_path.glob("*.gpkg")) == ["audit.gpkg", "diff.gpkg"]


@pytest.mark.parametrize("extent", ["5,-1,50,1", "5, -1, 50, 1", "5 -1 50 1", "5,5;-1;50;1"])
def test_an_extent_works_as_people_type_it(water, run, extent):
    run("checkout DB water part.sqlite --table pipes --where pipes diameter>0 --bbox", extent)

    assert Editor("part.sqlite").column("SELECT id FROM pipes_view") == [1]


def test_columns_are_changed_and_versioning_ends_only_after_asking(db, water, run):
    run("add-column DB water pipes owner text --default city")
    run("rename-column DB water pipes owner keeper")
    run("drop-column DB water pipes material")
    db.run("ALTER TABLE water.pipes ADD note text")
    assert "pipes.note was added" in run("verify DB water", status=1)
    assert "Revision 5" in run("refresh DB water")

    run("unhistorize DB water", typed="n\n", status=1)
    assert "water_history" in run("unhistorize DB water", typed="y\n")
    assert db.column("SELECT DISTINCT keeper FROM water.pipes") == ["city"]


def test_a_check_lists_offenders_and_discard_drops_them(water, office, run):
    run("checkout DB water part.sqlite --feature nodes 1")
    Editor("part.sqlite").edit("UPDATE nodes_view SET tag = 'N3'")

    assert run("check part.sqlite --json", status=1)["violations"][0]["rule"] == "nodes_tag_key"
    assert "nodes 1: nodes 3 has the same tag" in run("commit part.sqlite -m Tag", status=1)
    assert "1 feature" in run("discard part.sqlite")


@pytest.mark.parametrize(
    "line",
    [
        "commit a.sqlite",
        "checkout DB water a.sqlite --bbox 1,2,3",
        "checkout DB water a.sqlite --bbox 9,0,0,9",
        "resolve a.sqlite",
        "resolve a.sqlite --take mine --key 1",
        "branch DB water --delete",
        "grant DB water someone",
    ],
)
def test_wrong_usage_is_status_two(run, line):
    assert "Usage:" in run(line, status=2)


def test_a_failure_is_one_sentence_with_no_traceback_and_no_password(tmp_path):
    for dsn in (f"host={tmp_path} password=hunter2", "password=hunter2 nonsense", "postgresql://me:hunter2@[broken"):
        command = [sys.executable, "-c", "from geostrata.plugin.cli.main import main; main()", "log", dsn, "water"]
        result = subprocess.run(command, capture_output=True, text=True, check=False)

        assert (result.returncode, result.stderr.count("\n")) == (1, 1)
        assert "hunter2" not in result.stderr


@pytest.mark.parametrize("name", sorted(main.commands))
def test_each_command_has_an_example_in_its_help(name):
    assert f"geostrata {name} " in CliRunner().invoke(main, [name, "--help"]).output.split("Example:")[1]


def test_the_shell_completes_commands():
    asked = {"_GEOSTRATA_COMPLETE": "bash_complete", "COMP_WORDS": "geostrata che", "COMP_CWORD": "1"}

    assert CliRunner().invoke(main, env=asked, prog_name="geostrata").output.split() == [
        "plain,check",
        "plain,checkout",
    ]


def test_features_that_span_tables(db, run):
    db.load("related")
    assert run("historize DB town --no-subtype hydrant --json")["subtypes"]["valve"] == "asset"
    assert run("configure DB town hydrant --json")["subtype of"] is None
    settings = run("configure DB town plan --strict --show authority.name --link authority clone --json")
    assert (settings["strict"], settings["related"], settings["policies"]) == (
        True,
        ["authority.name"],
        {"plan_authority_fkey": "clone"},
    )
    run("checkout DB town all.sqlite")

    assert "Released plan 1,2 with 6 other" in run("release all.sqlite plan 1,1")
    assert run("select all.sqlite plan theme.active=yes version>1") == "plan 1,2\n"
    assert run("select all.sqlite asset id=2 --json")[0]["table"] == "relief_valve"
    run("checkout DB town none.sqlite --related plan theme.active=yes --related plan theme.scope=national")
    assert run("select none.sqlite zone") == "No feature matches.\n"


def test_a_column_is_linked_to_another_table(water, run):
    run("add-column DB water pipes zone integer")

    assert "Revision 3" in run("add-link DB water pipes zone nodes --on-delete CASCADE")
    assert "zone is a link already" in run("add-link DB water pipes zone nodes", status=1)


def test_a_merge_that_breaks_a_check_does_not_advise_taking_a_side(db, run):
    repository = db.historized(
        "CREATE TABLE t (id int PRIMARY KEY, lo int, hi int, CHECK (lo <= hi)); INSERT INTO t VALUES (1, 1, 10)"
    )
    repository.create_branch("plan")
    db.editor(repository, "plan", branch="plan").push("UPDATE t_view SET lo = 8")
    db.editor(repository).push("UPDATE t_view SET hi = 5")

    said = run("merge DB s plan", status=3)

    assert "Broken rules" in said
    assert "--take" not in said


def test_in_a_merge_a_link_follows_its_feature_and_not_the_key(db, water, office, run):
    water.create_branch("plan")
    db.editor(water, "plan", branch="plan").push(
        "UPDATE zones_view SET code = 'Z' WHERE code = 'C'", "INSERT INTO zones_view (code) VALUES ('C')"
    )
    office.push("INSERT INTO pipe_zones_view (pipe, zone) VALUES (1, 'C')")

    run("merge DB water plan")

    assert {row["zone"] for row in water.features("pipe_zones") if row["pipe"] == 1} == {"A", "Z"}


def test_relations_extras_and_edits_come_along(db, water, run):
    db.run("""CREATE VIEW public."a.b" AS SELECT 1 AS n; CREATE TABLE public.kinds AS SELECT 2 AS n""")
    water.create_branch("plan")
    assert "Write SCHEMA.NAME" in run("checkout DB water a.sqlite --extra kinds", status=2)
    assert 'no column "size"' in run("checkout DB water a.sqlite --relation pipes.size=nodes.id", status=1)
    run('checkout DB water a.sqlite --relation zones.label=nodes.id --extra public."a.b"')
    run("update a.sqlite --extra public.kinds")
    copy = Editor("a.sqlite").edit(
        "INSERT INTO pipes_view (id) VALUES (-5000000)", "UPDATE nodes_view SET depth = -5000000 WHERE id = 1"
    )

    assert "Warning: nodes 1: depth holds -5000000" in run("status a.sqlite")
    assert "geostrata relate" in run("commit a.sqlite -m Lay", status=1)
    assert run("relate a.sqlite nodes.depth=pipes.id").split() == ["zones.label=nodes.id", "nodes.depth=pipes.id"]
    run("switch a.sqlite plan", status=1)
    run("switch a.sqlite plan --carry")
    run("commit a.sqlite -m Lay")

    assert copy.row('SELECT depth, a.n, k.n FROM nodes_view, "a.b_view" a, kinds_view k WHERE id = 1') == (3, 1, 2)


def test_a_delivery_and_a_field_package_become_pending_edits(run, office, tmp_path):
    (tmp_path / "may.csv").write_text("Nr;diameter;by\n1;150;Ann\n2;8O;Ann")
    line = "import office.sqlite pipes may.csv --map Nr id"
    assert "may, row 3: diameter" in run(line, status=1)
    assert "Ignored: diameter, by" in run(f"{line} --ignore diameter --dry-run")
    (tmp_path / "may.csv").write_text("Nr;diameter\n1;150")
    assert "Packed" in run("pack office.sqlite crew")
    assert "is not empty" in run("pack office.sqlite crew", status=1)
    assert run(f"{line} --json")["updated"] == 1

    Crew(tmp_path / "crew").edit("UPDATE pipes SET diameter = 125 WHERE id = 1", "DELETE FROM pipe_zones")

    assert "--allow-deletions" in run("unpack office.sqlite crew", status=1)
    assert "base 100, mine 150, theirs 125" in run("unpack office.sqlite crew --allow-deletions", status=3)
    run("resolve office.sqlite --take theirs")
    assert "Nothing new" in run("unpack office.sqlite crew")


def test_a_partial_copy_names_the_option_for_rows_that_it_cannot_see(db, run, tmp_path):
    db.historized("CREATE TABLE t (id int PRIMARY KEY DEFAULT 1, name text)")
    run("checkout DB s a.sqlite --where t", "name < 'm'")
    (tmp_path / "may.csv").write_text("name,by\nz,Ann")

    assert "That is --add-unseen" in run("import a.sqlite t may.csv --key name", status=1)
