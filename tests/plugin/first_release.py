"""Calls as they were written for release 1.0.0, and digests of their results that are short enough to keep."""

import random
from pathlib import Path

import numpy as np
from qgis.core import QgsProcessingContext, QgsProcessingFeedback, QgsProcessingParameterDefinition, QgsVectorLayer

from harness import ORIGIN, Raster, algorithm, box, lines, points, polygons, reproject, save

RECORDS = Path(__file__).resolve().with_name("release-1.0.0")
ALGORITHMS = ("plane", "network", "globe", "selectplane", "selectnetwork", "autoplane", "autonetwork")

PLANE = {"INPUT": "events.gpkg", "STUDY_AREA": "area.gpkg", "PIXEL_SIZE": 40, "OUTPUT": "out.tif"}
NETWORK = {"INPUT": "events.gpkg", "NETWORK": "roads.gpkg", "SEGMENT_LENGTH": 80, "OUTPUT": "out.gpkg"}
GLOBE = {"INPUT": "world.gpkg", "PIXEL_SIZE": 5, "OUTPUT": "out.tif"}
SELECTION = {"INPUT": "events.gpkg", "THINNINGS": 40, "OUTPUT": "out.gpkg", "OUTPUT_POINTS": "points.gpkg"}
CALLS = {
    "plane": ("plane", PLANE),
    "plane, all defaults": ("plane", {"INPUT": "events.gpkg", "OUTPUT": "out.tif"}),
    "plane, unsmoothed": ("plane", {**PLANE, "RETENTION": 1, "UNITS": 4}),
    "plane, weighted and independent": ("plane", {**PLANE, "WEIGHT_FIELD": "weight", "SAMPLING": 1, "SEED": 7,
                                                  "RETENTION": 0.35, "THINNINGS": 33, "UNITS": 1}),
    "plane, sequential in an extent": ("plane", {**PLANE, "RETENTIONS": "0.1,0.3,0.6", "UNITS": 3,
                                                 "EXTENT": "500110,500900,5000050,5000810 [EPSG:32632]"}),
    "plane, converging": ("plane", {**PLANE, "CONVERGENCE": 0.1}),
    "plane, from a table in degrees": ("plane", {"INPUT": "events.csv", "PIXEL_SIZE": 40, "OUTPUT": "out.tif"}),
    "network": ("network", NETWORK),
    "network, all defaults": ("network", {"INPUT": "events.gpkg", "NETWORK": "roads.gpkg", "OUTPUT": "out.gpkg"}),
    "network, unsmoothed": ("network", {**NETWORK, "RETENTION": 1, "UNITS": 2, "SNAP_DISTANCE": 30}),
    "network, clipped and corrected": ("network", {**NETWORK, "STUDY_AREA": "area.gpkg", "EDGE_CORRECTION": 1,
                                                   "WEIGHT_FIELD": "weight", "SAMPLING": 1, "SEED": 3}),
    "network, joined at crossings": ("network", {**NETWORK, "JUNCTIONS": 1, "TOLERANCE": 2, "EDGE_CORRECTION": 2,
                                                 "RETENTIONS": "0.2,0.5"}),
    "globe": ("globe", GLOBE),
    "globe, unsmoothed": ("globe", {**GLOBE, "RETENTION": 1, "UNITS": 4}),
    "globe, weighted in a region": ("globe", {**GLOBE, "STUDY_AREA": "region.gpkg", "WEIGHT_FIELD": "weight",
                                              "THINNINGS": 50, "PIXEL_SIZE": 2}),
    "selectplane": ("selectplane", {**SELECTION, "STUDY_AREA": "area.gpkg"}),
    "selectplane, weighted": ("selectplane", {**SELECTION, "WEIGHT_FIELD": "weight", "RETENTIONS": "0.4,0.7,1"}),
    "selectnetwork": ("selectnetwork", {**SELECTION, "NETWORK": "roads.gpkg"}),
    "autoplane": ("autoplane", {"INPUT": "events.gpkg", "PIXEL_SIZE": 40, "estimate:Intensity": "out.tif"}),
    "autonetwork": ("autonetwork", {"INPUT": "events.gpkg", "NETWORK": "roads.gpkg", "SEGMENT_LENGTH": 80,
                                    "estimate:Intensity": "out.gpkg"}),
}
# For the model that a user of 1.0.0 saved.
MODEL_CALL = {"events": "events.gpkg", "roads": "roads.gpkg", "raster:map": "rates.tif",
              "segments:map": "segments.gpkg"}


def uniform(seed, *shape):
    """Python promises that this sequence stays the same, which NumPy does not."""
    generator = random.Random(seed)
    return np.array([generator.random() for _ in range(np.prod(shape))]).reshape(shape)


def write_inputs():
    """Scattered events, a cluster and a stack; streets with dead ends, a gap, a bridge and a loose line."""
    xy = np.vstack([uniform(1, 90, 2) * 1000, uniform(2, 40, 2) * 120 + 300, [[700, 620]] * 6]).round(2) + ORIGIN
    weights = {"fields": "weight:double", "rows": (uniform(3, len(xy), 1) * 5).round().tolist()}
    save(points(xy, **weights), "events.gpkg")
    degrees = reproject(xy, "EPSG:32632", "EPSG:4326")
    Path("events.csv").write_text("lon,lat\n" + "".join(f"{x:.6f},{y:.6f}\n" for x, y in degrees))
    save(polygons([np.array([[30, 20], [980, 60], [940, 970], [520, 740], [60, 930]]) + ORIGIN]), "area.gpkg")

    nodes = np.stack(np.meshgrid(*[np.arange(0, 1001, 200)] * 2), axis=-1) + (uniform(4, 6, 6, 2) * 60).round(2)
    paths = [*nodes[1:-1], *nodes.transpose(1, 0, 2)[1:-1], [[90, 130], [910, 770]], [[20, 60], [150, 20]],
             [nodes[4, 5] + [1.5, 0], [1100, 950]]]
    save(lines([np.array(path) + ORIGIN for path in paths], fields="name:string",
               rows=[[f"Street {number}"] for number in range(len(paths))]), "roads.gpkg")

    save(points((uniform(5, len(xy), 2) * [360, 170] - [180, 85]).round(3), "EPSG:4326", **weights), "world.gpkg")
    save(polygons([box(-100, -40, 60, 70)], "EPSG:4326"), "region.gpkg")


def digest(values):
    """The count, the sum, a sum that a change anywhere would move, and a few of the values themselves."""
    values = np.array([value if isinstance(value, (int, float)) else -1 for value in values], float)
    if len(values) <= 8:
        return values.tolist()
    return [len(values), values.sum(), values @ uniform(6, len(values)), values.max(), *values[::len(values) // 4][:4]]


def describe_raster(path):
    raster = Raster(path)
    return {"grid": [*raster.values.shape, raster.pixel, raster.west, raster.north],
            "pixels": digest(raster.values.compressed().tolist()),
            "metadata": {key: "any" if key == "VERSION" else value for key, value in raster.metadata.items()}}


def describe_table(path):
    layer = QgsVectorLayer(path)
    features = list(layer.getFeatures())
    table = {"fields": [f"{field.name()} {field.typeName()}" for field in layer.fields()]}
    for field in layer.fields():
        if field.isNumeric():
            table[field.name()] = digest(feature[field.name()] for feature in features)
    if layer.isSpatial():
        table["vertices"] = digest(coordinate for feature in features for vertex in feature.geometry().vertices()
                                   for coordinate in (vertex.x() - ORIGIN[0], vertex.y() - ORIGIN[1]))
    return table


def results_of(tool, parameters):
    """The numeric outputs, and a description of every file that was asked for."""
    parameters = {name: str(Path(value).resolve()) if str(value).endswith((".gpkg", ".tif", ".csv")) else value
                  for name, value in parameters.items()}
    feedback = QgsProcessingFeedback()
    outputs, succeeded = tool.run(parameters, QgsProcessingContext(), feedback)
    assert succeeded, feedback.textLog()
    results = {name: value for name, value in outputs.items() if isinstance(value, (int, float))}
    for name in (p.name() for p in tool.destinationParameterDefinitions() if p.name() in parameters):
        results[name] = describe_raster(outputs[name]) if outputs[name].endswith(".tif") else describe_table(
            outputs[name])
    return results


def interface_of(name):
    def describe(parameter):
        facts = {"type": parameter.type(), "default": parameter.defaultValue(),
                 "optional": bool(parameter.flags() & QgsProcessingParameterDefinition.FlagOptional)}
        if parameter.type() == "enum":
            facts["options"] = parameter.options()
        if parameter.type() == "number":
            facts["range"] = [parameter.minimum(), parameter.maximum()]
        return facts

    tool = algorithm(name)
    return {"parameters": {parameter.name(): describe(parameter) for parameter in tool.parameterDefinitions()},
            "outputs": {output.name(): output.type() for output in tool.outputDefinitions()}}


def legend_of(layer):
    if isinstance(layer, QgsVectorLayer):
        return [f"{item.label()} {item.symbol().color().name()}" for item in layer.renderer().ranges()]
    items = layer.renderer().shader().rasterShaderFunction().colorRampItemList()
    return [f"{item.label} {item.color.name()}" for item in items]
