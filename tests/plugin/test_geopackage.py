"""A GeoPackage's rows are read and written without QGIS's provider, and must come out as they would with it."""

import os
import sqlite3

import pytest
from osgeo import ogr
from qgis.core import QgsProcessingFeatureSourceDefinition, QgsVectorLayer
from qgis.PyQt.QtCore import QDate

from harness import SQUARE, coordinates, layer, lines, plane, points, refusal, run, save, scatter

FIELDS = "name:string,lanes:integer,code:long,width:double,paved:boolean"
ROWS = [["Łódzka 'A'", 2, 2 ** 40, 7.25, True], ["", -1, 0, 0.0, False], [None] * 5]


def content(result):
    names = [name for name in result.layer().fields().names() if name != "fid"]
    return [(feature.geometry().asWkt(), [feature[name] for name in names]) for feature in result.layer().getFeatures()]


@pytest.mark.parametrize("kind, extra", [("LineString", ""), ("LineStringZM", " 3 4"), ("MultiLineString", "")])
@pytest.mark.parametrize("dated", [False, True])
def test_segments_are_the_same_as_by_way_of_qgis(kind, extra, dated):
    shape = kind + (" (({}))" if "Multi" in kind else " ({})")
    paths = [shape.format(coordinates(SQUARE[n:n + 2]).replace(",", extra + ",") + extra) for n in range(3)]
    roads = save(layer(kind, paths, fields=FIELDS + ",built:date" * dated,
                       rows=[row + [QDate(2020, 2, 29)] * dated for row in ROWS]), "roads.gpkg")
    events = save(layer("Point", [*(f"Point ({coordinates([xy])})" for xy in scatter()), None, "Point EMPTY"],
                        fields="w:double", rows=[[n or None] for n in range(62)]), "events.gpkg")
    given = {"SNAP_DISTANCE": 1000, "SEGMENT_LENGTH": 7, "THINNINGS": 5, "WEIGHT_FIELD": "w"}
    direct = run("network", INPUT=events, NETWORK=roads, OUTPUT="rates.gpkg", **given)
    usual = run("network", INPUT=QgsProcessingFeatureSourceDefinition(events),
                NETWORK=QgsProcessingFeatureSourceDefinition(roads), OUTPUT="memory:", **given)
    assert direct.counts == usual.counts == (59, 3) and content(direct) == content(usual)
    assert direct.layer().extent() == usual.layer().extent()


def test_a_written_table_can_be_searched_and_edited():
    run("network", INPUT=points(SQUARE), NETWORK=lines([SQUARE]), SEGMENT_LENGTH=100, OUTPUT="rates.gpkg")
    dataset = ogr.Open("rates.gpkg", 1)
    table = dataset.GetLayer()
    table.SetSpatialFilterRect(*(SQUARE[0] - 1), *(SQUARE[0] + 250))
    assert [feature.GetFID() for feature in table] == [1, 2, 3]
    del table, dataset
    with sqlite3.connect("rates.gpkg") as database:
        database.execute("DELETE FROM rates WHERE fid > 20")
    database.close()
    assert QgsVectorLayer("rates.gpkg").featureCount() == 20


def test_filters_and_unsaved_edits_are_respected():
    events = QgsVectorLayer(save(points(scatter()), "events.gpkg"))
    events.setSubsetString("fid <= 40")
    assert plane(INPUT=events).counts == (40, 0)
    events.setSubsetString("")
    events.startEditing()
    events.deleteFeatures([1, 2])
    assert plane(INPUT=events).counts == (58, 0)
    events.rollBack()


def test_a_damaged_table_is_refused():
    path = save(points(scatter(3000), fields="note:string", rows=[["x" * 200]] * 3000), "events.gpkg")
    with open(path, "r+b") as file:
        file.seek(os.path.getsize(path) // 2)
        file.write(b"\xff" * 20000)
    assert "breaks off" in refusal("plane", INPUT=path)
