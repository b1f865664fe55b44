"""Records what release 1.0.0 gives and saves, for test_first_release.py. Run it after adding a call:

    PYTHONPATH=scripts /usr/bin/python3 tests/plugin/record_first_release.py "$(./run release-1.0.0)/package.zip"
"""

import importlib
import json
import os
import re
import sys
import tempfile
import zipfile
from pathlib import Path

from qgis.core import (QgsApplication, QgsProcessingModelAlgorithm, QgsProcessingModelChildAlgorithm,
                       QgsProcessingModelChildParameterSource as Source, QgsProcessingModelOutput,
                       QgsProcessingModelParameter, QgsProcessingParameterFeatureSource, QgsProject, QgsSettings)

from first_release import ALGORITHMS, CALLS, MODEL_CALL, RECORDS, interface_of, legend_of, results_of, write_inputs
from harness import algorithm
from maps import open_layer
from profiles import PLUGIN, ScratchProfile, plugin_folder


def add_step(model, name, algorithm_name, has_map=True, **given):
    """Stores every default as a value, as the modeler does."""
    step = QgsProcessingModelChildAlgorithm(f"voronoiintensity:{algorithm_name}")
    step.setChildId(name)
    step.setDescription(name)
    for parameter in step.algorithm().parameterDefinitions():
        if not parameter.isDestination():
            source = given.get(parameter.name(), parameter.defaultValue())
            step.addParameterSources(parameter.name(),
                                     [source if isinstance(source, Source) else Source.fromStaticValue(source)])
    if has_map:
        output = QgsProcessingModelOutput("map", "map")
        output.setChildId(name)
        output.setChildOutputName("OUTPUT")
        step.setModelOutputs({"map": output})
    model.addChildAlgorithm(step)


def users_model():
    model = QgsProcessingModelAlgorithm("Crashes")
    for name in ("events", "roads"):
        model.addModelParameter(QgsProcessingParameterFeatureSource(name), QgsProcessingModelParameter(name))
    events, roads = Source.fromModelParameter("events"), Source.fromModelParameter("roads")
    add_step(model, "choice", "selectplane", has_map=False, INPUT=events, THINNINGS=30)
    add_step(model, "raster", "plane", INPUT=events, PIXEL_SIZE=50, UNITS=1,
             RETENTION=Source.fromChildOutput("choice", "RETENTION"))
    add_step(model, "segments", "network", INPUT=events, NETWORK=roads, SEGMENT_LENGTH=300, JUNCTIONS=1)
    model.updateDestinationParameters()
    return model


def save_work():
    """A model, its results with their styles, and a project that shows them."""
    model = users_model()
    assert model.toFile("crashes.model3")
    results = results_of(model, MODEL_CALL)
    QgsSettings().setValue("core/projects/anonymize_saved_projects", True)
    project = QgsProject()
    layers = {name: open_layer(Path(name).resolve()) for name in ("rates.tif", "segments.gpkg")}
    project.addMapLayers(layers.values())
    assert project.write(str(Path("crashes.qgs").resolve()))
    return {"model": results, "legends": {name: legend_of(layer) for name, layer in layers.items()}}


def record():
    write_inputs()
    records = {"interface": {name: interface_of(name) for name in ALGORITHMS}, "saved": save_work(), "calls": {}}
    RECORDS.mkdir(exist_ok=True)
    with zipfile.ZipFile(RECORDS / "saved.zip", "w", zipfile.ZIP_DEFLATED) as saved:
        for name in ("crashes.model3", "crashes.qgs", "rates.tif", "rates.qml", "segments.gpkg", "segments.qml"):
            saved.write(name)
    for title, (name, parameters) in CALLS.items():
        records["calls"][title] = results_of(algorithm(name), parameters)
    for part, content in records.items():
        # One line for each innermost list or table.
        text = re.sub(r"\[[^][]*\]", lambda match: " ".join(match[0].split()), json.dumps(content, indent=1))
        text = re.sub(r"\{[^{}]{0,200}\}", lambda match: " ".join(match[0].split()), text)
        (RECORDS / f"{part}.json").write_text(text + "\n")


def main(archive):
    with tempfile.TemporaryDirectory() as folder:
        profile = ScratchProfile(archive, Path(folder, "qgis"))
        os.environ.update(profile.environment)
        os.chdir(folder)
        application = QgsApplication([], False)
        application.initQgis()
        sys.path.insert(0, str(plugin_folder(profile.folder).parent))
        plugin = importlib.import_module(PLUGIN).classFactory(None)
        plugin.initProcessing()
        if application.processingRegistry().providerById("voronoiintensity").versionInfo() != "1.0.0":
            sys.exit(f"{archive} is not release 1.0.0.")
        record()
        plugin.unload()
        application.exitQgis()


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve())
