# Lints all R code, or the files given. The package must be installed or loaded.

files <- commandArgs(trailingOnly = TRUE)
if (!length(files)) {
  folders <- c("R", "tests", "tools", "bench", "inst", "vignettes")
  files <- list.files(folders, "[.](R|Rmd)$", full.names = TRUE, recursive = TRUE)
}
# R would let a later file replace an earlier one's function without a word.
defined <- unlist(lapply(list.files("R", full.names = TRUE), function(file) {
  sub(" <- .*", "", grep("^[[:alnum:]_.]+ <- ", readLines(file), value = TRUE))
}))
if (anyDuplicated(defined)) {
  stop("Defined twice in R/: ", toString(defined[duplicated(defined)]), call. = FALSE)
}
suppressPackageStartupMessages({
  library(testthat)
  library(mobimpute)
})
invisible(source_test_helpers("tests/testthat", env = globalenv()))
lints <- parallel::mclapply(setdiff(files, "R/extendr-wrappers.R"), lintr::lint, mc.cores = 2)
for (found in lints[lengths(lints) > 0]) print(found)
quit(status = as.integer(any(lengths(lints) > 0)))
