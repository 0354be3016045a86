"""Sentences for people, translated when a front end supplies a translator."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from string import Formatter
from typing import Any


class _Language(Formatter):
    translator: Callable[[str], str] | None = None
    singular: tuple[int, ...] = (1,)

    def format_field(self, value: Any, format_spec: str) -> Any:
        one, plural, many = format_spec.partition("|")
        if not plural:
            return format(value, format_spec)
        return (one if value in self.singular else many).replace("#", str(value))


_language = _Language()


def use_translator(translator: Callable[[str], str] | None, locale: str = "en") -> None:
    """Translate all later messages with `translator`, or leave them in English with None."""
    _language.translator = translator
    _language.singular = (0, 1) if locale.startswith("fr") else (1,)


def tr(template: str, /, **values: object) -> str:
    """Translate `template`, then fill its `{placeholders}`. One such as `{count:# edit|# edits}` makes a plural."""
    return _language.format(_language.translator(template) if _language.translator else template, **values)


def counted(count: int, noun: str) -> str:
    """In English, for the command line."""
    return f"{count} {noun}{'s' * (count != 1)}"


def listing(items: Sequence[object], most: int = 12) -> str:
    """Join `items` with commas, cutting a long list short."""
    shown = ", ".join(str(item) for item in items[:most])
    if len(items) > most:
        return tr("{items} and {count} more", items=shown, count=len(items) - most)
    return shown or tr("none")
