"""A table's spatial rules, in its settings."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import replace

from qgis.PyQt.QtWidgets import QComboBox, QGroupBox, QLineEdit, QVBoxLayout

from ...core.model import rule_settings
from ...core.model.errors import InvalidInputError
from ...core.model.layout import Layout, Table
from ...core.model.spatial_rules import Demand, RuleSetting
from ...core.model.text import tr
from ..basics.widgets import Command, Label, fit_columns, list_view, refill, row
from ..models.rows import RowsModel


class RuleList(QGroupBox):
    """Choosing a rule and a tolerance is enough: it is saved also without a click on Add."""

    def __init__(self) -> None:
        super().__init__(tr("Spatial rules"))
        self._had, self._possible, self._several = list[RuleSetting](), list[RuleSetting](), set[str]()
        self._in_degrees: Collection[str] = ()
        self._rules: RowsModel[RuleSetting] = RowsModel({tr("Rule"): self._worded, tr("Tolerance"): self._distance})
        self._view, self._choice, self._tolerance = list_view(self._rules), QComboBox(), QLineEdit()
        self._view.setFixedHeight(6 * self.fontMetrics().height() + 8)
        self._choice.setAccessibleName(tr("Rule"))
        self._tolerance.setAccessibleName(tr("Tolerance"))
        self._tolerance.setToolTip(tr("A tolerance is a distance of 0 or more, in the units of the coordinates."))
        self._problem = Label()
        buttons = Command(tr("Add"), self._add).button(), Command(tr("Remove"), self._remove).button()
        layout = QVBoxLayout(self)
        layout.addWidget(self._view)
        layout.addWidget(self._choice)
        layout.addLayout(row(self._tolerance, *buttons))
        layout.addWidget(self._problem)
        self._problem.hide()

    def show_table(self, layout: Layout, table: Table, in_degrees: Collection[str]) -> None:
        """`in_degrees` names such columns of the table."""
        self._in_degrees = in_degrees
        self._tolerance.setPlaceholderText(tr("Tolerance, in degrees") if in_degrees else tr("Tolerance"))
        self._several = {"" if one is table else one.name for one in layout.versioned if one.geometries[1:]}
        self._had = [rule_settings.named(layout, table, rule) for rule in table.spatial_rules]
        self._possible = [rule_settings.named(layout, table, rule) for rule in rule_settings.possible(layout, table)]
        self._choice.clear()
        refill(self._choice, [tr("Choose a rule"), *map(self._worded, self._possible)])
        self._fill(self._had)
        self.setVisible(bool(self._possible))

    @property
    def wanted(self) -> list[RuleSetting]:
        """Raises `InvalidInputError` for a tolerance that is no number."""
        if not self._choice.currentIndex():
            return list(self._rules.rows)
        chosen = self._possible[self._choice.currentIndex() - 1]
        others = [rule for rule in self._rules.rows if replace(rule, tolerance=0.0) != chosen]
        return [*others, replace(chosen, tolerance=rule_settings.distance(self._tolerance.text()))]

    @property
    def dropped(self) -> list[RuleSetting]:
        kept = [replace(rule, tolerance=0.0) for rule in self.wanted]
        return [rule for rule in self._had if replace(rule, tolerance=0.0) not in kept]

    def _add(self) -> None:
        try:
            self._fill(self.wanted)
        except InvalidInputError as error:
            self._problem.setText(str(error))
            self._problem.show()

    def _remove(self) -> None:
        chosen = self._rules.at(self._view.currentIndex())
        self._fill([rule for rule in self._rules.rows if rule is not chosen])

    def _fill(self, rules: list[RuleSetting]) -> None:
        self._rules.fill(rules)
        fit_columns(self._view, 360)
        self._choice.setCurrentIndex(0)
        self._tolerance.clear()
        self._problem.hide()

    def _distance(self, rule: RuleSetting) -> str:
        return rule_settings.shown_distance(rule.tolerance, in_degrees=rule.column in self._in_degrees)

    def _worded(self, rule: RuleSetting) -> str:
        other = f"{rule.other}.{rule.other_column}" if rule.other in self._several else rule.other
        text = {
            Demand.VALID: tr("Shapes are valid"),
            Demand.NO_OVERLAP: tr("Features do not overlap"),
            Demand.WITHIN: tr("Each lies within a feature of {other}", other=other),
            Demand.ENDS_ON: tr("Lines end on {other}", other=other),
        }[Demand(rule.demand)]
        return f"{rule.column}: {text}" if "" in self._several else text
