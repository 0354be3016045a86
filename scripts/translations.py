"""Keeps i18n/geostrata_*.ts in step with the `tr("...")` calls of the source, and reports what is left to translate.

Qt's pylupdate is no help here: the core has its own `tr`, because it must work without Qt.
"""

from __future__ import annotations

import argparse
import ast
import sys
from collections.abc import Iterator, Mapping
from pathlib import Path
from string import Formatter
from xml.etree import ElementTree
from xml.sax.saxutils import escape

ROOT = Path(__file__).resolve().parent.parent

CATALOG = """\
<?xml version="1.0" encoding="utf-8"?>
<!DOCTYPE TS>
<TS version="2.1" language="{language}" sourcelanguage="en">
{origin}<context>
    <name>Geostrata</name>
{messages}</context>
</TS>
"""
MESSAGE = """\
    <message>
        <source>{source}</source>
        <translation{state}>{translation}</translation>
    </message>
"""
# Says who translated the file. Qt Linguist keeps such an element, and drops XML comments.
ORIGIN = "extra-origin"


def extract(folder: Path) -> list[str]:
    """The strings to translate, in the order of the source, so that neighbours explain each other."""
    return list(dict.fromkeys(text for file in sorted(folder.rglob("*.py")) for text in _strings(file)))


def _strings(file: Path) -> Iterator[str]:
    nodes = ast.walk(ast.parse(file.read_text(encoding="utf-8")))
    calls = [node for node in nodes if isinstance(node, ast.Call) and getattr(node.func, "id", None) == "tr"]
    for call in sorted(calls, key=lambda call: (call.lineno, call.col_offset)):
        if not isinstance(call.args[0], ast.Constant):
            raise SystemExit(f"{file}:{call.lineno}: tr takes a plain string. Pass values by name.")
        yield call.args[0].value


def read(catalog: Path) -> dict[str, str]:
    """Each string with its translation, which is "" if there is none yet."""
    messages = ElementTree.parse(catalog).iter("message")
    return {message.findtext("source", ""): message.findtext("translation", "") for message in messages}


def write(catalog: Path, translations: Mapping[str, str]) -> None:
    root = ElementTree.parse(catalog).getroot()
    origin = f"<{ORIGIN}>{escape(note)}</{ORIGIN}>\n" if (note := root.findtext(ORIGIN)) else ""
    messages = "".join(
        MESSAGE.format(source=escape(source), translation=escape(text), state="" if text else ' type="unfinished"')
        for source, text in translations.items()
    )
    catalog.write_text(
        CATALOG.format(language=root.get("language"), origin=origin, messages=messages), encoding="utf-8"
    )


def problems(strings: list[str], translations: Mapping[str, str]) -> Iterator[str]:
    for source in strings:
        if not translations.get(source):
            yield f"missing: {source!r}"
        elif _placeholders(translations[source]) != _placeholders(source):
            yield f"other placeholders than in the source: {source!r}"
    yield from (f"obsolete: {source!r}" for source in translations if source not in strings)


def _placeholders(text: str) -> set[tuple[str, str]] | None:
    """Any language may make a plural of a number, in words of its own."""
    try:
        fields = [(name, spec or "") for _, name, spec, _ in Formatter().parse(text) if name is not None]
        return {(name, "" if spec.count("|") == 1 else spec) for name, spec in fields}
    except ValueError:
        return None


def main(root: Path, *, update: bool) -> str | None:
    strings, report = extract(root / "plugin"), []
    for catalog in sorted(root.glob("i18n/geostrata_*.ts")):
        if update:
            known = read(catalog)
            write(catalog, {source: known.get(source, "") for source in strings})
        report += [f"{catalog.relative_to(root)}: {problem}" for problem in problems(strings, read(catalog))]
    advice = "`make translations` adds and removes strings. Then fill in the empty <translation> elements."
    return "\n".join([*report, advice]) if report else None


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--update", action="store_true", help="first add new strings, and remove obsolete ones")
    parser.add_argument("--root", type=Path, default=ROOT, help="the plugin's folder")
    arguments = parser.parse_args()
    sys.exit(main(arguments.root, update=arguments.update))
