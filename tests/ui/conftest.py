from support.logins import guarded
from support.qgis_window import analyst

__all__ = ["analyst", "guarded"]
