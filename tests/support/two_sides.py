"""Two people's edits, brought together in each way that there is."""

import pytest

from geostrata import Side
from support.editors import Editor

in_update_and_merge = pytest.mark.parametrize("way", ["update", "merge"])


def meet(db, repository, way, *, first, second, **part):
    """`first` gets to trunk. Returns a working copy in which `second` is pending beside it, and that side.

    The copy is None after a merge that needed no review.
    """
    if way == "update":
        late = db.editor(repository, "late", **part).edit(*second)
        db.editor(repository, "early").push(*first)
        late.update()
        return late, Side.MINE
    repository.create_branch("plan")
    db.editor(repository, "late", branch="plan").push(*second)
    db.editor(repository, "early").push(*first)
    path = repository.merge("plan").apply(review_in=db.folder / "review.sqlite").path
    return path and Editor(path), Side.THEIRS
