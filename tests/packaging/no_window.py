"""Starts the plugin for Processing alone, with no `iface`, then lists its algorithms and runs one."""

import sys

from qgis import utils
from qgis.core import QgsApplication, QgsProcessingContext, QgsProcessingFeedback


def main(plugins, dsn):
    sys.path.insert(0, plugins)
    utils.plugin_paths = [plugins]
    utils.updateAvailablePlugins()
    assert utils.loadPlugin("geostrata")
    assert utils.startProcessingPlugin("geostrata")
    provider = QgsApplication.processingRegistry().providerById("geostrata")
    sys.stdout.write(" ".join(sorted(algorithm.name() for algorithm in provider.algorithms())))

    inputs = {"DATABASE": dsn, "SCHEMA": "water", "OUTPUT": "mine.sqlite"}
    context, feedback = QgsProcessingContext(), QgsProcessingFeedback()
    assert provider.algorithm("checkout").run(inputs, context, feedback)[1], feedback.textLog()
    assert utils.unloadPlugin("geostrata")


if __name__ == "__main__":
    application = QgsApplication([], False)
    application.initQgis()
    main(*sys.argv[1:])
    application.exitQgis()
