"""Loads the C++ Processing provider. qgis_process starts Python plugins only, hence these few lines."""

import configparser
import ctypes
import sys
from pathlib import Path
from typing import Optional

from qgis.core import Qgis, QgsApplication
from qgis.gui import QgisInterface
from qgis.PyQt.QtCore import QCoreApplication, QTranslator

FOLDER = Path(__file__).resolve().parent
NAME = "Voronoi Intensity"


class LoadError(Exception):
    """The library cannot be used here; the message says why and what to do."""


def load_library() -> ctypes.CDLL:
    metadata = configparser.ConfigParser()
    metadata.read(FOLDER / "metadata.txt", encoding="utf-8")
    built_for = metadata["general"]["builtForQgis"]
    running = Qgis.QGIS_VERSION.split("-")[0]
    if built_for != running:
        raise LoadError(QCoreApplication.translate(
            "Loader",
            "This copy was built for QGIS {0}, but this is QGIS {1}. To rebuild it for this QGIS, "
            "run ./run install in the plugin's source folder, then restart QGIS.").format(built_for, running))
    try:
        return ctypes.CDLL(str(FOLDER / metadata["general"]["library"]))
    except OSError as error:
        raise LoadError(QCoreApplication.translate(
            "Loader",
            "Its library, built for QGIS {0} on {1}, cannot be loaded here ({2}). To rebuild it for this system, "
            "run ./run install in the plugin's source folder, then restart QGIS."
        ).format(built_for, metadata["general"]["builtForPlatform"], error)) from error


class Plugin:
    def __init__(self, iface: Optional[QgisInterface]) -> None:
        self.iface = iface
        self.library: Optional[ctypes.CDLL] = None
        self.translators = {"algorithms": QTranslator(), "loader": QTranslator()}
        for part, translator in self.translators.items():
            if translator.load(f"{part}_{QgsApplication.locale()}", str(FOLDER / "i18n")):
                QCoreApplication.installTranslator(translator)

    def initProcessing(self) -> None:
        try:
            self.library = load_library()
            self.library.voronoi_register.restype = ctypes.c_bool
            if not self.library.voronoi_register(str(FOLDER).encode()):
                raise LoadError(QCoreApplication.translate("Loader", "QGIS refused its algorithms. Restart QGIS."))
        except LoadError as error:
            QgsApplication.messageLog().logMessage(str(error), NAME, Qgis.Critical, False)
            if self.iface:
                self.iface.messageBar().pushMessage(NAME, str(error), Qgis.Critical, 0)
            else:
                print(f"{NAME}: {error}", file=sys.__stderr__, flush=True)

    def initGui(self) -> None:
        self.initProcessing()

    def unload(self) -> None:
        if self.library:
            self.library.voronoi_unregister()
        self.library = None
        for translator in self.translators.values():
            QCoreApplication.removeTranslator(translator)


def classFactory(iface: Optional[QgisInterface]) -> Plugin:
    return Plugin(iface)
