"""Painting a revision's row: its piece of the branch graph, its names, its message and who made it."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from qgis.PyQt.QtCore import QModelIndex, QPointF, QRect, QRectF, QSize, Qt
from qgis.PyQt.QtGui import QColor, QPainter, QPainterPath, QPalette, QPen
from qgis.PyQt.QtWidgets import QStyle, QStyledItemDelegate, QStyleOptionViewItem, QWidget

from ...core.model.dates import to_the_minute
from ...core.model.history import Revision
from ...project.layers import styles
from ..basics import words
from ..models.log import Entry, LogModel

_PADDING = 4


def branch_colour(branch_id: int) -> str:
    return styles.PALETTE[(branch_id - 1) % len(styles.PALETTE)]


class GraphDelegate(QStyledItemDelegate):
    """`labels` holds each revision's names with their colours. `own` is the working copy's revision."""

    def __init__(self, model: LogModel, parent: QWidget) -> None:
        super().__init__(parent)
        self._model, self._view = model, parent
        self.labels: Mapping[int, Sequence[tuple[str, str]]] = {}
        self.own: int | None = None

    def sizeHint(self, option: QStyleOptionViewItem, index: QModelIndex) -> QSize:
        return QSize(0, 2 * option.fontMetrics.height() + 2 * _PADDING)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: QModelIndex) -> None:
        entry, step = self._model.entries[index.row()], option.fontMetrics.height() * 0.8
        self._view.style().drawPrimitive(QStyle.PrimitiveElement.PE_PanelItemViewItem, option, painter, self._view)
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        self._paint_graph(painter, option, entry, step)
        indent = round(entry.graph.width * step) + _PADDING * 2
        self._paint_text(painter, option, entry.revision, option.rect.adjusted(indent, _PADDING, -_PADDING, -_PADDING))
        painter.restore()

    def _paint_graph(self, painter: QPainter, option: QStyleOptionViewItem, entry: Entry, step: float) -> None:
        box = QRectF(option.rect)

        def at(lane: int, y: float) -> QPointF:
            return QPointF(box.left() + _PADDING + (lane + 0.5) * step, y)

        middle = box.center().y()
        for lines, top, bottom in ((entry.graph.above, box.top(), middle), (entry.graph.below, middle, box.bottom())):
            for line in lines:
                path, half = QPainterPath(at(line.start, top)), (top + bottom) / 2
                path.cubicTo(at(line.start, half), at(line.end, half), at(line.end, bottom))
                painter.strokePath(path, QPen(QColor(branch_colour(line.branch_id)), 2))
        colour, own = QColor(branch_colour(entry.revision.branch_id)), entry.revision.rev == self.own
        painter.setPen(QPen(colour if own else option.palette.base().color(), 2 if own else 1))
        painter.setBrush(option.palette.base() if own else colour)
        painter.drawEllipse(at(entry.graph.lane, middle), step * 0.36, step * 0.36)

    def _paint_text(self, painter: QPainter, option: QStyleOptionViewItem, revision: Revision, box: QRect) -> None:
        metrics = option.fontMetrics
        selected = bool(option.state & QStyle.StateFlag.State_Selected)
        ink = option.palette.color(QPalette.ColorRole.HighlightedText if selected else QPalette.ColorRole.Text)
        line = QRect(box.left(), box.top(), box.width(), metrics.height())
        for name, colour in self.labels.get(revision.rev, ()):
            shown = metrics.elidedText(name, Qt.TextElideMode.ElideRight, box.width() // 3)
            pill = QRect(line.left(), line.top(), metrics.horizontalAdvance(shown) + 2 * _PADDING, line.height())
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(styles.tint(colour, 80))
            painter.drawRoundedRect(pill, _PADDING, _PADDING)
            painter.setPen(ink)
            painter.drawText(pill, Qt.AlignmentFlag.AlignCenter, shown)
            line.setLeft(pill.right() + _PADDING)
        details = [str(revision.rev), revision.author, to_the_minute(revision.date), _counts(revision)]
        below = QRect(box.left(), line.bottom() + 1, box.width(), metrics.height())
        texts = ((line, words.first_line(revision.message), 255), (below, " · ".join(filter(None, details)), 160))
        for place, text, alpha in texts:
            ink.setAlpha(alpha)
            painter.setPen(ink)
            painter.drawText(
                place,
                Qt.AlignmentFlag.AlignVCenter,
                metrics.elidedText(text, Qt.TextElideMode.ElideRight, place.width()),
            )


def _counts(revision: Revision) -> str:
    counts = revision.counts
    signs = (("+", counts.inserted), ("~", counts.updated), ("\N{MINUS SIGN}", counts.deleted))
    return " ".join(f"{sign}{count}" for sign, count in signs if count)
