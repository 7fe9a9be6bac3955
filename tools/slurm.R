# Run by slurm.sh: a study on Slurm must equal the same study run here, and survive a cancelled job.

library(mobimpute)

simulate_study("study", participants = 6, days = 3, seed = 1)
run <- function(...) mobility_study("study", tz = "America/New_York", draws = 20, seed = 1, ...)
here <- run()

use_slurm <- function(...) {
  template <- system.file("templates", "slurm.tmpl", package = "mobimpute")
  future::plan(future.batchtools::batchtools_slurm, template = template, resources = list(...))
}
jobs <- function(state) {
  system2("squeue", c("--noheader", "--format=%i", paste0("--states=", state)), stdout = TRUE)
}

use_slurm(mem = "1G", time = "00:05:00")
there <- run(output = "results", batch = 2)
print(study_status(there)[c("id", "status", "rows")])
again <- run(output = "results", batch = 2)
stopifnot(
  identical(c(there), c(here)), identical(c(again), c(here)),
  study_status(again)$status == "reused", length(jobs("all")) == 3
)
cat("Three Slurm jobs gave the rows of a local run, and a rerun submitted none.\n")

# The jobs wait for ten seconds, and meanwhile the first is cancelled.
use_slurm(mem = "1G", begin = "now+10")
first <- "job=$(squeue -h -t PD -o %i | sort -n | head -n 1)"
cancel <- paste("until", first, "; [ -n \"$job\" ]; do sleep 1; done")
system2("timeout", c("60", "sh", "-c", shQuote(paste(cancel, "; scancel $job"))), wait = FALSE)
status <- study_status(suppressWarnings(run(batch = 3)))
stopifnot(identical(status$status, rep(c("failed", "done"), each = 3)))
cat("A cancelled job failed only its own participants.\n")
