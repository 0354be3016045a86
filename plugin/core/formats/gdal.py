"""GDAL, which is imported only when a file is to be read, and is left as QGIS has set it up."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager
from importlib import import_module
from typing import Any

from ..model.errors import GeostrataError
from ..model.text import tr


def module(name: str) -> Any:
    """`gdal`, `ogr` or `osr`."""
    try:
        return import_module(f"osgeo.{name}")
    except ImportError:
        raise GeostrataError(
            tr(
                "Reading other programs' files needs GDAL for Python. Use the Python of QGIS, or install it: "
                "python3-gdal on Debian and Ubuntu, or gdal from conda-forge."
            )
        ) from None


@contextmanager
def quietly(options: Mapping[str, str] | None = None) -> Iterator[list[str]]:
    """Gathers GDAL's complaints, of which it otherwise prints some and raises others. `options` hold meanwhile."""
    gdal, complaints = module("gdal"), list[str]()

    def note(level: int, _number: int, text: str) -> None:
        if level >= gdal.CE_Failure:
            complaints.append(text)

    with ExitStack() as stack:
        for library in map(module, ("gdal", "ogr", "osr")):
            if hasattr(library, "ExceptionMgr"):
                stack.enter_context(library.ExceptionMgr(useExceptions=False))
            elif library.GetUseExceptions():
                library.DontUseExceptions()
                stack.callback(library.UseExceptions)
        for option, value in (options or {}).items():
            stack.callback(gdal.SetThreadLocalConfigOption, option, gdal.GetThreadLocalConfigOption(option, None))
            gdal.SetThreadLocalConfigOption(option, value)
        gdal.PushErrorHandler(note)
        stack.callback(gdal.PopErrorHandler)
        yield complaints
