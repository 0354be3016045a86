"""Finds names that work with Qt 5 and would fail with Qt 6. It reads the source, and runs none of it.

A name that begins with an import from `qgis.PyQt` must be in PyQt6's type stubs. One that begins with an import from
`qgis.core` or `qgis.gui` must not reach an enum's member without naming the enum. What is reached through a variable
is not checked.
"""

from __future__ import annotations

import argparse
import ast
import importlib
import sys
from collections.abc import Iterator, Sequence
from functools import cache
from pathlib import Path

STUBS = Path(__file__).resolve().parent.parent / ".venv" / "qt6" / "PyQt6"
# Qt 6 has these in QtGui. `qgis.PyQt` keeps them in QtWidgets too.
MOVED = {"QAction", "QActionGroup", "QFileSystemModel", "QShortcut", "QUndoCommand", "QUndoGroup", "QUndoStack"}


def findings(file: Path) -> Iterator[str]:
    for line, name in sorted(set(_imported_names(ast.parse(file.read_text(encoding="utf-8"))))):
        if name[:2] == ("qgis", "PyQt") and not _in_pyqt6(name[2:]):
            yield f"{file}:{line}: PyQt6 has no {'.'.join(name[2:])}"
        elif name[:2] in {("qgis", "core"), ("qgis", "gui")} and (scoped := _scoped_form(name)):
            yield f"{file}:{line}: Qt 6 needs {scoped}"


def _imported_names(tree: ast.Module) -> Iterator[tuple[int, tuple[str, ...]]]:
    """Each use of an import, with its line and its full dotted name."""
    imports = {}
    for node in ast.walk(tree):
        if isinstance(node, ast.ImportFrom) and node.module and not node.level:
            for alias in node.names:
                imports[alias.asname or alias.name] = full = (*node.module.split("."), alias.name)
                yield node.lineno, full
    for node in ast.walk(tree):
        if isinstance(node, ast.Attribute):
            first, *rest = ast.unparse(node).split(".")
            if first in imports and all(map(str.isidentifier, rest)):
                yield node.lineno, (*imports[first], *rest)


def _in_pyqt6(name: Sequence[str]) -> bool:
    module, *rest = name
    scope = _stub("QtGui" if rest and rest[0] in MOVED else module)
    for part in rest:
        scope = _member(scope, part) if isinstance(scope, (ast.Module, ast.ClassDef)) else scope
    return scope is not None


@cache
def _stub(module: str) -> ast.Module | None:
    file = STUBS / f"{module}.pyi"
    return ast.parse(file.read_text(encoding="utf-8")) if file.exists() else None


def _member(scope: ast.Module | ast.ClassDef, name: str) -> ast.AST | None:
    for node in scope.body:
        targets = getattr(node, "targets", [getattr(node, "target", None)])
        if name in (getattr(node, "name", None), *(getattr(target, "id", None) for target in targets)):
            return node
    for base in getattr(scope, "bases", ()):
        for module in filter(None, map(_stub, ("QtCore", "QtGui", "QtWidgets"))):
            parent = _member(module, ast.unparse(base).rpartition(".")[2])
            if isinstance(parent, ast.ClassDef) and (inherited := _member(parent, name)):
                return inherited
    return None


def _scoped_form(name: Sequence[str]) -> str | None:
    """Asks the installed QGIS. In Qt 5, a member of a C++ enum is an int whose class is that enum."""
    owner, value = None, importlib.import_module(".".join(name[:2]))
    for part in name[2:]:
        owner, value = value, getattr(value, part, None)
    kind = type(value)
    unscoped = type(kind).__name__ == "enumtype" and kind is not owner
    return ".".join([*name[2:-1], kind.__name__, name[-1]]) if unscoped else None


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    files = sorted(parser.parse_args().folder.rglob("*.py"))
    if not STUBS.is_dir():
        sys.exit("PyQt6's type stubs are missing. Run `make setup`.")
    sys.exit("\n".join(finding for file in files for finding in findings(file)) or None)
