"""What the two sides of a conflict are called, and the sentences that name them."""

from __future__ import annotations

from dataclasses import dataclass

from ...core.model.conflicts import Conflict, ConflictKind, Side
from ...core.model.results import Status
from ...core.model.text import tr


@dataclass(frozen=True)
class SideNames:
    """Mine and theirs after an update. In a merge one's own work is often what comes in, so there they have names."""

    target: str | None = None
    source: str | None = None

    @classmethod
    def of(cls, status: Status) -> SideNames:
        return cls() if status.merging is None else cls(status.branch, status.merging_from or tr("the other side"))

    def heading(self, side: Side) -> str:
        return self._name(side) or (tr("Mine") if side is Side.MINE else tr("Theirs"))

    def keep(self, side: Side) -> str:
        if name := self._name(side):
            return tr("Keep {side}", side=name)
        return tr("Keep mine") if side is Side.MINE else tr("Keep theirs")

    def problem(self, conflict: Conflict) -> str:
        if self.target is None or conflict.kind is not ConflictKind.EDITED_AND_DELETED:
            return conflict.problem
        gone = Side.MINE if conflict.mine is None else Side.THEIRS
        return tr("It is deleted in {one}, and kept in {other}.", one=self._name(gone), other=self._name(gone.other))

    def advice(self, conflict: Conflict) -> str:
        if conflict.by_field:
            how = [tr("Keep one side, or click the values that you want. You can also type a result.")]
        else:
            how = [f"{self.keep(side)}: {conflict.outcome(side)}" for side in Side]
        if conflict.repair:
            how.append(f"{tr('Repair')}: {conflict.repair_outcome} {tr('The map shows the result in green.')}")
        if self.target is not None:
            how.insert(0, tr("You are bringing {source} into {target}.", source=self.source, target=self.target))
        return "\n".join(how)

    def _name(self, side: Side) -> str | None:
        return self.target if side is Side.MINE else self.source
