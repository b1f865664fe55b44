"""Against spatstat's answers for real patterns."""

import csv

import numpy as np
import pytest

from harness import read_features, run


def tables(shared, pattern, **parameters):
    return {name: f"{shared}/reference/{pattern}.gpkg|layername={table}" for name, table in parameters.items()}


def locations(features):
    return np.array([feature.GetGeometryRef().GetPoint_2D() for feature in features])


def z_scores(values, features, thinnings):
    mean, spread, theirs = (np.array([f[field] for f in features]) for field in ("mean_p02", "sd_p02", "thinnings"))
    return (values - mean) / (spread * np.sqrt(1 / theirs + 1 / thinnings))


def assert_standard_normal(scores):
    assert np.abs(scores).max() < 4.5
    assert np.sqrt(np.mean(scores ** 2)) < 1.5


@pytest.mark.parametrize("pattern", ["finpines", "demopat", "chorley"])
def test_plain_estimate_in_pixels_within_one_cell(shared, pattern):
    raster = run("plane", **tables(shared, pattern, INPUT="events", STUDY_AREA="window"), RETENTION=1, UNITS=2).raster()
    events = read_features(shared / "reference" / f"{pattern}.gpkg", "events")
    sites = locations(events)
    expected = np.array([event["coincident"] / event["cell_area"] for event in events])

    # A cell is convex, so it holds every pixel whose four corners it holds. Every fifth row is plenty.
    corners = raster.corners()
    checked = set()
    for row in range(0, raster.values.shape[0], 5):
        owners = ((corners[row:row + 2, :, None, :] - sites) ** 2).sum(axis=-1).argmin(axis=-1)
        owner = owners[0, :-1]
        inside = (owner == owners[0, 1:]) & (owner == owners[1, :-1]) & (owner == owners[1, 1:])
        inside &= ~np.ma.getmaskarray(raster.values[row])
        np.testing.assert_allclose(raster.values[row][inside], expected[owner[inside]], rtol=1e-5)
        checked.update(owner[inside])
    assert len(checked) > 0.8 * len(np.unique(sites, axis=0))


@pytest.mark.parametrize("sampling", [0, 1])
@pytest.mark.parametrize("pattern, pixel_size", [("finpines", 0.005), ("demopat", None), ("chorley", 5)])
def test_smoothed_estimate_at_probes(shared, pattern, pixel_size, sampling):
    # The reference is for points, so pixels must be small beside the cells.
    raster = run("plane", **tables(shared, pattern, INPUT="events", STUDY_AREA="window"), THINNINGS=1000,
                 PIXEL_SIZE=pixel_size, SAMPLING=sampling, UNITS=2).raster()
    probes = read_features(shared / "reference" / f"{pattern}.gpkg", "probes")
    assert_standard_normal(z_scores(raster.at(locations(probes)).filled(np.nan), probes, 1000))


def counts_per_line(shared, pattern, **parameters):
    streets = read_features(shared / "reference" / f"{pattern}.gpkg", "network")
    sums = run("network", **tables(shared, pattern, INPUT="events", NETWORK="network"), TOLERANCE=1e-6,
               **parameters).sums_by("source_fid")
    return np.array([sums[street.GetFID()] for street in streets]), streets


@pytest.mark.parametrize("pattern", ["chicago", "dendrite"])
def test_plain_counts_per_line(shared, pattern):
    counts, streets = counts_per_line(shared, pattern, RETENTION=1)
    np.testing.assert_allclose(counts, [street["count_p1"] for street in streets], rtol=1e-6)


@pytest.mark.parametrize("pattern", ["chicago", "dendrite"])
def test_smoothed_counts_per_line(shared, pattern):
    counts, streets = counts_per_line(shared, pattern, THINNINGS=4000)
    assert_standard_normal(z_scores(counts, streets, 4000))


def test_cross_validation_of_the_finnish_pines(shared):
    with open(shared / "reference" / "finpines_cv.csv") as file:
        expected = {row["retention"]: float(row["log_lik"]) for row in csv.DictReader(file)}
    result = run("selectplane", **tables(shared, "finpines", INPUT="events", STUDY_AREA="window"),
                 RETENTIONS=",".join(expected), THINNINGS=4000)
    ours = result.column("log_lik")
    # The reference is good to about 0.2, and so are we with half its thinnings, balanced.
    np.testing.assert_allclose(ours, list(expected.values()), atol=0.6)
    assert ours[-1] == pytest.approx(list(expected.values())[-1], abs=1e-3)
    assert 0.4 <= result["RETENTION"] <= 0.65
