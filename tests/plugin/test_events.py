"""Events and weights as users bring them."""

from pathlib import Path

import numpy as np
import pytest
from qgis.core import (QgsGeometry, QgsPoint, QgsProcessingContext, QgsProcessingFeatureSourceDefinition, QgsProject,
                       QgsVectorLayer)

from harness import ORIGIN, coordinates, layer, lines, plane, points, refusal, reproject, run, save, scatter

WGS84 = "EPSG:4326"


def assert_same_as_clean(result, xy):
    assert np.array_equal(result.raster().values, plane(INPUT=points(xy)).raster().values)


def test_each_point_of_a_multipoint_is_an_event_and_heights_are_ignored():
    xy = scatter(6)
    parts = [", ".join(f"({coordinates([[*point, 5, 6]])})" for point in group) for group in (xy[:4], xy[4:])]
    result = plane(INPUT=layer("MultiPointZM", [f"MultiPointZM ({part})" for part in parts] + ["MultiPointZM EMPTY"]))
    assert result.counts == (6, 1)
    assert_same_as_clean(result, xy)


def test_null_empty_and_non_finite_locations_are_skipped():
    broken = [None, "Point EMPTY", QgsGeometry(QgsPoint(np.inf, 1)), QgsGeometry(QgsPoint(1, np.nan)),
              "Point (1e300 1)"]
    result = plane(INPUT=layer("Point", [f"Point ({coordinates([point])})" for point in scatter()] + broken))
    assert result.counts == (60, 5) and "unusable location: 5" in result.warnings
    assert_same_as_clean(result, scatter())


def test_a_filter_and_a_selection_are_respected():
    events = points(scatter(), fields="n:integer", rows=[[n] for n in range(60)])
    assert_same_as_clean(plane(INPUT=save(events, "events.gpkg") + "|subset=n < 25"), scatter()[:25])
    context = QgsProcessingContext()
    project = QgsProject()
    project.addMapLayer(events)
    context.setProject(project)
    selected = QgsProcessingFeatureSourceDefinition(events.id(), True)
    assert "Selected features only" in refusal("plane", context=context, INPUT=selected)
    events.selectByExpression("n >= 50")
    assert_same_as_clean(plane(context=context, INPUT=selected), scatter()[50:])


def test_an_empty_layer_and_the_wrong_geometry_are_refused():
    assert "is empty" in refusal("plane", INPUT=points([]))
    message = refusal("plane", INPUT=lines([scatter(3)]))
    assert "LineString" in message and "Centroids" in message


def test_other_geometry_in_a_mixed_layer_is_counted():
    shapes = ['{"type": "Point", "coordinates": [%s, %s]}' % xy for xy in [(9, 45), (9.1, 45), (9, 45.1)]]
    shapes.append('{"type": "LineString", "coordinates": [[9, 45], [10, 46]]}')
    features = ",".join('{"type": "Feature", "properties": {}, "geometry": %s}' % shape for shape in shapes)
    Path("mixed.geojson").write_text('{"type": "FeatureCollection", "features": [%s]}' % features)
    result = run("plane", INPUT=QgsVectorLayer("mixed.geojson"), THINNINGS=5)
    assert result.counts == (3, 1) and "not points: 1" in result.log


@pytest.mark.parametrize("crs", [WGS84, "EPSG:3857"])
def test_a_lone_0_0_is_a_missing_location(crs):
    result = run("plane", INPUT=points([*reproject(scatter(), "EPSG:32632", crs), (0, 0), (0, 0)], crs), THINNINGS=5)
    assert result.counts == (60, 2) and "0,0" in result.warnings


def test_0_0_among_other_events_is_a_place():
    places = [(0, 0), *np.random.default_rng(1).uniform(-3, 3, (30, 2))]
    assert run("plane", INPUT=points(places, WGS84), THINNINGS=5).counts == (31, 0)


def test_far_outliers_that_inflate_the_window_get_a_warning():
    assert "outliers (1)" in run("plane", INPUT=points([*scatter(), ORIGIN + 30000]), THINNINGS=5).warnings
    assert "outliers" not in run("plane", INPUT=points(scatter()), THINNINGS=5).log


@pytest.mark.parametrize("others, stacked", [(100, 8), (100, 300), (6000, 900)])
def test_so_does_a_stack_at_one_far_placeholder(others, stacked):
    events = points([*scatter(others), *[ORIGIN + 30000] * stacked])
    assert f"outliers ({stacked})" in run("plane", INPUT=events, THINNINGS=1, PIXEL_SIZE=500).warnings


def weighted(*weights, kind="string"):
    events = points(scatter(len(weights)), fields=f"w:{kind}", rows=[[weight] for weight in weights])
    return {"INPUT": events, "WEIGHT_FIELD": "w"}


@pytest.mark.parametrize("text, value", [
    (" 2 ", 2), ("2,5", 2.5), ("0,125", 0.125), ("1 234,5", 1234.5), ("1\u00a0234", 1234), ("1.234,5", 1234.5),
    ("1,234.5", 1234.5), ("1,234,567", 1234567), ("1.234", 1.234), ("1e2", 100), ("+3", 3), ("1234,567", 1234.567),
    ("\uff11\uff12\uff0e\uff15", 12.5),
])
def test_weights_stored_as_text(text, value):
    assert plane(**weighted(text, "1"))["TOTAL"] == pytest.approx(value + 1, rel=1e-6)


@pytest.mark.parametrize("weights, kind", [(("", "  ", None, "0", "3"), "string"),
                                           ((None, None, None, 0, 3), "double")])
def test_an_empty_weight_skips_and_a_zero_weight_is_used(weights, kind):
    result = plane(**weighted(*weights, kind=kind))
    assert result.counts == (2, 3) and result["TOTAL"] == pytest.approx(3) and "empty weight: 3" in result.log


@pytest.mark.parametrize("text, cause", [("-2", "negative"), ("many", "not a finite"), ("nan", "not a finite"),
                                         ("inf", "not a finite"), ("1 2", "not a finite"), ("1,2,3", "not a finite"),
                                         ("1,234", "ambiguous"), ("1.234", "ambiguous")])
def test_a_bad_weight_names_the_feature_and_the_value(text, cause):
    message = refusal("plane", **weighted("1", text, "2,5"))
    assert f'"{text}" of feature 2' in message and cause in message


def test_a_missing_weight_field_lists_the_fields():
    assert "Choose one of: w." in refusal("plane", **{**weighted("1"), "WEIGHT_FIELD": "count"})


def test_weights_that_are_all_zero_or_overflow():
    result = plane(**weighted(0, 0, kind="double"))
    assert result.raster().values.max() == 0 and "Every weight" in result.warnings
    assert "Rescale the weights" in refusal("plane", **weighted(1e308, 1e308, 1, kind="double"))
