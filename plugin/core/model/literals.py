"""PostgreSQL's text for arrays and `hstore`."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from typing import Any

_BARE = re.compile(r'(?!null$)[^{},"\\\s]+', re.IGNORECASE)
_QUOTED = r'"(?:[^"\\]|\\.)*"'
_PIECE = re.compile(rf'{_QUOTED}|[{{}}]|[^{{}},"\s][^{{}},"]*', re.DOTALL)
_PAIR = re.compile(rf'({_QUOTED}|[^\s",=]+)\s*=>\s*({_QUOTED}|[^\s",]+)', re.DOTALL)


def array(items: Sequence[Any]) -> str:
    """Each item is a text, None, or a list of such."""
    return "{" + ",".join(map(_element, items)) + "}"


def hstore(entries: Mapping[str, str | None]) -> str:
    return ", ".join(f"{_quoted(key)}=>{'NULL' if text is None else _quoted(text)}" for key, text in entries.items())


def array_items(text: str) -> list[Any]:
    open_lists: list[list[Any]] = [[]]
    for piece in _PIECE.findall(text):
        if piece == "{":
            open_lists[-1].append([])
            open_lists.append(open_lists[-1][-1])
        elif piece != "}":
            open_lists[-1].append(_unquoted(piece))
        elif len(open_lists) > 1:
            open_lists.pop()
    return open_lists[0]


def hstore_entries(text: str) -> dict[str | None, str | None]:
    return {_unquoted(key): _unquoted(value) for key, value in _PAIR.findall(text)}


def _element(item: Any) -> str:
    if item is None or isinstance(item, list):
        return "NULL" if item is None else array(item)
    return str(item) if _BARE.fullmatch(item) else _quoted(item)


def _quoted(text: str) -> str:
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'


def _unquoted(piece: str) -> str | None:
    if piece.startswith('"'):
        return re.sub(r"\\(.)", r"\1", piece[1:-1], flags=re.DOTALL)
    return None if piece.strip().upper() == "NULL" else piece.strip()
