"""Real files, as their publishers saved them."""

import csv

import numpy as np
import pytest

from harness import refusal, run


def test_montreal(shared):
    result = run("network", INPUT=shared / "field/montreal/bike_accidents.gpkg",
                 NETWORK=shared / "field/montreal/mtl_network.gpkg", OUTPUT="crashes.gpkg")
    assert result["COMPONENTS"] == 3
    assert result.counts == (347, 0)
    assert "distinct locations: 269" in result.log
    assert sum(result.column("expected")) == pytest.approx(347, rel=1e-9)


def test_soho_is_one_network_of_true_length(shared):
    result = run("network", INPUT=shared / "field/soho/SohoPeople.shp", NETWORK=shared / "field/soho/Soho_Network.shp",
                 WEIGHT_FIELD="Count")
    assert result["COMPONENTS"] == 1
    assert sum(result.column("length_m")) == pytest.approx(13900, rel=0.005)
    assert result["TOTAL"] == pytest.approx(392, rel=1e-9)
    assert result.layer().crs().authid() == "EPSG:3857"


def test_new_york_straight_from_the_csv(shared):
    result = run("plane", INPUT=shared / "field/nyc/nyc_crashes_202301.csv")
    assert result.counts == (6683, 561)
    assert "location: 480" in result.log and "location: 81" in result.log


def test_new_york_within_its_boroughs(shared):
    result = run("plane", INPUT=shared / "field/nyc/nyc_crashes_202301.csv",
                 STUDY_AREA=shared / "field/nyc/nybb_16a.zip", UNITS=4)
    assert sum(result.counts) == 7244 and result["EVENTS_USED"] > 6600
    assert result.raster().values.sum() == pytest.approx(result["EVENTS_USED"], rel=1e-6)


def test_earthquakes_add_up(shared):
    values = run("globe", INPUT=shared / "field/earthquakes/earthquakes-23k.csv", UNITS=4).raster().values
    assert values.shape == (720, 1440) and values.count() == values.size and values.min() > 0
    assert values.sum() == pytest.approx(23412, rel=1e-6)
    # The step across the 180th meridian is like the steps beside it.
    steps = np.abs(np.diff(np.log(np.roll(values.data, 10, axis=1)[:, :20]), axis=1)).mean(axis=0)
    assert steps[9] < 1.25 * np.median(steps)


def test_earthquakes_are_too_widespread_for_a_plane(shared):
    assert "voronoiintensity:globe" in refusal("plane", INPUT=shared / "field/earthquakes/earthquakes-23k.csv")


def test_injury_crashes_against_the_others_in_new_york(shared):
    path = shared / "field/nyc/nyc_crashes_202301.csv"
    with open(path, newline="") as table:
        injuries = [int(row["NUMBER OF PERSONS INJURED"]) > 0 for row in csv.DictReader(table)
                    if float(row["LATITUDE"] or 0)]
    result = run("compareplane", INPUT=path, CASES='"NUMBER OF PERSONS INJURED" > 0', PIXEL_SIZE=200)
    assert result.counts == (sum(injuries), 561)
    assert float(result.raster().metadata["OVERALL_RATE"]) == pytest.approx(sum(injuries) / injuries.count(False))


def test_montreal_s_stacks_never_mix_the_seasons_and_so_are_one_incident_each(shared):
    result = run("comparenetwork", INPUT=shared / "field/montreal/bike_accidents.gpkg",
                 NETWORK=shared / "field/montreal/mtl_network.gpkg", CASES="\"Date\" >= '2016/08'", SEGMENT_LENGTH=500)
    assert "as one incident" in result.log and "same location as a baseline point" not in result.log
    assert sum(result.column("observed")) == result["EVENTS_USED"]
