# Writes one of spatstat's patterns for core_bench, and prints the seconds that spatstat would take for 200
# thinnings, scaled up from a few. Usage: Rscript spatstat.R PATTERN EVENTS SHAPE
suppressMessages(library(spatstat))
arguments <- commandArgs(trailingOnly = TRUE)
pattern <- unmark(get(arguments[1]))
set.seed(1)
scaled <- function(thinnings, work) system.time(work(thinnings))[["elapsed"]] * 200 / thinnings

writeBin(as.vector(rbind(coords(pattern)$x, coords(pattern)$y)), arguments[2])
if (is.lpp(pattern)) {
  ends <- as.psp(domain(pattern))$ends
  writeBin(as.vector(rbind(ends$x0, ends$y0, ends$x1, ends$y1, NaN, NaN)), arguments[3])
  candidates <- c(0.10, 0.13, 0.18, 0.24, 0.33, 0.44, 0.59, 0.80)
  cat(scaled(20, function(n) densityVoronoi(pattern, f = 0.2, nrep = n, verbose = FALSE)),
      scaled(3, function(n) bw.voronoi(pattern, prob = candidates, nrep = n, verbose = FALSE, warn = FALSE)))
} else {
  outline <- vertices(as.polygonal(Window(pattern)))
  writeBin(c(as.vector(rbind(outline$x, outline$y)), NaN, NaN), arguments[3])
  pixel <- max(sidelengths(Frame(pattern))) / 1000
  cat(scaled(4, function(n) densityVoronoi(pattern, f = 0.2, nrep = n, eps = pixel, verbose = FALSE)), pixel)
}
