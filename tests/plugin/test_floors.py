"""Each folder of the plugin includes only those below it, in the order of the table in docs/architecture.md."""

import re
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


def test_no_folder_includes_one_above_it():
    floors = re.findall(r"^\| `plugin/(\w+)`", (ROOT / "docs/architecture.md").read_text(encoding="utf-8"), re.M)
    assert set(floors) == {path.parent.name for path in ROOT.glob("plugin/*/*.cpp")}
    for path in ROOT.glob("plugin/*/*.[ch]*"):
        included = re.findall(r'#include "(\w+)/', path.read_text(encoding="utf-8"))
        assert not set(included) & set(floors[:floors.index(path.parent.name)]), path
