# Raises the failure that a native function returned as data, or passes its value on.
native <- function(value) {
  if (is.list(value) && identical(names(value), "native_failure")) {
    fail(sentence(value$native_failure))
  }
  value
}

# Waits for a native job. Leaving early, as on Ctrl-C, stops its threads.
await <- function(job, label) {
  job <- native(job)
  on.exit(rs_job_stop(job))
  state <- native(rs_job_wait(job, 0.25))
  if (!is.null(state$progress)) {
    bar <- cli::cli_progress_bar(label, total = 1000, auto_terminate = FALSE, .auto_close = FALSE)
    on.exit(cli::cli_progress_done(bar), add = TRUE)
  }
  while (!is.null(state$progress)) {
    cli::cli_progress_update(id = bar, set = floor(1000 * state$progress))
    Sys.sleep(0) # R looks for an interrupt here.
    state <- native(rs_job_wait(job, 0.1))
  }
  state$value
}

# A data frame of equally long columns, without the checks and copies of data.frame().
new_frame <- function(columns, class = NULL) {
  rows <- if (length(columns)) length(columns[[1]]) else 0L
  structure(columns, class = c(class, "data.frame"), row.names = .set_row_names(rows))
}
