"""Progress reports and cancelling for long operations."""

from __future__ import annotations

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from .errors import CancelledError


class Progress:
    """Carries reports out of an operation, and a request to cancel into it from any thread.

    `listener` gets the current step and the fraction done, or None where that is unknown.
    """

    def __init__(self, listener: Callable[[str, float | None], None] | None = None) -> None:
        self._listener = listener
        self._lock = threading.Lock()
        self._interrupts: list[Callable[[], object]] = []
        self._cancelled = False
        self._final = False

    @property
    def cancelled(self) -> bool:
        return self._cancelled

    def report(self, step: str, fraction: float | None = None) -> None:
        """Tell the listener where the work stands, and stop here if it was cancelled."""
        if self._listener:
            self._listener(step, None if fraction is None else min(fraction, 1.0))
        if self._cancelled:
            raise CancelledError

    def cancel(self) -> bool:
        """Ask the operation to stop. Returns False when it is too late for that."""
        with self._lock:
            if not self._final:
                self._cancelled = True
                for interrupt in self._interrupts:
                    interrupt()
            return self._cancelled

    def point_of_no_return(self) -> None:
        """Stop now if cancelled; otherwise accept no later cancel."""
        with self._lock:
            if self._cancelled:
                raise CancelledError
            self._final = True

    @contextmanager
    def interrupting(self, interrupt: Callable[[], object]) -> Iterator[None]:
        """Have a cancel call `interrupt`, to break off a statement that is running."""
        with self._lock:
            self._interrupts.append(interrupt)
        try:
            yield
        finally:
            with self._lock:
                self._interrupts.remove(interrupt)
