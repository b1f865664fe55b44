"""What `plane` and `globe` write."""

import numpy as np
import pytest
from osgeo import gdal

from harness import ORIGIN, SQUARE, UTM, box, layer, plane, points, polygons, refusal, reproject, run, scatter

WGS84 = "EPSG:4326"
EARTH_KM2 = 510065621.7


@pytest.mark.parametrize("units, value", [(0, 4), (1, 0.04), (2, 4e-6), (3, 4 * 2.589988110336), (4, 0.01)])
def test_units(units, value):
    result = plane(INPUT=points([ORIGIN + 300] * 4), UNITS=units)
    np.testing.assert_allclose(result.raster().values, value, rtol=1e-6)
    assert result["TOTAL"] == pytest.approx(4, rel=1e-6)


@pytest.mark.parametrize("pixel_size", [3, 333, 1e5])
def test_expected_counts_sum_to_the_total_weight(pixel_size):
    events = points(scatter(), fields="w:double", rows=[[n / 4] for n in range(60)])
    triangle = polygons([np.array([[-10, -10], [2100, -10], [-10, 2100]]) + ORIGIN])
    values = plane(INPUT=events, STUDY_AREA=triangle, WEIGHT_FIELD="w", UNITS=4, PIXEL_SIZE=pixel_size).raster().values
    assert values.sum() == pytest.approx(59 * 60 / 8, rel=1e-6) and values.min() >= 0


def test_output_is_identical_for_any_threads_and_row_order():
    expected = plane(INPUT=points(scatter()), THREADS=1).raster().values
    assert np.array_equal(plane(INPUT=points(scatter()[::-1]), THREADS=2).raster().values, expected)
    assert not np.array_equal(plane(INPUT=points(scatter()), SEED=2).raster().values, expected)


def test_the_grid_starts_at_the_extent_and_the_window_is_their_intersection():
    result = plane(INPUT=points([ORIGIN + 100, ORIGIN + 900]), EXTENT=f"499877,500500,4999000,5000777 [{UTM}]")
    raster = result.raster()
    assert (raster.west, raster.north, raster.pixel, raster.values.shape) == (499877, 5000777, 50, (36, 13))
    assert result.counts == (1, 1)
    np.testing.assert_allclose(raster.values.compressed(), 1 / (0.5 * 0.777), rtol=1e-6)
    assert raster.values.count() == 11 * 16


def test_an_extent_that_starves_the_study_area_of_pixels_gets_a_warning():
    result = plane(INPUT=points(scatter()), EXTENT="400000,600000,4900000,5100000", PIXEL_SIZE=None)
    assert "gets few pixels" in result.warnings


@pytest.mark.parametrize("light, is_faint", [(0, False), (1e-6, False), (1e-15, True)])
def test_weights_too_far_apart_to_resolve_get_a_warning(light, is_faint):
    events = points([ORIGIN + (250, 500), ORIGIN + (750, 500)], fields="w:double", rows=[[1], [light]])
    result = plane(INPUT=events, WEIGHT_FIELD="w", RETENTION=1)
    assert ("only rough, or 0: 200" in result.warnings) == is_faint
    if not is_faint:
        np.testing.assert_allclose(result.raster().values[:, 10:], 2 * light, rtol=1e-6)


def test_a_study_area_with_long_edges_is_read_one_way_and_the_log_says_which():
    bands = polygons([box(-120, 10, 120, 20), box(-120, -20, 120, -10)], WGS84)
    for event, degrees, reading in [((0, 15), 240, "as QGIS draws"), ((150, 15), 120, "to cross the 180th")]:
        result = run("globe", INPUT=points([event], WGS84), STUDY_AREA=bands, PIXEL_SIZE=10, RETENTION=1)
        assert result.raster().values.count() == 2 * degrees / 10 and reading in result.warnings


def test_an_extent_beside_the_study_area_is_refused():
    assert "do not overlap" in refusal("plane", INPUT=points(scatter()), STUDY_AREA=polygons([SQUARE]),
                                       EXTENT="600000,601000,5000000,5001000")


@pytest.mark.parametrize("xy, crs", [([ORIGIN], UTM), ([ORIGIN, ORIGIN + 5, ORIGIN + 9], UTM),
                                     ([(9, 45), (9.1, 45), (9.2, 45)], WGS84)])
def test_events_that_span_no_area_ask_for_a_window(xy, crs):
    assert "Give a study area" in refusal("plane", INPUT=points(xy, crs))


def test_the_file_is_a_described_tiled_compressed_geotiff():
    result = plane(INPUT=points(scatter()), SEED=7, SAMPLING=1, RETENTION=0.25, UNITS=1)
    dataset = gdal.Open(result["OUTPUT"])
    assert dataset.GetRasterBand(1).DataType == gdal.GDT_Float32
    assert dataset.GetRasterBand(1).GetBlockSize() == [256, 256]
    assert dataset.GetMetadata("IMAGE_STRUCTURE")["COMPRESSION"] == "DEFLATE"
    assert dataset.GetSpatialRef().GetAuthorityCode(None) == "32632"
    assert {"UNITS": "events per hectare", "RETENTION": "0.25", "THINNINGS": "30", "SEED": "7",
            "SAMPLING": "independent"}.items() <= dataset.GetMetadata().items()
    assert dataset.GetMetadata()["VERSION"].startswith("Voronoi Intensity ")


@pytest.mark.parametrize("name, extra", [("plane", {"PIXEL_SIZE": 50}), ("globe", {"PIXEL_SIZE": 10})])
def test_the_log_says_why_a_run_stopped(name, extra):
    converged = run(name, INPUT=points(scatter()), THINNINGS=5000, CONVERGENCE=0.2, **extra)
    assert 10 < converged["THINNINGS_DONE"] < 5000 and "converged" in converged.log
    assert converged["TOTAL"] == pytest.approx(60, rel=0.25)
    timed = run(name, INPUT=points(scatter()), TIME_LIMIT=0, **extra)
    assert timed["THINNINGS_DONE"] == 1 and "time limit" in timed.warnings


def test_the_globe_spans_the_whole_map_with_true_areas():
    raster = run("globe", INPUT=points([(0, 0), (180, 0)], WGS84), PIXEL_SIZE=7).raster()
    np.testing.assert_allclose(raster.corners()[[0, -1], [0, -1]], [[-180, 90], [180, -90]], atol=1e-9)
    np.testing.assert_allclose(raster.values, 2 / EARTH_KM2, rtol=1e-5)
    assert "WGS 84" in raster.crs


def test_a_regional_pattern_on_the_globe_agrees_with_the_plane():
    places = np.random.default_rng(3).uniform((8, 44), (10, 46), (40, 2))
    common = {"INPUT": points(places, WGS84), "STUDY_AREA": polygons([box(8, 44, 10, 46)], WGS84), "RETENTION": 1}
    np.testing.assert_allclose(run("globe", PIXEL_SIZE=0.002, **common).raster().at(places),
                               run("plane", **common).raster().at(places, WGS84), rtol=0.01)


@pytest.mark.parametrize("rings", [[box(170, 0, 180, 30), box(-180, 0, -170, 30)], [box(170, 0, 190, 30)],
                                   [box(170, 0, -170, 30)]])
def test_a_study_area_across_the_180th_meridian(rings):
    result = run("globe", INPUT=points([(175, 10), (185, 10)], WGS84), STUDY_AREA=polygons(rings, WGS84),
                 PIXEL_SIZE=1, RETENTION=1)
    values = result.raster().values
    assert values.count() == 20 * 30
    np.testing.assert_allclose(values.compressed(), 2 / (EARTH_KM2 / 4 * 20 / 360), rtol=1e-5)


def test_a_projected_study_area_round_a_pole():
    radius = float(np.hypot(*reproject([(0, -60)], WGS84, "EPSG:3031")[0]))
    disc = layer("CurvePolygon", [f"CurvePolygon (CircularString ({radius} 0, {-radius} 0, {radius} 0))"], "EPSG:3031")
    result = run("globe", INPUT=points([(12, -90), (0, -50)], WGS84), STUDY_AREA=disc, PIXEL_SIZE=1, RETENTION=1)
    assert result.counts == (1, 1)
    np.testing.assert_allclose(result.raster().values.compressed(), 2 / (EARTH_KM2 * (1 - 0.75 ** 0.5)), rtol=1e-4)


def test_a_polar_study_area_that_passes_the_equator_keeps_its_own_pole():
    square = polygons([box(-9e6, -9e6, 9e6, 9e6)], "EPSG:6931")
    result = run("globe", INPUT=points([(5, 80), (5, 70), (5, -80)], WGS84), STUDY_AREA=square, PIXEL_SIZE=5)
    assert result.counts == (2, 1)


def test_the_whole_world_on_another_datum():
    world = polygons([box(-180, -90, 180, 90)], "EPSG:4230")
    result = run("globe", INPUT=points([(5, 50)], WGS84), STUDY_AREA=world, PIXEL_SIZE=30)
    np.testing.assert_allclose(result.raster().values.filled(0), 1 / EARTH_KM2, rtol=1e-5)


def test_the_globe_reads_a_layer_without_crs_as_degrees():
    result = run("globe", INPUT=points([(10, 20), (30, 40)], ""), PIXEL_SIZE=10)
    assert result.counts == (2, 0) and "EPSG:4326" in result.warnings
    assert "impossible" in refusal("globe", INPUT=points(scatter(), ""))
