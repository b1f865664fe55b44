"""The real QGIS desktop, under Xvfb. What it does there is in desktop_session.py."""

import json
import os
import shutil
import subprocess
from pathlib import Path

import numpy as np

import profiles
from harness import ORIGIN, lines, points, save, scatter


def test_a_session_from_install_to_reload(archive, tmp_path):
    profile = profiles.ScratchProfile(archive, tmp_path / "desktop")
    profiles.uninstall(profile.folder)
    settings = profiles.settings_of(profile.folder)
    for key, value in {"core/NewsFeed/httpsfeedqgisorg/disabled": True, "app/plugin_installer/checkOnStart": False,
                       "qgis/checkVersion": False, "migration/fileVersion": 2, "migration/settings": True}.items():
        settings.setValue(key, value)
    settings.sync()
    save(points(scatter(400)), "events.gpkg")
    streets = [[(0, n), (1000, n)] for n in range(0, 1001, 100)] + [[(0, 0), (0, 1000)]]
    save(lines(np.array(streets) + ORIGIN), "roads.gpkg")

    environment = {**profile.environment, "QT_QPA_PLATFORM": "xcb", "HOME": str(tmp_path)}
    script = Path(__file__).with_name("desktop_session.py")
    done = subprocess.run(
        ["xvfb-run", "--auto-servernum", "--server-args=-screen 0 1400x1000x24", "timeout", "150",
         shutil.which("qgis.bin") or "qgis", "--nologo", "--noversioncheck",
         "--profiles-path", str(tmp_path / "desktop"), "--code", script],
        env=environment, capture_output=True, text=True)
    assert Path("session.json").exists(), done.stdout + done.stderr
    session = json.loads(Path("session.json").read_text())
    if os.environ.get("VORONOI_SCREENSHOTS"):
        shutil.copytree("screenshots", os.environ["VORONOI_SCREENSHOTS"], dirs_exist_ok=True)

    raster = ["Intensity of events (per km²)", "singlebandpseudocolor"]
    segments = ["Intensity of events (per km)", "graduatedSymbol"]
    scores = ["Smoothing scores of events", None]
    assert session == {
        "plane": [raster], "network": [segments], "globe": [raster], "autoplane": [raster], "autonetwork": [segments],
        "selectplane": [["Intensity at events (per km²)", "graduatedSymbol"], scores],
        "selectnetwork": [["Intensity at events (per km)", "graduatedSymbol"], scores],
        "cancelled": [], "registered after unloading": False, "unloaded during a task": "finished",
        "after reloading": [raster],
        # QGIS 3.22 runs every model in the foreground, so these are the five algorithms and two more runs of `plane`.
        "background tasks": 7,
    }
    assert done.returncode == 0, done.stderr
