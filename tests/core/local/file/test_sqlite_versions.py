"""SQL that works here, but not in every SQLite that QGIS ships."""

import ast
import re
from pathlib import Path

import pytest

import geostrata

PLUGIN = Path(geostrata.__file__).parent / "plugin"


def texts(path):
    """The string literals of a module, with their lines."""
    nodes = ast.walk(ast.parse(path.read_text(encoding="utf-8")))
    return [(node.lineno, node.value) for node in nodes if isinstance(getattr(node, "value", None), str)]


@pytest.mark.parametrize("package", ["core/local", "core/formats", "core/sync", "project"])
def test_no_statement_for_sqlite_has_a_returning_clause(package):
    """SQLite 3.35.2, in QGIS for macOS, accepts the clause on a temporary table and returns no rows."""
    found = [(path.name, line, text) for path in (PLUGIN / package).rglob("*.py") for line, text in texts(path)]

    assert found
    assert [f"{name}:{line}" for name, line, text in found if re.search(r"\bRETURNING\b", text)] == []
