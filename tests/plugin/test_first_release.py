"""What was written for release 1.0.0, or saved with it, still works. The records come from record_first_release.py."""

import json
import shutil
import zipfile
from pathlib import Path

import pytest
from qgis.core import QgsProcessingModelAlgorithm, QgsProject

from first_release import ALGORITHMS, CALLS, MODEL_CALL, RECORDS, interface_of, legend_of, results_of, write_inputs
from harness import algorithm
from maps import open_layer


def recorded(part):
    return json.loads((RECORDS / f"{part}.json").read_text())


def assert_kept(now, then, where=""):
    """Names may have been added, and fields at the end. Numbers agree as closely as a Float32 raster can."""
    if isinstance(then, dict):
        assert set(then) <= set(now), where
        for key, value in then.items():
            assert_kept(now[key], value, f"{where}/{key}")
    elif where.endswith("/fields"):
        assert now[:len(then)] == then, where
    else:
        assert now == pytest.approx(then, rel=1e-6, abs=0), where


@pytest.fixture(scope="module")
def input_folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("inputs")
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(folder)
        write_inputs()
    return folder


@pytest.fixture
def inputs(input_folder):
    shutil.copytree(input_folder, ".", dirs_exist_ok=True)


@pytest.fixture
def saved_work():
    with zipfile.ZipFile(RECORDS / "saved.zip") as saved:
        saved.extractall()


@pytest.mark.parametrize("title", CALLS)
def test_a_call_keeps_its_numbers_fields_and_metadata(title, inputs):
    name, parameters = CALLS[title]
    assert_kept(results_of(algorithm(name), parameters), recorded("calls")[title])


@pytest.mark.parametrize("name", ALGORITHMS)
def test_the_interface_has_only_grown(name):
    now, then = interface_of(name), recorded("interface")[name]
    assert then["outputs"].items() <= now["outputs"].items()
    assert [key for key in now["parameters"] if key in then["parameters"]] == list(then["parameters"])
    for key, new in now["parameters"].items():
        old = then["parameters"].get(key)
        if old is None:
            assert new["optional"] or new["default"] is not None, key
            continue
        assert (new["type"], new["default"]) == (old["type"], old["default"]), key
        assert new["optional"] or not old["optional"], key
        if "options" in old:
            assert new["options"][:len(old["options"])] == old["options"], key
        if "range" in old:
            assert new["range"][0] <= old["range"][0] and new["range"][1] >= old["range"][1], key


def test_a_saved_project_and_the_styles_open_whole(saved_work):
    project = QgsProject()
    assert project.read(str(Path("crashes.qgs").resolve()))
    legends = recorded("saved")["legends"]
    assert {Path(layer.source()).name: legend_of(layer) for layer in project.mapLayers().values()} == legends
    for name, legend in legends.items():
        layer = open_layer(Path(name).resolve())
        assert legend_of(layer) == legend


def test_a_saved_model_runs_again_and_renews_its_old_styles(inputs, saved_work):
    model = QgsProcessingModelAlgorithm()
    assert model.fromFile("crashes.model3") and model.validate() == (True, [])
    for style in Path().glob("*.qml"):
        style.write_bytes(style.read_bytes() + b"<!-- old -->")
    assert_kept(results_of(model, MODEL_CALL), recorded("saved")["model"])
    assert [style.name for style in Path().glob("*.qml") if b"<!-- old -->" in style.read_bytes()] == []


def test_saved_segments_serve_as_a_network(inputs, saved_work):
    results = results_of(algorithm("network"), {"INPUT": "events.gpkg", "NETWORK": "segments.gpkg", "JUNCTIONS": 1,
                                                "SEGMENT_LENGTH": 1000, "OUTPUT": "again.gpkg"})
    assert_kept(results["OUTPUT"]["expected_2"], recorded("saved")["model"]["segments:map"]["expected"])
