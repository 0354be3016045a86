import pytest
from click.testing import CliRunner

from geostrata.plugin.cli.main import main
from support.editors import Editor
from support.pacific import places


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ("--bbox 5500000,-4500000,7300000,-3300000 --srid 3994", ["Chathams", "Wellington"]),
        ("--bbox 178,-18,-178,-16", ["Lau", "Suva"]),
    ],
)
def test_a_box_may_cross_180(db, tmp_path, options, expected):
    places(db)
    result = CliRunner().invoke(main, ["checkout", db.dsn, "s", str(tmp_path / "part.sqlite"), *options.split()])

    assert result.exit_code == 0, result.output
    assert Editor(tmp_path / "part.sqlite").column("SELECT name FROM places_view ORDER BY 1") == expected
