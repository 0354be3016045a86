"""Prints help/api.md, from the signatures and docstrings of what `geostrata` exports."""

from __future__ import annotations

import ast
import inspect
import re
import textwrap
from collections.abc import Iterator
from enum import Enum

import geostrata
from geostrata.plugin.core import repository
from geostrata.plugin.core.model import geometry, values

ENTRY_POINTS = [geostrata.Repository, geostrata.WorkingCopy, geostrata.Proposal, geostrata.Progress]
ALIASES = {repository: ("Rev", "File", "Key", "Related"), values: ("Value", "Values"), geometry: ("Vertex",)}
LINE_LENGTH = 88


def page() -> Iterator[str]:
    """Its paragraphs."""
    others = [kind for name in geostrata.__all__ if (kind := getattr(geostrata, name)) not in ENTRY_POINTS]
    errors = [kind for kind in others if issubclass(kind, Exception)]
    yield "<!-- `make reference` writes this page from the source. -->"
    yield "# API reference"
    yield "Every class here can be imported from `geostrata`. The signatures use these short names:"
    yield _code("\n".join(_aliases()))
    for kind in ENTRY_POINTS:
        yield from _entry_point(kind)
    yield "## Data"
    for kind in others:
        if kind not in errors:
            yield from _data(kind)
    yield "## Errors"
    rows = [
        f"| `{kind.__name__}` | `{kind.__bases__[0].__name__}` | {' '.join(_about(_source(kind)))} |" for kind in errors
    ]
    yield "\n".join(["| Error | Is a | Meaning |", "|---|---|---|", *rows])


def _aliases() -> Iterator[str]:
    """Each as it is written, with the comment above it."""
    for module, names in ALIASES.items():
        pattern = rf"^(?:#.*\n)*(?:{'|'.join(names)}) = .*"
        yield from re.findall(pattern, inspect.getsource(module), re.MULTILINE)


def _entry_point(kind: type) -> Iterator[str]:
    definition = _source(kind)
    definition.body += [node for base in kind.__mro__[1:-1] for node in _source(base).body]
    yield f"## {kind.__name__}"
    for node in definition.body:
        if isinstance(node, ast.FunctionDef) and node.name == "__init__":
            yield _code(_call(kind.__name__, node))
    yield from _about(definition)
    for method in _methods(definition):
        yield f"### {kind.__name__}.{method.name}"
        yield _code(_signature(method))
        yield from _about(method)


def _data(kind: type) -> Iterator[str]:
    definition, lines = _source(kind), inspect.getsource(kind).splitlines()
    yield f"### {kind.__name__}"
    yield from _about(definition)
    # A field is shown as written, because its comment explains it.
    form = ast.Assign if issubclass(kind, Enum) else ast.AnnAssign
    fields = ["\n".join(lines[node.lineno - 1 : node.end_lineno]) for node in definition.body if isinstance(node, form)]
    members = [field for field in map(textwrap.dedent, fields) if not field.startswith("_")]
    for method in _methods(definition):
        members.append("  # ".join([_signature(method), *(text.partition("\n")[0] for text in _about(method))]))
    yield _code("\n".join(members))


def _source(kind: type) -> ast.ClassDef:
    return next(node for node in ast.parse(inspect.getsource(kind)).body if isinstance(node, ast.ClassDef))


def _methods(definition: ast.ClassDef) -> list[ast.FunctionDef]:
    """Those that make SQL for a working copy are Geostrata's own."""
    methods = [node for node in definition.body if isinstance(node, ast.FunctionDef)]
    return [m for m in methods if (m.name[0] != "_" or m.name == "__call__") and ast.unparse(m.returns) != "Sql"]


def _about(node: ast.ClassDef | ast.FunctionDef) -> list[str]:
    return list(filter(None, [ast.get_docstring(node)]))


def _signature(method: ast.FunctionDef) -> str:
    decorators, result = (
        {ast.unparse(node) for node in method.decorator_list},
        ast.unparse(method.returns).replace("_Self", "Self"),
    )
    if decorators & {"property", "cached_property"}:
        return f"{method.name}: {result}"
    marks = "".join(f"@{name}\n" for name in sorted(decorators))
    return marks + _call(method.name, method, f" -> {result}")


def _call(name: str, function: ast.FunctionDef, ending: str = "") -> str:
    parameters = list(_parameters(function.args))
    line = f"{name}({', '.join(parameters)}){ending}"
    if len(line) <= LINE_LENGTH:
        return line
    return "\n".join([f"{name}(", *(f"    {parameter}," for parameter in parameters), f"){ending}"])


def _parameters(arguments: ast.arguments) -> Iterator[str]:
    def shown(parameter: ast.arg, default: ast.expr | None) -> str:
        return " = ".join(ast.unparse(node) for node in (parameter, default) if node)

    positional = [
        parameter for parameter in arguments.posonlyargs + arguments.args if parameter.arg not in ("self", "cls")
    ]
    yield from map(shown, positional, [None] * (len(positional) - len(arguments.defaults)) + arguments.defaults)
    if arguments.vararg or arguments.kwonlyargs:
        yield f"*{ast.unparse(arguments.vararg) if arguments.vararg else ''}"
    yield from map(shown, arguments.kwonlyargs, arguments.kw_defaults)
    if arguments.kwarg:
        yield f"**{ast.unparse(arguments.kwarg)}"


def _code(text: str) -> str:
    return f"```python\n{text}\n```"


if __name__ == "__main__":
    print("\n\n".join(page()))
