"""What `selectplane` and `selectnetwork` write, and the models that use them."""

import math
from pathlib import Path

import numpy as np
import pytest
from qgis.core import NULL

from harness import ORIGIN, SQUARE, algorithm, lines, points, polygons, refusal, run, scatter


def select(xy, **parameters):
    return run("selectplane", **{"INPUT": points(xy), "STUDY_AREA": polygons([SQUARE]), **parameters})


def clusters():
    return np.repeat(scatter(8) * 0.9 + ORIGIN * 0.1 + 50, 15, axis=0) + (scatter(120, 2) - ORIGIN) / 100


def test_the_table_holds_the_terms_of_the_score():
    result = select([ORIGIN + 200, ORIGIN + 700], RETENTIONS="1,0.5")
    assert result.layer().fields().names() == ["retention", "log_lik", "integral", "cv"]
    # Without one event, the other has the whole square kilometre, whatever the retention.
    for row, retention in zip(result.layer().getFeatures(), [1, 0.5]):
        assert row.attributes() == pytest.approx([retention, 2 * math.log(1e-6), 2, 2 * math.log(1e-6) - 2])


def test_events_get_their_rate_per_square_kilometre_and_keep_their_attributes():
    events = points([ORIGIN + 200, ORIGIN - 5, ORIGIN + 700], fields="w:double,intensity:string",
                    rows=[[2, "a"], [9, "outside"], [3, "b"]])
    result = select([], INPUT=events, WEIGHT_FIELD="w", RETENTIONS="0.5", OUTPUT_POINTS="events.gpkg")
    assert result["RECOMMENDED"] == 0.3
    assert result.column("intensity", "OUTPUT_POINTS") == pytest.approx([3, 2])
    assert result.column("intensity_2", "OUTPUT_POINTS") == ["a", "b"]


def test_on_a_network_rates_are_per_kilometre_and_lone_events_are_counted():
    network = lines(np.array([[(0, 0), (500, 0)], [(0, 900), (500, 900)]]) + ORIGIN)
    result = run("selectnetwork", INPUT=points(np.array([(9, 0), (99, 0), (9, 900)]) + ORIGIN), NETWORK=network,
                 OUTPUT_POINTS="memory:")
    assert result.column("intensity", "OUTPUT_POINTS") == [pytest.approx(2), pytest.approx(2), NULL]
    assert "part of the network: 1" in result.warnings


def test_the_report_warns_and_keeps_names_as_text():
    result = select([], INPUT=points(clusters(), name="<script>a</script> %1 & b"), RETENTIONS="0.1,0.24,0.5",
                    OUTPUT_HTML="report.html")
    report = Path("report.html").read_text()
    assert (result["RETENTION"], result["RECOMMENDED"]) == (0.5, 0.24)
    for warning in ["upper end of the range", "far from the rule of thumb"]:
        assert warning in report and warning in result.warnings
    assert "&lt;script&gt;a&lt;/script&gt; %1 &amp; b" in report
    assert "<svg" in report and "<script" not in report and "http" not in report


def test_a_candidate_that_leaves_an_event_at_zero_has_no_score():
    result = select(scatter(3), RETENTIONS="0.00001,0.5", OUTPUT_HTML="report.html")
    assert result["RETENTION"] == 0.5 and result.column("cv")[0] == NULL
    assert "estimate of 0: 0.00001" in result.warnings
    assert "No candidate can be scored" in refusal("selectplane", INPUT=points(scatter(3)), RETENTIONS="0.00001")


def test_one_location_cannot_be_scored():
    assert "too few distinct locations" in refusal("selectplane", INPUT=points([ORIGIN + 5] * 9),
                                                   STUDY_AREA=polygons([SQUARE]))


@pytest.mark.parametrize("name", ["autoplane", "autonetwork"])
def test_the_models_are_valid(name):
    assert algorithm(name).validate() == (True, [])
