# Lints all R code, or the files given. The package must be installed or loaded.

files <- commandArgs(trailingOnly = TRUE)
if (!length(files)) {
  folders <- c("R", "tests", "tools", "bench", "inst", "vignettes")
  files <- list.files(folders, "[.](R|Rmd)$", full.names = TRUE, recursive = TRUE)
}
defined_in <- function(files) {
  sub(" <- .*", "", grep("^[[:alnum:]_.]+ <- ", unlist(lapply(files, readLines)), value = TRUE))
}
# R would let a later file replace an earlier one's function without a word.
defined <- defined_in(list.files("R", full.names = TRUE))
if (anyDuplicated(defined)) {
  stop("Defined twice in R/: ", toString(defined[duplicated(defined)]), call. = FALSE)
}
suppressPackageStartupMessages({
  library(lintr)
  library(testthat)
  library(mobimpute)
})
invisible(source_test_helpers("tests/testthat", env = globalenv()))
# lintr does not follow source(), by which the benchmarks and the vignettes share these.
sourced <- paste0("bench/", c("experiment", "outings", "phones", "real-phones"), ".R")
sourced <- c(sourced, "vignettes/setup.R")
for (name in defined_in(sourced)) {
  assign(name, function(...) NULL)
}
lints <- parallel::mclapply(setdiff(files, "R/extendr-wrappers.R"), lintr::lint, mc.cores = 2)
for (found in lints[lengths(lints) > 0]) print(found)
quit(status = as.integer(any(lengths(lints) > 0)))
