"""Layer filters, which are PostgreSQL's SQL online and SQLite's offline."""

from __future__ import annotations

import re
from collections.abc import Mapping

from qgis.core import QgsVectorLayer

from ...core.model.layout import Column, Kind
from ...core.model.text import tr

_TEXT, _NAME = r"'(?:[^']|'')*'", r'"(?:[^"]|"")*"|\w+'
_TOKEN = re.compile(f"{_TEXT}|{_NAME}")
_CAST = re.compile(rf"({_TEXT}|{_NAME})(?:\s*::\s*(text|varchar|character varying|date)\b(?!\s*[(\[]))?", re.I)
_PATTERN = re.compile(rf"\b(i?like)\s*({_TEXT})(?!\s*(?:\|\||escape\b))|{_TEXT}|{_NAME}", re.I)
_COMPARISON = re.compile(rf"{_TEXT}|({_NAME})(?:(\s*(?:=|<>|!=)\s*)({_TEXT}))?")
_ORDERED = re.compile(rf"{_TEXT}|({_NAME})(\s*(?:<(?!>)|>|(?:not\s+)?between\b))?", re.I)
_ISO_DATE = re.compile(r"'\d{4}-\d\d-\d\d'")
_TRUTHS = {
    **dict.fromkeys(("'t'", "'true'", "'y'", "'yes'", "'on'", "'1'"), "1"),
    **dict.fromkeys(("'f'", "'false'", "'n'", "'no'", "'off'", "'0'"), "0"),
}


def take_offline(layer: QgsVectorLayer, subset: str, lost_fields: set[str], columns: Mapping[str, Column]) -> list[str]:
    """Give a layer on a working copy the filter that it had on the server. Returns what the user must know."""
    subset = translated(subset, columns)
    tokens = _TOKEN.findall(subset)
    kinds = [(column := _column(token, columns)) and column.kind for token in tokens]
    near_booleans = [t for n, kind in enumerate(kinds) if kind is Kind.BOOLEAN for t in tokens[max(n - 1, 0) : n + 3]]
    # SQLite would read the quoted name of a missing field as a text.
    if subset and (any(token.strip('"') in lost_fields for token in tokens) or not layer.setSubsetString(subset)):
        return [tr("The filter of {layer} does not work offline, so it shows all features.", layer=layer.name())]
    if Kind.TIMESTAMP in kinds:
        text = tr("The filter of {layer} may match other features offline, where times are text.", layer=layer.name())
        return [text]
    if {Kind.JSON, Kind.OTHER, Kind.LONG_NUMBER}.intersection(kinds):
        text = tr(
            "The filter of {layer} may match other features offline, where a field of it is text.", layer=layer.name()
        )
        return [text]
    if any(token.lower() == "like" for token in tokens) or any(token.lower() in _TRUTHS for token in near_booleans):
        text = tr(
            "The filter of {layer} may match other features offline, where LIKE ignores case and true is 1.",
            layer=layer.name(),
        )
        return [text]
    if _compares_otherwise(subset, columns):
        text = tr(
            "The filter of {layer} may match other features offline, where dates must be written as 2030-03-14, "
            "text sorts by character codes, and upper and lower know only A to Z.",
            layer=layer.name(),
        )
        return [text]
    return []


def take_online(layer: QgsVectorLayer, subset: str) -> list[str]:
    """Give a layer on the server the filter that the user set offline. Returns what the user must know."""
    if layer.setSubsetString(subset):
        return []
    text = tr(
        "The server refuses the filter {filter}, so {layer} has its earlier one.", filter=subset, layer=layer.name()
    )
    return [text]


def translated(subset: str, columns: Mapping[str, Column]) -> str:
    """Restate what QGIS's query builder and people commonly write: casts to text, patterns and truths."""

    def cast(found: re.Match[str]) -> str:
        value, wanted, column = found[1], (found[2] or "").lower(), _column(found[1], columns)
        if wanted and value[0] == "'":
            return value
        spelled_alike = column and column.kind in (Kind.TEXT, Kind.ENUM, Kind.INTEGER, Kind.UUID, Kind.DATE)
        return f"CAST({value} AS TEXT)" if wanted and wanted != "date" and spelled_alike else found[0]

    def pattern(found: re.Match[str]) -> str:
        return f"GLOB {_glob(found[2], any_case=found[1].lower() == 'ilike')}" if found[1] else found[0]

    def comparison(found: re.Match[str]) -> str:
        column, truth = _column(found[1] or "", columns), _TRUTHS.get((found[3] or "").lower())
        return found[1] + found[2] + truth if truth and column and column.kind is Kind.BOOLEAN else found[0]

    return _COMPARISON.sub(comparison, _PATTERN.sub(pattern, _CAST.sub(cast, subset)))


def _compares_otherwise(subset: str, columns: Mapping[str, Column]) -> bool:
    """Whether it has a condition that SQLite takes, but can answer differently."""
    tokens, kind = _TOKEN.findall(subset), None
    folds_case = any(token.lower() in ("upper", "lower") for token in tokens)
    for token in tokens:
        if not token.startswith("'"):
            kind = column.kind if (column := _column(token, columns)) else kind
        elif (kind is Kind.DATE and not _ISO_DATE.fullmatch(token)) or (folds_case and not token.isascii()):
            return True
    ordered = (_column(found[1], columns) for found in _ORDERED.finditer(subset) if found[2])
    return any(column and column.kind in (Kind.TEXT, Kind.ENUM) for column in ordered)


def _column(token: str, columns: Mapping[str, Column]) -> Column | None:
    return columns.get(token[1:-1].replace('""', '"') if token.startswith('"') else token.lower())


def _glob(like: str, *, any_case: bool) -> str:
    def one(found: re.Match[str]) -> str:
        letter = found[0][-1]
        if found[0] in ("%", "_"):
            return "*" if letter == "%" else "?"
        cases = {letter, *(case for case in (letter.lower(), letter.upper()) if any_case and len(case) == 1)}
        return f"[{''.join(sorted(cases))}]" if len(cases) > 1 or letter in "*?[" else letter

    return "'" + re.sub(r"\\?.", one, like[1:-1], flags=re.S) + "'"
