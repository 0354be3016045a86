"""Having open edits saved before the core reads or rewrites a working copy."""

from __future__ import annotations

from collections.abc import Callable

from ...core.model.text import listing, tr
from ...project.copies.open_copy import OpenCopy
from ...project.editing import open_cells
from ...project.repositories.subject import Subject
from ..workbench.workbench import Workbench
from .prompt import Prompt


def with_edits_saved(bench: Workbench, copy: OpenCopy, then: Callable[[], object]) -> None:
    """Call `then` once no layer has unsaved edits. If a save is refused, its guard has said why."""
    for layer in copy.layers():
        open_cells.enter(layer)
    if not copy.unsaved:
        then()
        return
    layers = listing([layer.name() for layer in copy.unsaved])
    text = tr("There are unsaved edits in {layers}. They must be saved to the working copy first.", layers=layers)
    prompt = Prompt(bench, Subject.of_copy(copy), tr("Unsaved edits"), text, tr("Save and continue"))
    prompt.confirm(lambda: then() if copy.save() else None)
