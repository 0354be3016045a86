"""Tables, JSON and progress for a terminal."""

from __future__ import annotations

import io
import json
import math
import shutil
import signal
import socket
import sys
import threading
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from datetime import datetime
from typing import Any

import click

from ..core.model.geometry import Geometry
from ..core.model.progress import Progress

_BAR_WIDTH = 24


def accept_any_text() -> None:
    """Files and pipes get UTF-8, where Windows would choose a code page. A terminal gets escapes for what it lacks."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding=stream.encoding if stream.isatty() else "utf-8", errors="backslashreplace")


def say(text: object = "", *, err: bool = False) -> None:
    """Print text, with the control characters that users' data may hold made harmless."""
    click.echo("".join(c if c.isprintable() or c == "\n" else " " for c in str(text)), err=err)


def table(headings: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    cells = [list(headings), *([" ".join(str(cell).split()) for cell in row] for row in rows)]
    widths = [max(map(len, column)) for column in zip(*cells)]
    for row in cells:
        say("  ".join(cell.ljust(width) for cell, width in zip(row, widths)).rstrip())


def as_json(data: object) -> None:
    click.echo(json.dumps(_plain(data), indent=2))


def as_json_list(items: Iterable[object]) -> None:
    """Print the same as `as_json` would, without holding the list."""
    separator = "[\n"
    for item in items:
        click.echo(separator + json.dumps([_plain(item)], indent=2)[2:-2], nl=False)
        separator = ",\n"
    click.echo("\n]" if separator == ",\n" else "[]")


@contextmanager
def reporting() -> Iterator[Progress]:
    """Progress that shows as a bar on a terminal, and that Ctrl-C cancels."""
    on_terminal = sys.stderr.isatty()
    progress = Progress(_draw if on_terminal else None)
    try:
        with _cancelling_on_interrupt(progress):
            yield progress
    finally:
        if on_terminal:
            click.echo("\r\x1b[K", nl=False, err=True)


def _draw(step: str, fraction: float | None) -> None:
    filled = round((fraction or 0) * _BAR_WIDTH)
    bar = "" if fraction is None else f"[{'#' * filled:-<{_BAR_WIDTH}}] {fraction:4.0%} "
    click.echo(f"\r\x1b[K{bar}{step}"[: shutil.get_terminal_size().columns + 3], nl=False, err=True)


@contextmanager
def _cancelling_on_interrupt(progress: Progress) -> Iterator[None]:
    """Python runs no signal handler while it waits for the server, so a thread listens for the signal."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    listening, signalling = socket.socketpair()

    def listen() -> None:
        with listening:
            while number := listening.recv(1):
                if number[0] == signal.SIGINT:
                    progress.cancel()

    threading.Thread(target=listen, daemon=True).start()
    with signalling:
        signalling.setblocking(False)
        handler = signal.signal(signal.SIGINT, lambda *_: None)
        wakeup = signal.set_wakeup_fd(signalling.fileno())
        try:
            yield
        finally:
            signal.set_wakeup_fd(wakeup)
            signal.signal(signal.SIGINT, handler)


def _plain(data: Any) -> Any:
    if isinstance(data, dict):
        return {key: _plain(value) for key, value in data.items()}
    if isinstance(data, (list, tuple)):
        return [_plain(item) for item in data]
    if isinstance(data, datetime):
        return data.isoformat()
    if isinstance(data, bytes):
        return data.hex()
    if isinstance(data, float) and math.isinf(data):
        return "Infinity" if data > 0 else "-Infinity"
    return data.wkt if isinstance(data, Geometry) else data
