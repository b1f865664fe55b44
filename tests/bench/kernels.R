# Prints the seconds that a kernel estimate takes on core_bench's files, in a rectangle.
# Usage: Rscript kernels.R binned|adaptive EVENTS SHAPE PIXEL_SIZE
arguments <- commandArgs(trailingOnly = TRUE)
read_points <- function(path) matrix(readBin(path, "double", file.size(path) / 8), ncol = 2, byrow = TRUE)
events <- read_points(arguments[2])
corners <- read_points(arguments[3])
sides <- list(range(corners[, 1], na.rm = TRUE), range(corners[, 2], na.rm = TRUE))
pixels <- sapply(sides, diff) / as.numeric(arguments[4])
# About the spread of Heatmap's kernel in the other rows.
bandwidth <- 100
seconds <- function(work) system.time(work)[["elapsed"]]

if (arguments[1] == "binned") {
  library(KernSmooth, quietly = TRUE)
  cat(seconds(bkde2D(events, c(bandwidth, bandwidth), pixels, sides)))
} else {
  suppressMessages(library(spatstat))
  pattern <- ppp(events[, 1], events[, 2], sides[[1]], sides[[2]], check = FALSE)
  choosing <- seconds(bandwidths <- bw.abram(pattern, h0 = bandwidth))
  # It smooths each of sqrt(n) groups of like bandwidth over the whole grid, so a few groups give the time for all.
  in_groups <- function(count) {
    seconds(densityAdaptiveKernel(pattern, bw = bandwidths, dimyx = rev(pixels), ngroups = count))
  }
  few <- in_groups(2)
  each <- (in_groups(10) - few) / 8
  cat(choosing + few + each * (floor(sqrt(nrow(events))) - 2))
}
