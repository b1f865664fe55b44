"""What `network` reads and writes. Topology itself is tested in the core."""

import numpy as np
import pytest
from osgeo import ogr
from qgis.core import QgsVectorLayer, QgsWkbTypes
from qgis.PyQt.QtCore import QByteArray

from harness import ORIGIN, box, layer, lines, points, polygons, reference_system, refusal, reproject, run, save

ROAD = np.array([[0, 0], [100, 0]]) + ORIGIN
WGS84 = "EPSG:4326"


def on_road(*distances):
    return points([ROAD[0] + (distance, 0) for distance in distances])


@pytest.mark.parametrize("output", ["out.gpkg", "out.shp", "out.geojson", "memory:", "out.gpkg|layername=rates"])
def test_segments_carry_exact_values_and_source_attributes(output):
    network = lines([ROAD], fields="fid:integer,Intensity:string,name:string", rows=[[7, "high", "Größe"]])
    result = run("network", INPUT=on_road(10, 50), NETWORK=network, SEGMENT_LENGTH=30, RETENTION=1, OUTPUT=output)
    assert result.layer().fields().names()[-8:-3] == ["source_fid", "length_m", "intensity", "expected", "fid_2"]
    assert [f.attributes()[-4:-1] for f in result.layer().getFeatures()] == [[7, "high", "Größe"]] * 4
    assert result.column("observed")[0] == 1 and sum(result.column("observed")[1:3]) == 1
    expected = np.array([25 / 30, 5 / 30 + 20 / 70, 25 / 70, 25 / 70])
    np.testing.assert_allclose(result.column("expected"), expected)
    np.testing.assert_allclose(result.column("intensity"), expected / 0.025)
    assert result.column("length_m") == [25] * 4 and result.column("source_fid") == [1] * 4


@pytest.mark.parametrize("output", ["out.gpkg", "out.SHP", "memory:"])
def test_values_that_do_not_fit_their_own_field_are_carried_or_counted(output):
    source = ogr.GetDriverByName("GPKG").CreateDataSource("roads.gpkg")
    table = source.CreateLayer("roads", reference_system("EPSG:32632"), ogr.wkbLineString)
    tags, name = ogr.FieldDefn("tags"), ogr.FieldDefn("name")
    tags.SetSubType(ogr.OFSTJSON)
    name.SetWidth(3)
    table.CreateFields([tags, name, ogr.FieldDefn("photo", ogr.OFTBinary)])
    del source
    network = QgsVectorLayer("roads.gpkg")
    network.startEditing()
    unsaved = next(lines([ROAD]).getFeatures())
    unsaved.setAttributes(["Autogenerate", {"lanes": "2"}, "Long Street", QByteArray(b"abc")])
    network.addFeature(unsaved)
    result = run("network", INPUT=on_road(10), NETWORK=network, SEGMENT_LENGTH=100, OUTPUT=output)
    network.rollBack()
    assert result.column("tags") + result.column("name") == ['{"lanes":"2"}', "Long Street"]
    assert result.column("photo") == ["YWJj" if output == "out.SHP" else QByteArray(b"abc")]
    assert 'such as "fid": 1' in result.warnings


def test_what_a_vector_format_drops_is_logged():
    common = {"INPUT": on_road(10), "NETWORK": lines([ROAD], fields="name_of_street:string", rows=[["A"]])}
    assert "no geometry" in run("network", OUTPUT="out.csv", **common).warnings
    assert run("network", OUTPUT="out.shp", **common).warnings.endswith("'name_of_street' to 'name_of_st'")


def test_geojson_that_cannot_name_the_crs_is_in_degrees():
    crs = "+proj=tmerc +lon_0=9.3 +datum=WGS84"
    result = run("network", INPUT=points([(5, 0)], crs), NETWORK=lines([[(0, 0), (100, 0)]], crs), OUTPUT="a.geojson")
    assert result.layer().extent().xMinimum() == pytest.approx(9.3) and "WGS 84" in result.warnings


@pytest.mark.parametrize("units, value", [(0, 10), (1, 0.01), (2, 16.09344)])
def test_units(units, value):
    result = run("network", INPUT=on_road(30), NETWORK=lines([ROAD]), UNITS=units)
    np.testing.assert_allclose(result.column("intensity"), value)


def test_segments_follow_multipart_lines_with_heights_and_measures():
    network = layer("MultiLineStringZM", ["MultiLineStringZM ((500000 0 0 0, 500030 0 3 30, 500030 10 7 40), "
                                          "(500030 10 7 40, 500030 30 7 60))"])
    result = run("network", INPUT=points([(500000, 0)]), NETWORK=network, SEGMENT_LENGTH=20)
    assert result.layer().wkbType() == QgsWkbTypes.LineStringZM
    # Later releases of QGIS write "LineString ZM".
    assert [feature.geometry().asWkt(6).replace(" ZM", "ZM") for feature in result.layer().getFeatures()] == [
        "LineStringZM (500000 0 0 0, 500020 0 2 20)",
        "LineStringZM (500020 0 2 20, 500030 0 3 30, 500030 10 7 40)",
        "LineStringZM (500030 10 7 40, 500030 30 7 60)"]


def test_a_curved_line_has_its_true_length_and_can_be_joined():
    network = layer("CompoundCurve", ["CompoundCurve (CircularString (499000 0, 500000 1000, 501000 0))",
                                      "CompoundCurve ((500600 800, 500600 900))"])
    result = run("network", INPUT=points([(500000, 1000)]), NETWORK=network)
    assert sum(result.column("length_m")) == pytest.approx(1000 * np.pi + 100, rel=1e-5)
    assert result["COMPONENTS"] == 1


def test_curved_lines_that_cross_stay_a_bridge():
    arcs = layer("CompoundCurve", ["CircularString (499985 0, 500000 15, 500015 0)",
                                   "CircularString (499998 2, 500013 17, 500028 2)"])
    assert run("network", INPUT=points([(500000, 15)]), NETWORK=arcs)["COMPONENTS"] == 2


def test_unusable_lines_are_counted():
    network = layer("LineString", ["LineString (500000 0, 500100 0)", None, "LineString EMPTY",
                                   "LineString (500005 5, 500005 5)", "LineString (500100 0, 500040 0)"])
    result = run("network", INPUT=points([(500010, 3), (500020, -5), (500000, 101)]), NETWORK=network)
    assert result.counts == (2, 1)
    for part in ["no line: 2", "zero length ignored: 1", "counted once: 60 m", "Network length: 100 m",
                 "median 4 m, largest 5 m", "snapping distance: 1"]:
        assert part in result.log


def test_a_shattered_network_gets_a_warning_whose_remedy_works():
    grid = [[(0, n), (70, n)] for n in range(10, 70, 10)] + [[(n, 0), (n, 70)] for n in range(10, 70, 10)]
    common = {"INPUT": on_road(10), "NETWORK": lines(np.array(grid) + ORIGIN)}
    shattered = run("network", **common)
    assert shattered["COMPONENTS"] == 12 and "JUNCTIONS=1" in shattered.warnings
    assert "(rate 0): 770 m" in shattered.log
    joined = run("network", JUNCTIONS=1, **common)
    assert joined["COMPONENTS"] == 1 and "shattered" not in joined.log


def test_the_study_area_clips_lines_and_allows_edge_correction():
    common = {"INPUT": on_road(10, 30, 90), "NETWORK": lines([ROAD]), "RETENTION": 1,
              "STUDY_AREA": polygons([box(20, -5, 200, 5) + ORIGIN])}
    result = run("network", **common)
    assert result.counts == (2, 1) and sum(result.column("length_m")) == pytest.approx(80)
    assert result.layer().extent().xMinimum() == pytest.approx(ORIGIN[0] + 20, abs=1e-6)
    # Both cells are 40 m long, and a corrected end adds 60 / 2 - 10 m.
    assert run("network", EDGE_CORRECTION=1, **common)["TOTAL"] == pytest.approx(1 + 40 / 60)
    assert run("network", EDGE_CORRECTION=2, **common)["TOTAL"] == pytest.approx(2 * 40 / 60)


def test_events_out_of_reach_name_the_distance():
    assert "the nearest is 250 m away" in refusal("network", INPUT=on_road(350), NETWORK=lines([ROAD]))


def test_a_network_must_have_lines():
    blocks = save(polygons([box(0, 0, 9, 9)]), "blocks.shp")
    assert "Polygons to lines" in refusal("network", INPUT=on_road(5), NETWORK=blocks)


@pytest.mark.parametrize("crs", [WGS84, "EPSG:3857", "+proj=utm +zone=32 +datum=WGS84 +units=us-ft"])
def test_lengths_are_metres_and_the_output_stays_in_the_networks_crs(crs):
    tee = np.array([[(0, 0), (1000, 0)], [(300, 0), (300, 500)]]) + ORIGIN
    network = lines([reproject(path, "EPSG:32632", crs) for path in tee], crs)
    result = run("network", INPUT=on_road(200), NETWORK=network, SNAP_DISTANCE=1)
    np.testing.assert_allclose(result.column("intensity"), 1 / 1.5, rtol=1e-3)
    assert result.layer().crs() == network.crs() and result.layer().extent() == network.extent()


def test_streets_along_the_edge_of_a_reprojected_study_area_are_kept():
    steps = np.linspace(0, 0.02, 3)
    junctions = np.stack(np.meshgrid(9 + steps, 45 + steps), axis=-1)
    network = lines([*junctions, *junctions.transpose(1, 0, 2)], WGS84)
    common = {"INPUT": points([(9.004, 45), (9.013, 45.02)], WGS84), "NETWORK": network}
    clipped = run("network", STUDY_AREA=polygons([box(9, 45, 9 + 0.02, 45 + 0.02)], WGS84), **common)
    assert clipped.counts == (2, 0) and clipped["COMPONENTS"] == 1
    assert sum(clipped.column("length_m")) == pytest.approx(sum(run("network", **common).column("length_m")))


def test_a_line_across_the_180th_meridian_takes_the_short_way():
    result = run("network", INPUT=points([(180, 0)], WGS84), NETWORK=lines([[(179.99, 0), (-179.99, 0)]], WGS84))
    assert sum(result.column("length_m")) == pytest.approx(0.02 * 111319.49, rel=1e-5)
    assert result.layer().extent().width() == pytest.approx(0.02)


def test_long_lines_in_degrees_that_cross_stay_a_bridge():
    network = lines([[(9, 45.004), (9.008, 45.004)], [(9.004, 45), (9.004, 45.008)]], WGS84)
    assert run("network", INPUT=points([(9, 45.004)], WGS84), NETWORK=network)["COMPONENTS"] == 2
