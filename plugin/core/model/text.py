"""Sentences for people, translated when a front end supplies a translator."""

from __future__ import annotations

from collections.abc import Callable, Sequence

_translators: list[Callable[[str], str]] = []


def use_translator(translator: Callable[[str], str] | None) -> None:
    """Translate all later messages with `translator`, or leave them in English with None."""
    _translators[:] = [translator] if translator else []


def tr(template: str, /, **values: object) -> str:
    """Translate `template`, then fill its `{placeholders}`."""
    return (_translators[0](template) if _translators else template).format(**values)


def listing(items: Sequence[object], most: int = 12) -> str:
    """Join `items` with commas, cutting a long list short."""
    shown = ", ".join(str(item) for item in items[:most])
    if len(items) > most:
        return tr("{items} and {count} more", items=shown, count=len(items) - most)
    return shown or tr("none")
