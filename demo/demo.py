"""Runs the packaged plugin through qgis_process on a generated town, and draws the results.

Usage: demo.py ARCHIVE FOLDER
"""

import os
import shutil
import sys
from pathlib import Path

from qgis.core import QgsApplication, QgsMarkerSymbol

from maps import draw_map, open_layer
from profiles import ScratchProfile
from town import write_town


def estimate(profile: ScratchProfile, algorithm: str, **parameters: Path) -> None:
    print(f"\nqgis_process run voronoiintensity:{algorithm} --",
          *(f"{name}={path.name}" for name, path in parameters.items()), flush=True)
    for lines in profile.run(f"voronoiintensity:{algorithm}", parameters)["log"].values():
        for line in lines:
            print(f"  {line}")


def draw_results(folder: Path) -> None:
    events = open_layer(folder / "burglaries.gpkg")
    events.renderer().setSymbol(QgsMarkerSymbol.createSimple(
        {"color": "255,255,255,150", "size": "0.4", "outline_style": "no"}))
    draw_map([events, open_layer(folder / "burglary_intensity.tif")], "Burglaries in an invented town",
             folder / "burglary_map.png")
    draw_map([open_layer(folder / "crash_intensity.gpkg")], "Crashes on its streets", folder / "crash_map.png")


def main(archive: Path, folder: Path) -> None:
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    write_town(folder)
    profile = ScratchProfile(archive, folder / "qgis")
    estimate(profile, "plane", INPUT=folder / "burglaries.gpkg", STUDY_AREA=folder / "town.gpkg",
             OUTPUT=folder / "burglary_intensity.tif")
    estimate(profile, "network", INPUT=folder / "crashes.gpkg", NETWORK=folder / "streets.gpkg",
             OUTPUT=folder / "crash_intensity.gpkg")

    os.environ.update(profile.environment)
    application = QgsApplication([], False)
    application.initQgis()
    draw_results(folder)
    application.exitQgis()
    print(f"\nRaster:      {folder / 'burglary_intensity.tif'}\nIts map:     {folder / 'burglary_map.png'}")
    print(f"Network:     {folder / 'crash_intensity.gpkg'}\nIts map:     {folder / 'crash_map.png'}")


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]))
