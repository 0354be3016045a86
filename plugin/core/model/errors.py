"""Every failure that Geostrata reports. The message is a sentence for the user."""

from __future__ import annotations

from collections.abc import Sequence

from .text import tr
from .violations import Violation


class GeostrataError(Exception):
    """The root of all errors."""


class InvalidInputError(GeostrataError):
    """A name, value or option cannot be used as given."""


class RefusedEditError(InvalidInputError):
    """A save was refused for the edit of feature `fid`, among the edits at position `layer`. Nothing was written.

    `gone` tells that the file no longer has that feature.
    """

    def __init__(self, reason: str, layer: int, fid: int, *, gone: bool = False) -> None:
        self.layer, self.fid, self.gone = layer, fid, gone
        super().__init__(reason)


class NotFoundError(GeostrataError):
    """No such schema, table, branch, revision, feature or file."""


class OfflineError(GeostrataError):
    """The server cannot be reached."""


class LoginError(OfflineError):
    """The server answered but refused the login."""


class NotPermittedError(GeostrataError):
    """The role lacks a privilege, or the branch is locked."""


class BusyError(GeostrataError):
    """Someone else holds the file or the repository. Trying again later may work."""


class FormatError(GeostrataError):
    """The file or schema is damaged, foreign, or from a newer Geostrata."""


class WrongRepositoryError(GeostrataError):
    """The server does not hold the history that the working copy came from."""


class StructureChangedError(GeostrataError):
    """Tables were altered outside Geostrata, and `refresh` has not recorded it yet."""


class CancelledError(GeostrataError):
    """The user cancelled before anything changed."""

    def __init__(self) -> None:
        super().__init__(tr("Cancelled. Nothing was changed."))


class ActionNeededError(GeostrataError):
    """The user must do something else first."""


class BehindError(ActionNeededError):
    """The branch has revisions that the working copy lacks."""

    def __init__(self, branch: str, behind: int) -> None:
        self.behind = behind
        super().__init__(
            tr(
                "This working copy is {count:# revision|# revisions} behind {branch}. Update it, then commit again.",
                count=behind,
                branch=branch,
            )
        )


class ConflictsError(ActionNeededError):
    """Conflicts wait for a decision."""

    def __init__(self, count: int) -> None:
        self.count = count
        super().__init__(tr("{count:# conflict|# conflicts} must be resolved first.", count=count))


class RulesError(GeostrataError):
    """Edits break rules of the database. `violations` names every offending feature."""

    def __init__(self, violations: Sequence[Violation]) -> None:
        self.violations = list(violations)
        heading = tr("{count:# problem|# problems} must be corrected. Nothing was committed.", count=len(violations))
        super().__init__("\n".join([heading, *(violation.message for violation in violations)]))
