"""CSV files and spreadsheets without geometry."""

from pathlib import Path

import numpy as np
import pytest

from harness import layer, points, refusal, run, save

ROWS = [(9.125, 45.5, 1.5), (9.25, 45.375, 2), (9.5, 45.625, 3), (9.375, 45.25, 4), (9.3, 45.45, 5)]
QUICK = {"THINNINGS": 5, "PIXEL_SIZE": 2000}


def text(header="name,lon,lat,w", separator=",", mark=".", above="", ending="\n"):
    rows = [separator.join(["Café", *(str(value).replace(".", mark) for value in row)]) for row in ROWS]
    return above + ending.join([header.replace(",", separator), *rows, ""])


def table(content, encoding="utf-8"):
    Path("events.csv").write_bytes(content.encode(encoding))
    return "events.csv"


def assert_same_as_points(source):
    clean = points([row[:2] for row in ROWS], "EPSG:4326", fields="w:double", rows=[row[2:] for row in ROWS])
    result = run("plane", INPUT=source, WEIGHT_FIELD="w", **QUICK)
    assert result["EVENTS_USED"] == 5
    assert np.array_equal(result.raster().values, run("plane", INPUT=clean, WEIGHT_FIELD="w", **QUICK).raster().values)


@pytest.mark.parametrize("content, encoding", [
    (text(), "utf-8"), (text("name,LONGITUDE,Latitude,W"), "utf-8"), (text("name, Lng , Lat (deg),w"), "utf-8"),
    (text("name,long,lat,w"), "utf-8-sig"), (text("Straße,lon,lat,w"), "cp1252"), (text(ending="\r\n"), "utf-8"),
    (text(separator=";", mark=","), "utf-8"), (text(separator="\t"), "utf-8"), (text(ending="\n\n"), "utf-8"),
    (text() + ",,,\n", "utf-8"), (text(above="Crashes in 2023,,,\n,,,\n"), "utf-8"),
])
def test_an_ordinary_csv_gives_the_same_answer_as_a_clean_layer(content, encoding):
    assert_same_as_points(table(content, encoding))


@pytest.mark.parametrize("name", ["events.xlsx", "events.ods"])
def test_a_spreadsheet_with_a_title_above_its_header(name):
    rows = [["Crashes", "", ""], ["Lon", "Lat", "w"], *([str(value) for value in row] for row in ROWS)]
    assert_same_as_points(save(layer("None", [None] * 7, fields="a:string,b:string,c:string", rows=rows), name))


@pytest.mark.parametrize("content, encoding, cause", [
    (text(), "utf-16", "UTF-16"), (text(), "utf-16-be", "UTF-16"), (text(above="Crashes in 2023\n"), "utf-8", "line 2"),
])
def test_a_csv_that_cannot_be_read_names_the_cause(content, encoding, cause):
    assert cause in refusal("plane", INPUT=table(content, encoding))


def test_any_other_table_lists_its_columns():
    message = refusal("plane", INPUT=table(text("name,easting,northing,w")))
    assert "name, easting, northing, w" in message and "Create points layer from table" in message


def test_unreadable_coordinates_are_counted_with_an_example():
    result = run("plane", INPUT=table(text() + "x,9°30'E,45,1\nx,,,1\n"), **QUICK)
    assert result.counts == (5, 2) and "feature 6, with \"9°30'E\"" in result.warnings


def test_swapped_columns_are_suspected():
    assert "swapped" in refusal("plane", INPUT=table("lon,lat\n35,139\n36,140\n35,141\n"))
