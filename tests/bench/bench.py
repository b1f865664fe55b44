"""Times the product beside its peers, and prints a Markdown table of medians.

Usage: bench.py ARCHIVE CORE_BENCH [ROW ...]
"""

import statistics
import subprocess
import sys
import tempfile
from collections import namedtuple
from pathlib import Path

import inputs
from profiles import ScratchProfile

SHARED = Path(__file__).resolve().parents[3] / "shared"
Measure = namedtuple("Measure", "seconds megabytes")


class Bench:
    def __init__(self, archive, core_bench, folder):
        self.profile = ScratchProfile(archive, folder / "qgis")
        self.core_bench = core_bench
        self.folder = folder

    def once(self, command):
        """core_bench reports the seconds of its own computation; anything else is timed whole."""
        report = self.folder / "time.txt"
        done = subprocess.run(["/usr/bin/time", "-f", "%e %M", "-o", report, *map(str, command)],
                              env=self.profile.environment, capture_output=True, text=True)
        if done.returncode != 0:
            sys.exit(f"{command} failed:\n{done.stdout}{done.stderr}")
        seconds, kilobytes = map(float, report.read_text().split())
        return Measure(float(done.stdout) if command[0] == self.core_bench else seconds, kilobytes / 1000)

    def medians(self, *commands, repeats=3):
        """The commands take turns, so that a slow spell of the machine falls on all of them."""
        rounds = [[self.once(command) for command in commands] for _ in range(repeats)]
        return [Measure(statistics.median(m.seconds for m in runs), max(m.megabytes for m in runs))
                for runs in zip(*rounds)]

    def core(self, job, *files, threads=2):
        return [self.core_bench, job, threads, *files]

    def ours(self, name, **parameters):
        output = self.folder / ("out.gpkg" if name == "network" else "out.tif")
        return self.profile.command(f"voronoiintensity:{name}", {"THREADS": 2, "OUTPUT": output, **parameters})

    def square(self, layer, **parameters):
        return self.ours("plane", **{"INPUT": layer, "EXTENT": inputs.EXTENT, "PIXEL_SIZE": 10, **parameters})

    def layer(self, name, parts):
        path = self.folder / f"{name}.gpkg"
        return path if path.exists() else inputs.write_geopackage(path, parts)

    def doubles(self, name, parts):
        return inputs.write_doubles(self.folder / name, parts)

    def square_files(self, count):
        return (self.doubles("events", inputs.uniform(count)),
                self.doubles("shape", [inputs.rectangle(inputs.ORIGIN, inputs.ORIGIN + inputs.SIDE)]), 10)


def row(work, ours, beside="", theirs=None, target=""):
    def seconds(measure):
        return f"{measure.seconds:.3g} s" if measure.seconds < 1000 else f"{measure.seconds:,.0f} s"

    comparison = ["", "", ""]
    if theirs:
        ratio = ours.seconds / theirs.seconds
        comparison = [beside, seconds(theirs), f"{ratio:.2f}" if ratio > 0.02 else f"1/{1 / ratio:,.0f}"]
    print("|", " | ".join([work, seconds(ours), f"{ours.megabytes:,.0f} MB", *comparison, target]), "|", flush=True)


def heatmap(bench):
    for count in (100_000, 1_000_000):
        for pattern in (inputs.uniform, inputs.clustered):
            layer = bench.layer(f"{pattern.__name__}{count}", pattern(count))
            peer = bench.profile.command("qgis:heatmapkerneldensityestimation", {
                "INPUT": layer, "RADIUS": inputs.MARGIN, "PIXEL_SIZE": 10, "OUTPUT": bench.folder / "heatmap.tif"})
            ours, theirs = bench.medians(bench.square(layer), peer)
            row(f"{count:,} {pattern.__name__} points, whole run", ours, "Heatmap", theirs, "0.8, toward 0.5")


def spatstat(bench):
    files = bench.folder / "events", bench.folder / "shape"

    def in_r(pattern):
        script = Path(__file__).with_name("spatstat.R")
        return map(float, subprocess.check_output(["Rscript", script, pattern, *files], text=True).split())

    for pattern in ("bei", "clmfires"):
        seconds, pixel = in_r(pattern)
        row(f"{pattern}, computation", *bench.medians(bench.core("plane", *files, pixel), repeats=7),
            "`densityVoronoi`, scaled", Measure(seconds, 0), "1/1,000")
    estimate, select = in_r("chicago")
    ours = bench.medians(bench.core("network", *files, 10), bench.core("network-select", *files), repeats=7)
    row("chicago, computation", ours[0], "`densityVoronoi`, scaled", Measure(estimate, 0), "1/500")
    row("chicago, cross-validation", ours[1], "`bw.voronoi`, scaled", Measure(select, 0), "1/2,000")


def network(bench):
    streets = inputs.streets(1_000_000)
    events = inputs.along(streets, 100_000)
    files = bench.doubles("events", events), bench.doubles("shape", streets), 1000
    ours, theirs = bench.medians(bench.core("network-loop", *files), bench.core("dijkstra", *files), repeats=1)
    row("1,000,000 edges, 100,000 events, smoothing loop", ours, "200 Boost.Graph searches, one thread", theirs, "0.5")
    whole = bench.ours("network", INPUT=bench.layer("crashes", events), NETWORK=bench.layer("streets", streets))
    row("The same, whole run", *bench.medians(whole), target="30 s, 1,500 MB")


def coast(bench):
    if not SHARED.is_dir():
        return print("| New York's boroughs: skipped, the shared data is missing |")
    rings = inputs.boroughs(SHARED)
    frame = [inputs.rectangle(inputs.ORIGIN, inputs.ORIGIN + 47000)]
    cases = [(name, inputs.within(shape, 100_000), shape) for name, shape in (("coast", rings), ("frame", frame))]
    ours, theirs = bench.medians(*(bench.ours("plane", INPUT=bench.layer(f"in_{name}", events), PIXEL_SIZE=46,
                                              STUDY_AREA=bench.layer(name, shape)) for name, events, shape in cases))
    row("100,000 points in New York's boroughs, whole run", ours, "in a rectangle", theirs, "1.5")
    files = [(bench.doubles(f"in_{name}", events), bench.doubles(name, shape)) for name, events, shape in cases]
    ours, theirs = bench.medians(*(bench.core("plane", *pair, 46) for pair in files))
    row("The same, computation", ours, "in a rectangle", theirs, "1.5")


def scale(bench):
    ours, theirs = bench.medians(*(bench.square(bench.layer(f"uniform{count}", inputs.uniform(count)))
                                   for count in (10_000_000, 1_000_000)), repeats=1)
    row("10,000,000 points, whole run", ours, "1,000,000", theirs, "12; 2,000 MB")


def pixels(bench):
    layer = bench.layer("uniform100000", inputs.uniform(100_000))
    for threads in (2, 64):
        row(f"100,000,000 pixels, `THREADS={threads}`, whole run",
            *bench.medians(bench.square(layer, PIXEL_SIZE=1.024, THREADS=threads)), target="2,000 MB")


def threads(bench):
    for count in (100_000, 1_000_000):
        files = bench.square_files(count)
        ours, theirs = bench.medians(bench.core("plane", *files), bench.core("plane", *files, threads=1), repeats=5)
        row(f"{count:,} points, computation", ours, "one thread", theirs, "0.56")


def selection(bench):
    streets = inputs.streets(50_000)
    for work, space, make_files in (
            ("10,000 points", "plane", lambda: bench.square_files(10_000)),
            ("100,000 points", "plane", lambda: bench.square_files(100_000)),
            ("50,000 edges, 10,000 events", "network",
             lambda: (bench.doubles("events", inputs.along(streets, 10_000)), bench.doubles("shape", streets), 1000))):
        files = make_files()
        ours, theirs = bench.medians(bench.core(f"{space}-select", *files), bench.core(f"{space}-candidates", *files))
        row(f"Cross-validation, {work}", ours, "the eight estimates", theirs, "3")


def globe(bench):
    if not SHARED.is_dir():
        return print("| Earthquakes: skipped, the shared data is missing |")
    row("23,412 earthquakes on the globe, whole run",
        *bench.medians(bench.ours("globe", INPUT=SHARED / "field/earthquakes/earthquakes-23k.csv")), target="10 s")


def triangulation(bench):
    files = bench.square_files(100_000)
    ours, theirs = bench.medians(bench.core("delaunay", *files), bench.core("cgal", *files))
    row("200 triangulations of 20,000 points, one thread", ours, "CGAL", theirs)


ROWS = {function.__name__: function for function in
        (heatmap, spatstat, network, coast, scale, pixels, threads, selection, globe, triangulation)}


def main(archive, core_bench, *names):
    if not set(names) <= set(ROWS):
        sys.exit(f"The rows are: {', '.join(ROWS)}")
    print("| Work | Time | Peak memory | Beside | Its time | Ratio | Target |\n|---|--:|--:|---|--:|--:|---|")
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(Path(archive), core_bench, Path(folder))
        for name in names or ROWS:
            ROWS[name](bench)


if __name__ == "__main__":
    main(*sys.argv[1:])
