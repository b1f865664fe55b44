"""The manual in the package, and the ways to it and to the algorithms."""

import re
from pathlib import Path
from urllib.parse import unquote, urlsplit

from qgis.core import QgsApplication

from profiles import plugin_folder


def all_algorithms():
    return QgsApplication.processingRegistry().providerById("voronoiintensity").algorithms()


def assert_leads_somewhere(link, page):
    parts = urlsplit(link)
    target = (page.parent / unquote(parts.path)).resolve() if parts.path else page
    assert target.is_file(), f"{link} in {page.name}"
    assert not parts.fragment or f'id="{parts.fragment}"' in target.read_text("utf-8"), f"{link} in {page.name}"


def test_every_help_button_opens_its_part_of_the_manual():
    for tool in all_algorithms():
        assert tool.helpUrl().startswith("file:")
        assert_leads_somewhere(tool.helpUrl(), Path("help"))


def test_every_link_and_picture_works_offline(profile):
    pages = list((plugin_folder(profile.folder) / "manual").rglob("*.html"))
    assert {"index.html", "walkthrough.html"} <= {page.name for page in pages}
    for page in pages:
        text = page.read_text("utf-8")
        assert not re.search(r'src="\w+:|\|---|```', text), page.name
        for link in re.findall(r'(?:href|src)="(?!\w+:)([^"]+)"', text):
            assert_leads_somewhere(link, page)


def test_the_toolbox_lists_the_main_algorithm_first_and_a_search_finds_them_all():
    assert min(all_algorithms(), key=lambda tool: (tool.group(), tool.displayName())).name() == "plane"
    assert all({"heatmap", "hotspot"} <= set(tool.tags()) for tool in all_algorithms())
