# Prints the error of sparr's `risk`, at its default bandwidth, on the data that `compare_study --dump` wrote.
# Where sparr gives no finite value, the place is left out, which is in its favour.

suppressWarnings(suppressMessages(library(sparr)))

rows <- read.table(commandArgs(trailingOnly = TRUE)[1], sep = ";",
                   col.names = c("design", "run", "kind", "x", "y", "density", "truth"))
county <- owin(c(0, 10000), c(0, 10000))
pattern <- function(run, kind) ppp(run$x[run$kind == kind], run$y[run$kind == kind], county, check = FALSE)

errors <- function(run) {
    estimate <- suppressWarnings(risk(pattern(run, "event"), pattern(run, "control"), verbose = FALSE))$rr
    probes <- run[run$kind == "probe", ]
    data.frame(square = (lookup.im(estimate, probes$x, probes$y, naok = TRUE) - log(probes$truth))^2,
               density = probes$density)
}

cat("\n| Error of the log risk, over ground and over people | sparr | Not finite |\n|---|--:|--:|\n")
for (design in unique(rows$design)) {
    runs <- rows[rows$design == design, ]
    probes <- do.call(rbind, lapply(split(runs, runs$run), errors))
    finite <- probes[is.finite(probes$square), ]
    cat(sprintf("| %s | %.3f, %.3f | %.1f%% |\n", design, sqrt(mean(finite$square)),
                sqrt(weighted.mean(finite$square, finite$density)), 100 - 100 * nrow(finite) / nrow(probes)))
}
