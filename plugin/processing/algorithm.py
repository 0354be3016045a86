"""What all algorithms share: progress, cancelling, and errors in the user's words."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any, NoReturn

from qgis.core import (
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProcessingParameterBoolean,
)
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtGui import QIcon

from ..core.model.errors import GeostrataError
from ..core.model.progress import Progress
from ..core.model.text import tr
from ..project.compat import ProcessingError, sure
from .inputs import Inputs, Values

Work = Callable[[Progress, QgsProcessingFeedback], Values]


class Algorithm(QgsProcessingAlgorithm):
    """Its id is the name of its class, in lower case."""

    def plan(self, inputs: Inputs) -> Work:
        """Read the inputs and the project on the main thread. The work that this returns runs on another."""
        raise NotImplementedError

    def name(self) -> str:
        return type(self).__name__.lower()

    def icon(self) -> QIcon:
        provider = self.provider()
        return provider.icon() if provider else super().icon()

    def createInstance(self) -> Algorithm:
        return type(self)()

    def prepareAlgorithm(
        self, parameters: Values, context: QgsProcessingContext, feedback: QgsProcessingFeedback | None
    ) -> bool:
        try:
            self._work = self.plan(Inputs(self, parameters, context))
        except GeostrataError as error:
            # Of an error in this step, `processing.run` would say only that there was one.
            self._work = partial(_fail, error)
        return True

    def processAlgorithm(
        self, parameters: Values, context: QgsProcessingContext, feedback: QgsProcessingFeedback | None
    ) -> Values:
        feedback = sure(feedback)
        with explained(), _progress_of(feedback) as progress:
            results = self._work(progress, feedback)
        if feedback.isCanceled():
            feedback.pushWarning(tr("It was too late to cancel. The work is done."))
        return results

    def offer_loading(self) -> None:
        """Ticked in the dialog, but off for a script that does not ask for it."""
        load = QgsProcessingParameterBoolean("LOAD", tr("Add the layers to the project"), False)
        load.setGuiDefaultValueOverride(True)
        self.addParameter(load)


@contextmanager
def explained() -> Iterator[None]:
    """Processing shows a traceback for any exception but its own."""
    try:
        yield
    except GeostrataError as error:
        raise ProcessingError(str(error)) from None


def _fail(error: GeostrataError, *_: object) -> NoReturn:
    raise error


@contextmanager
def _progress_of(feedback: QgsProcessingFeedback) -> Iterator[Progress]:
    shown = ""

    def show(step: str, fraction: float | None) -> None:
        nonlocal shown
        # Each text becomes a line of the log.
        if step != shown:
            shown = step
            feedback.setProgressText(step)
        if fraction is not None:
            feedback.setProgress(100 * fraction)

    progress = Progress(show)
    # The working thread may be waiting for the server, so a queued signal would not reach it.
    canceled: Any = feedback.canceled
    connection = canceled.connect(progress.cancel, Qt.ConnectionType.DirectConnection)
    if feedback.isCanceled():
        progress.cancel()
    try:
        yield progress
    finally:
        canceled.disconnect(connection)
