"""Which encoding a text file has, where it does not say."""

from __future__ import annotations

import codecs
import re
from collections.abc import Callable, Collection, Iterator
from pathlib import Path

from ..model.errors import InvalidInputError
from ..model.text import tr

USUAL = "cp1252"
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_OTHERS = ("cp1250", "iso8859-2", "iso8859-15", "cp1251", "cp1253", "cp1254", "cp1257", "cp850", "cp852", "mac-roman")
_CHUNK, _MOST_WORDS = 1 << 20, 2000
_FOREIGN_BYTES = re.compile(rb"(?<![A-Za-z])[A-Za-z]*[\x80-\xff][A-Za-z\x80-\xff]*")
_WORD = re.compile(r"[A-Za-z\x80-\U0010ffff]+")
# What no western text has: a sign amid letters, a capital after a small letter, or four accents in a row.
_GARBLED = re.compile(
    r"[A-Za-z][\u0192\u02c6-\u02dc\u201a\u201e-\u2021\u2030\xa1-\xa9\xb3\xb9-\xbf\xd7\xf7][a-z]|[a-z][\xc0-\xde\u0152\u0160\u0178\u017d]|[^\x00-\x7f]{4}"
)

# Gives texts of the table that the file is meant for.
Samples = Callable[[], Collection[str]]


def named(typed: str) -> str:
    try:
        b"a   ".decode(typed.strip(), "ignore")
    except LookupError:
        raise InvalidInputError(tr('There is no encoding "{name}". Try utf-8 or cp1252.', name=typed)) from None
    return codecs.lookup(typed.strip()).name


def of_text(path: Path, samples: Samples) -> str:
    with path.open("rb") as file:
        start = file.read(4096)
    for mark, encoding in _MARKS.items():
        if start.startswith(mark):
            return encoding
    if start.count(0) * 4 > len(start):
        return "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    return "utf-8" if is_utf8(path) else guessed(path, samples)


def is_utf8(path: Path, start: int = 0) -> bool:
    try:
        for _ in codecs.iterdecode(_chunks(path, start), "utf-8"):
            pass
    except UnicodeDecodeError:
        return False
    return True


def guessed(path: Path, samples: Samples, start: int = 0) -> str:
    """The one in which most words are the table's own. Without any such word, the usual one, if that reads well."""
    words: set[bytes] = set()
    for chunk in (chunk for chunk in _chunks(path, start) if not chunk.isascii() and len(words) < _MOST_WORDS):
        words.update(_FOREIGN_BYTES.findall(chunk))
    known = {word for text in samples() for word in _WORD.findall(text)}
    readings = {encoding: [word.decode(encoding, "replace") for word in words] for encoding in (USUAL, *_OTHERS)}
    best = max(readings, key=lambda encoding: len(known.intersection(readings[encoding])))
    doubtful = [word for word in readings[best] if "\ufffd" in word or (best == USUAL and _GARBLED.search(word))]
    if doubtful := sorted(set(doubtful) - known):
        raise InvalidInputError(
            tr(
                '{file} does not say which encoding it has, and "{word}" looks wrong. Name the encoding.',
                file=path.name,
                word=doubtful[0][:40],
            )
        )
    return best


def note(encoding: str) -> tuple[str, ...]:
    text = tr("The file names no encoding. It was read as {encoding}.", encoding=encoding)
    return () if encoding.startswith("utf") else (text,)


def _chunks(path: Path, start: int) -> Iterator[bytes]:
    with path.open("rb") as file:
        file.seek(start)
        yield from iter(lambda: file.read(_CHUNK), b"")
