"""Starts the real QGIS desktop under Xvfb, and runs a script in it."""

import json
import shutil
import subprocess
from pathlib import Path

from qgis.core import QgsNewsFeedParser

import profiles

# Nothing is fetched from the internet, in QGIS 3.22 or later, and no dialog greets a first run.
QUIET = {
    f"core/{QgsNewsFeedParser.keyForFeed('https://feed.qgis.org/')}/disabled": True,
    "app/plugin_installer/checkOnStart": False, "plugin-manager/automatically-check-for-updates": False,
    "qgis/checkVersion": False, "fonts/downloadMissingFonts": False,
    "migration/fileVersion": 2, "migration/settings": True,
}


def run_session(profile, script):
    """Returns what the script wrote to session.json, after QGIS has ended in good order."""
    settings = profiles.settings_of(profile.folder)
    for key, value in QUIET.items():
        settings.setValue(key, value)
    settings.sync()
    done = subprocess.run(
        ["xvfb-run", "--auto-servernum", "--server-args=-screen 0 1400x1000x24", "timeout", "400",
         shutil.which("qgis.bin") or "qgis", "--nologo", "--noversioncheck",
         "--profiles-path", profile.folder.parents[1], "--code", Path(__file__).with_name(script)],
        env={**profile.environment, "QT_QPA_PLATFORM": "xcb", "HOME": str(Path.cwd())}, capture_output=True, text=True)
    assert Path("session.json").exists(), done.stdout + done.stderr
    session = json.loads(Path("session.json").read_text())
    assert "error" not in session, session["error"]
    assert done.returncode == 0, done.stderr
    return session
