# Times a study from CSV files to saved results, then a rerun with nothing changed, and saves the
# figures for vignette("studies"). Linux only.
#
#   Rscript bench/study.R [--participants=100] [--folder=DIR] [--save=yes]
#
# Each participant has 30 days of a fix a second, 1 minute on and 10 off (17 MB). Data that are
# already in the folder are used again.
source("bench/experiment.R")

participants <- option("participants", 100)
whole <- file.path(option("folder", tempfile()), participants)
if (!file.exists(paste0(whole, ".done"))) {
  mobimpute::simulate_study(whole, participants, 30, seed = 1, on = 60, off = 600, interval = 1)
  invisible(file.create(paste0(whole, ".done")))
}

# A study of links to the participants' folders, which repeat if there are too few.
study_of <- function(size) {
  folder <- tempfile()
  dir.create(folder)
  people <- rep_len(list.files(normalizePath(whole), full.names = TRUE), size)
  stopifnot(file.symlink(people, file.path(folder, seq_len(size))))
  folder
}

# Runs in a process of its own, so that its peak memory is the study's.
measure <- function(folder, workers, output, peak) {
  library(mobimpute)
  seconds <- system.time({
    if (workers > 1) future::plan("multisession", workers = workers)
    study <- mobility_study(
      folder, "America/New_York",
      draws = 100, seed = 1, output = output, threads = 2 / workers
    )
  })[["elapsed"]]
  helpers <- if (workers > 1) {
    future::value(lapply(1:workers, function(i) future::future(Sys.getpid())))
  }
  stopifnot(nrow(study) == 30 * nrow(study_status(study)), length(unique(helpers)) != 1)
  list(
    seconds = seconds, megabytes = sum(vapply(c(Sys.getpid(), helpers), peak, 0)),
    status = unique(study_status(study)$status)
  )
}

run <- function(size, workers) {
  arguments <- list(study_of(size), workers, tempfile(), peak_megabytes)
  first <- callr::r(measure, arguments)
  again <- callr::r(measure, arguments)
  stopifnot(identical(first$status, "done"), identical(again$status, "reused"))
  data.frame(
    participants = size, workers, threads = 2 / workers, seconds = first$seconds,
    rerun_seconds = again$seconds, rerun_share = again$seconds / first$seconds,
    peak_mb = first$megabytes
  )
}

sizes <- ceiling(participants * c(1 / 4, 1, 4))
results <- do.call(rbind, Map(run, rep(sizes, 2), rep(1:2, each = 3)))
results[] <- lapply(results, signif, 3)
print(results, row.names = FALSE)
save_result(cbind(results, processor = processor()), "study")
cat("Targets for 100 participants on two cores: 120 s, a rerun in a tenth, and level memory.\n")
