"""Automatic smoothing, limited reach, stacks and scraps, as a user meets them."""

import numpy as np
import pytest

from harness import ORIGIN, SQUARE, algorithm, lines, plane, points, polygons, run, scatter

REMEDY = "SMOOTHING=1"


def street_grid():
    """Blocks of 100 m over SQUARE, with a vertex at every crossing."""
    ticks = np.arange(0, 1001, 100.0)
    return lines([np.column_stack(pair) + ORIGIN for at in ticks
                  for pair in ((ticks, np.full(11, at)), (np.full(11, at), ticks))])


def on_streets(count, seed=2):
    random = np.random.default_rng(seed)
    xy = np.column_stack([random.uniform(0, 1000, count), 100.0 * random.integers(11, size=count)])
    return np.where(random.random((count, 1)) < 0.5, xy, xy[:, ::-1]) + ORIGIN


def town(seed=3):
    return np.vstack([scatter(40, seed), np.random.default_rng(seed).normal(300, 25, (120, 2)) + ORIGIN])


@pytest.mark.parametrize("name", ["plane", "network", "globe"])
def test_a_dialog_opens_with_automatic_and_a_script_keeps_manual(name):
    tool = algorithm(name)
    parameter = tool.parameterDefinition("SMOOTHING")
    assert (parameter.defaultValueForGui(), parameter.defaultValue()) == (1, 0)


def test_the_choice_is_reported_in_outputs_metadata_and_plain_words():
    result = plane(INPUT=points(town()), SMOOTHING=1, THINNINGS=200)
    assert result["TOTAL"] == pytest.approx(160, rel=1e-6)
    assert 0 < result["RETENTION_USED"] <= 0.3 and result["REACH_USED"] == 1 and result["THINNINGS_DONE"] <= 200
    metadata = result.raster().metadata
    assert (metadata["SMOOTHING"], metadata["REACH"]) == ("automatic", "limited")
    assert float(metadata["RETENTION"]) == pytest.approx(result["RETENTION_USED"])
    assert "For a smoother map, set SMOOTHING_FACTOR" in result.log and not result.warnings


def test_the_factor_makes_the_map_smoother_or_sharper_and_keeps_the_total():
    results = [plane(INPUT=points(town()), SMOOTHING=1, THINNINGS=200, SMOOTHING_FACTOR=factor, PIXEL_SIZE=10)
               for factor in (0.5, 1, 2, 4)]
    roughness = [np.abs(np.diff(result.raster().values)).sum() for result in results]
    assert roughness == sorted(roughness, reverse=True)
    assert [result["TOTAL"] for result in results] == pytest.approx([160] * 4, rel=1e-6)


def test_a_setting_that_the_mode_ignores_is_pointed_out():
    assert "SMOOTHING=0" in plane(INPUT=points(town()), SMOOTHING=1, RETENTION=0.05).warnings
    assert REMEDY in plane(INPUT=points(town()), SMOOTHING_FACTOR=2).warnings


def test_manual_smoothing_reports_what_it_was_given():
    result = plane(INPUT=points(town()), RETENTIONS="0.1,0.3", REACH=1)
    assert (result["RETENTION_USED"], result["REACH_USED"]) == (pytest.approx(0.2), 1)


def test_limited_reach_keeps_a_cluster_off_empty_ground():
    cluster = points(town()[40:])
    whole, limited = (plane(INPUT=cluster, REACH=reach, UNITS=4).raster().values for reach in (0, 1))
    assert limited.sum() == pytest.approx(120, rel=1e-6)
    assert limited[:8].sum() < whole[:8].sum() / 5


@pytest.mark.parametrize("name", ["selectplane", "selectnetwork"])
def test_cross_validation_prefers_limited_reach_for_a_cluster(name):
    space = {"NETWORK": street_grid()} if name == "selectnetwork" else {"STUDY_AREA": polygons([SQUARE])}
    scores = [run(name, INPUT=points(town()[40:]), RETENTIONS="0.2", REACH=reach, **space).column("cv")[0]
              for reach in (0, 1)]
    assert scores[1] > scores[0]


def test_groups_share_one_choice_and_keep_their_own_totals():
    xy = np.vstack([town(), town(4)[:90], np.repeat([ORIGIN + 800], 30, axis=0)])
    layer = points(xy, fields="kind:string", rows=[["a"]] * 160 + [["b"]] * 120)
    result = run("network", INPUT=layer, NETWORK=street_grid(), SMOOTHING=1, GROUP_BY="kind", SEGMENT_LENGTH=25)
    assert result.sums_by("group") == pytest.approx({"a": 160, "b": 120})
    assert result.log.count("Automatic smoothing:") == 1


def test_a_small_concentrated_group_is_never_flattened_in_silence():
    xy = np.vstack([scatter(900), np.random.default_rng(5).normal(300, 15, (30, 2)) + ORIGIN])
    layer = points(xy, fields="kind:string", rows=[[kind] for kind in ["a", "b", "c"] * 300 + ["rare"] * 30])
    warnings = plane(INPUT=layer, SMOOTHING=1, GROUP_BY="kind").warnings
    assert "too smooth or too sharp for these: rare." in warnings


def test_a_choice_that_the_time_limit_cuts_short_is_pointed_out():
    assert "cut the choice of smoothing short" in plane(INPUT=points(town()), SMOOTHING=1, TIME_LIMIT=0).warnings


def test_one_event_on_the_globe_gives_a_flat_map():
    result = run("globe", INPUT=points([(10, 50)], "EPSG:4326"), SMOOTHING=1, PIXEL_SIZE=10)
    assert result.raster().values.compressed() == pytest.approx(1 / 510.0656e6, rel=1e-4)
    assert "too few locations" in result.log


def test_one_busy_address_is_the_peak():
    address = ORIGIN + (725, 275)
    events = points(np.vstack([scatter(200), np.repeat([address], 50, axis=0)]))
    raster = plane(INPUT=events, SMOOTHING=1, PIXEL_SIZE=10).raster()
    assert raster.at([address])[0] == raster.values.max() > 10 * 200
    assert REMEDY in plane(INPUT=events).warnings


@pytest.mark.parametrize("smoothing", [0, 1])
def test_a_location_error_holds_a_stack_within_it(smoothing):
    stack = points(np.repeat([ORIGIN + 500], 9, axis=0))
    values = plane(INPUT=stack, SMOOTHING=smoothing, LOCATION_ERROR=95, UNITS=4).raster().values
    assert values[8:12, 8:12].sum() == pytest.approx(9, rel=1e-6)
    assert values[9:11, 9:11].sum() < 8


def test_snapped_coordinates_give_no_mosaic():
    events = points(np.repeat(scatter(60), 30, axis=0))
    values = plane(INPUT=events, SMOOTHING=1, THINNINGS=200).raster().values
    assert 1800 / 2.5 < values.min() and values.max() < 1800 * 2.5
    assert REMEDY in plane(INPUT=events).warnings


def test_a_busy_junction_tops_the_network():
    junction = ORIGIN + (300, 600)
    events = points(np.vstack([on_streets(60), np.repeat([junction], 20, axis=0)]))
    result = run("network", INPUT=events, NETWORK=street_grid(), SMOOTHING=1)
    top = sorted(result.layer().getFeatures(), key=lambda segment: -segment["intensity"])[:4]
    for segment in top:
        assert segment["intensity"] >= 50
        assert min(np.hypot(*(junction - (v.x(), v.y()))) for v in segment.geometry().vertices()) < 1e-6
    assert REMEDY in run("network", INPUT=events, NETWORK=street_grid(), THINNINGS=30).warnings


def test_an_event_snaps_past_a_scrap():
    roads = lines(np.array([[(0, 0), (1000, 0)], [(899, 5), (901, 5)]]) + ORIGIN)
    along = np.concatenate([np.arange(50, 900, 100), np.linspace(480, 520, 20)])
    events = points(np.vstack([np.column_stack([along, np.ones(29)]), [(900, 4)]]) + ORIGIN)
    result = run("network", INPUT=events, NETWORK=roads, SMOOTHING=1)
    assert list(result.sums_by("source_fid").values()) == pytest.approx([30, 0])
    assert "past a scrap (a short, loose line) to the network: 1." in result.log
    assert REMEDY in run("network", INPUT=events, NETWORK=roads).warnings
