"""Ranked hotspots, against sums over what was written and counts of the events in them."""

import numpy as np
import pytest
from qgis.core import QgsGeometry, QgsPointXY

from harness import ORIGIN, SQUARE, UTM, lines, plane, points, polygons, refusal, reproject, run, scatter

WANTED = {"OUTPUT_HOTSPOTS": "TEMPORARY_OUTPUT"}
FIELDS = ["rank", "expected", "observed", "area_km2", "intensity", "share", "cum_share"]


def clustered():
    """Three clusters in SQUARE, one of them on its edge."""
    random = np.random.default_rng(4)
    clusters = [random.normal(centre, 25, (count, 2)) for centre, count in (((200, 300), 90), ((700, 800), 60),
                                                                            ((985, 400), 70))]
    xy = np.vstack(clusters)
    return np.vstack([xy[xy[:, 0] < 1000] + ORIGIN, scatter(40)])


def hotspots_of(result):
    found = list(result.layer("OUTPUT_HOTSPOTS").getFeatures())
    assert [spot["rank"] for spot in found] == list(range(1, len(found) + 1))
    expected = np.array([spot["expected"] for spot in found])
    assert (np.diff(expected) <= 0).all()
    assert [spot["share"] for spot in found] == pytest.approx(100 * expected / result["TOTAL"])
    assert [spot["cum_share"] for spot in found] == pytest.approx(100 * expected.cumsum() / result["TOTAL"])
    assert all(spot.geometry().isGeosValid() for spot in found)
    return found


def touching(spot, xy, distance=0):
    return np.array([spot.geometry().distance(QgsGeometry.fromPointXY(QgsPointXY(*point))) <= distance for point in xy])


def centres_of(raster):
    return ((raster.corners()[:-1, :-1] + raster.corners()[1:, 1:]) / 2).reshape(-1, 2)


@pytest.mark.parametrize("share", [25, 95])
def test_polygons_hold_the_highest_pixels_and_the_events_in_them(share):
    xy = clustered()
    weights = np.random.default_rng(1).integers(1, 4, len(xy))
    result = plane(INPUT=points(xy, fields="w:integer", rows=weights[:, None].tolist()), WEIGHT_FIELD="w",
                   PIXEL_SIZE=20, HOTSPOT_SHARE=share, **WANTED)
    assert result.layer("OUTPUT_HOTSPOTS").fields().names() == FIELDS
    rates, pixel_km2 = result.raster().values.ravel(), 0.02 ** 2
    is_hot = np.zeros(len(rates), bool)
    for spot in hotspots_of(result):
        inside = touching(spot, centres_of(result.raster()))
        is_hot |= inside
        assert spot["expected"] == pytest.approx(rates[inside].sum() * pixel_km2)
        assert spot["area_km2"] == pytest.approx(inside.sum() * pixel_km2)
        assert spot["intensity"] == pytest.approx(rates[inside].mean())
        assert spot["observed"] == weights[touching(spot, xy)].sum()
    assert rates[is_hot].min() >= rates[~is_hot].max()
    assert rates[is_hot].sum() - rates[is_hot].min() < share / 100 * rates.sum() <= rates[is_hot].sum()
    assert f"{100 * is_hot.mean():.2g}% of the area" in result.log
    assert f"holds {100 * rates[is_hot].sum() / rates.sum():.2g}% of the expected" in result.log
    assert not result.warnings


def test_polygons_stop_at_the_study_area_in_a_crs_in_feet():
    feet = "+proj=utm +zone=32 +datum=WGS84 +units=ft"
    triangle = reproject(SQUARE[:3], UTM, feet)
    result = plane(INPUT=points(reproject(clustered(), UTM, feet), feet), STUDY_AREA=polygons([triangle], feet),
                   HOTSPOT_SHARE=100, UNITS=4, OUTPUT_HOTSPOTS="range.gpkg")
    [spot] = hotspots_of(result)
    assert spot["area_km2"] == pytest.approx(0.5) == spot.geometry().area() * 0.3048 ** 2 / 1e6
    assert spot["observed"] == result["EVENTS_USED"] == pytest.approx(spot["intensity"] * 0.5)


def test_a_hotspot_across_the_180th_meridian_is_one():
    xy = np.random.default_rng(2).normal((180, 60), (6, 3), (150, 2))
    xy[:, 0] = (xy[:, 0] + 180) % 360 - 180
    result = run("globe", INPUT=points(xy, "EPSG:4326"), PIXEL_SIZE=5, THINNINGS=20, HOTSPOT_SHARE=60, **WANTED)
    [spot] = hotspots_of(result)
    raster = result.raster()
    north = np.radians(raster.corners()[:, :-1, 1])
    km2 = (-np.diff(np.sin(north), axis=0) * np.radians(5) * 6371.0071809 ** 2).ravel()
    inside = touching(spot, centres_of(raster))
    assert spot.geometry().boundingBox().width() == 360 and spot["observed"] == touching(spot, xy).sum()
    assert spot["area_km2"] == pytest.approx(km2[inside].sum())
    assert spot["expected"] == pytest.approx((raster.values.ravel() * km2)[inside].sum())


def test_a_flat_map_warns_and_an_empty_one_has_no_hotspots():
    assert "nearly flat" in plane(INPUT=points(scatter(1)), RETENTION=1, **WANTED).warnings
    empty = plane(INPUT=points(scatter(2), fields="w:integer", rows=[[0], [0]]), WEIGHT_FIELD="w",
                  OUTPUT_HOTSPOTS="none.gpkg")
    assert empty.layer("OUTPUT_HOTSPOTS").featureCount() == 0 and "no hotspots" in empty.warnings


@pytest.mark.parametrize("share", [0, 101, "nan"])
def test_an_impossible_share_is_refused(share):
    assert "HOTSPOT_SHARE" in refusal("plane", INPUT=points(scatter()), HOTSPOT_SHARE=share)


def streets(fields="name:string", rows=(["High"], ["Cross"], ["Far"])):
    """Two that cross at a shared vertex, and one that leaves the first at its end."""
    paths = [[(0, 500), (500, 500), (1000, 500)], [(500, 0), (500, 500), (500, 1000)], [(1000, 500), (1000, 0)]]
    return lines([np.array(path) + ORIGIN for path in paths], fields=fields, rows=rows)


def crashes():
    random = np.random.default_rng(3)
    return np.array([(500, 500)] * 6 + [(x, 500) for x in random.normal(500, 30, 40)] + [(x, 500) for x in (90, 800)]
                    + [(500, y) for y in random.normal(500, 15, 12)]
                    + [(1000, y) for y in random.normal(200, 10, 25)]) + ORIGIN


def test_stretches_run_through_junctions_and_carry_their_main_street():
    result = run("network", INPUT=points(crashes()), NETWORK=streets(), SEGMENT_LENGTH=10, HOTSPOT_SHARE=60, **WANTED)
    segments = list(result.layer().getFeatures())
    middles = [segment.geometry().centroid().asPoint() for segment in segments]
    expected, observed = (np.array(result.column(name)) for name in ("expected", "observed"))
    assert observed.sum() == len(crashes())
    found = hotspots_of(result)
    assert [spot["name"] for spot in found] == ["High", "Far"]
    is_hot = np.zeros(len(segments), bool)
    for spot in found:
        inside = touching(spot, middles, 1e-6)
        is_hot |= inside
        assert spot["expected"] == pytest.approx(expected[inside].sum())
        assert spot["length_m"] == pytest.approx(10 * inside.sum()) == spot.geometry().length()
        assert spot["intensity"] == pytest.approx(1000 * spot["expected"] / spot["length_m"])
        assert spot["observed"] == observed[inside].sum() == touching(spot, crashes(), 1e-6).sum()
    assert {segment["name"] for segment, hot in zip(segments, is_hot) if hot} == {"High", "Cross", "Far"}
    assert expected[is_hot].min() >= expected[~is_hot].max()
    assert expected[is_hot].sum() - expected[is_hot].min() < 0.6 * expected.sum() <= expected[is_hot].sum()
    assert "of the length" in result.log


@pytest.mark.parametrize("extension", ["shp", "geojson", "csv"])
def test_hotspots_fit_other_formats(extension):
    wanted = {"INPUT": points(crashes()), "THINNINGS": 25, "HOTSPOT_SHARE": 100}
    for result in (run("network", NETWORK=streets(), OUTPUT_HOTSPOTS=f"a.{extension}", **wanted),
                   plane(OUTPUT_HOTSPOTS=f"b.{extension}", **wanted)):
        assert [float(count) for count in result.column("observed", "OUTPUT_HOTSPOTS")] == [len(crashes())]


def test_a_call_written_for_the_first_release_keeps_its_fields_names_and_places():
    given = {"INPUT": points(crashes()), "THINNINGS": 5, "SEGMENT_LENGTH": 500,
             "NETWORK": streets("observed:string,group:string", [["1999", "A"]] * 3)}
    own = ["source_fid", "length_m", "intensity", "expected"]
    old = run("network", **given)
    assert old.layer().fields().names() == own + ["observed", "group", "observed_2"]
    assert set(old.column("observed")) == {"1999"} and sum(old.column("observed_2")) == len(crashes())
    assert "observed_2" in old.warnings
    new = run("network", GROUP_BY="1", **given)
    assert new.layer().fields().names() == own + ["observed", "group", "observed_2", "group_2"]
    assert set(new.column("observed_2")) == {"1999"} and sum(new.column("observed")) == len(crashes())


def test_the_two_outputs_may_share_a_geopackage_but_not_a_layer():
    given = {"INPUT": points(crashes()), "NETWORK": streets(), "THINNINGS": 5}
    result = run("network", OUTPUT="a.gpkg|layername=rates", OUTPUT_HOTSPOTS="a.gpkg|layername=worst", **given)
    assert hotspots_of(result) and sum(result.column("expected")) == pytest.approx(len(crashes()))
    assert "would overwrite" in refusal("network", OUTPUT="b.gpkg", OUTPUT_HOTSPOTS="b.gpkg", **given)
