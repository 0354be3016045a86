import threading

from qgis.core import QgsApplication
from qgis.gui import QgsFilterLineEdit
from qgis.PyQt.QtCore import QThreadPool

from geostrata import CancelledError


def test_a_task_runs_while_all_threads_of_qgis_are_taken(analyst):
    pool, free, results = QThreadPool.globalInstance(), threading.Event(), []
    for _ in range(pool.maxThreadCount()):
        pool.start(free.wait)
    try:
        analyst.plugin.bench.tasks.start("Answer", lambda _: 42, results.append, results.append)
        analyst.wait()
    finally:
        free.set()

    analyst.wait(lambda: not QgsApplication.taskManager().countActiveTasks())
    assert results == [42]


def test_the_cancel_button_of_qgis_stops_the_work(analyst):
    stopped, errors = threading.Event(), []

    def work(progress):
        with progress.interrupting(stopped.set):
            progress.report("Waiting", 0.5)
            stopped.wait(60)
        progress.report("Going on")

    analyst.plugin.bench.tasks.start("Wait", work, errors.append, errors.append)
    (listed,) = QgsApplication.taskManager().activeTasks()
    analyst.spin(lambda: listed.progress() == 50)
    listed.cancel()
    analyst.wait()

    assert [type(error) for error in errors] == [CancelledError]


def test_a_fault_in_the_work_is_reported_in_a_sentence(analyst):
    errors = []

    analyst.plugin.bench.tasks.start("Fail", lambda _: 1 / 0, errors.append, errors.append)
    analyst.wait()

    assert "fault of its own: division by zero" in str(errors[0])


def test_a_search_that_is_due_while_the_plugin_closes_starts_no_task(analyst, office):
    analyst.open(office)
    search = analyst.panel.tab("History").widget.findChild(QgsFilterLineEdit)
    tasks = analyst.plugin.bench.tasks

    analyst.plugin.unload()
    search.returnPressed.emit()

    assert tasks.idle
