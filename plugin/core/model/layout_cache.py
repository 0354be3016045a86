"""The layouts that this process has parsed. That of hundreds of tables is slow to parse, and slower to download."""

from __future__ import annotations

import hashlib
import threading

from .layout import Layout

_MOST = 8

_lock = threading.Lock()
_by_digest: dict[str, Layout] = {}


def parsed(text: str) -> Layout:
    digest = hashlib.sha256(text.encode()).hexdigest()
    with _lock:
        _by_digest[digest] = layout = _by_digest.pop(digest, None) or Layout.from_json(text)
        if len(_by_digest) > _MOST:
            del _by_digest[next(iter(_by_digest))]
    return layout


def known() -> dict[str, Layout]:
    """By the SHA-256 of their JSON, in hexadecimal."""
    with _lock:
        return dict(_by_digest)
