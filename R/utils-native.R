# Raises the failure that a native function returned as data, or passes its value on.
native <- function(value) {
  if (is.list(value) && identical(names(value), "native_failure")) {
    fail(sentence(value$native_failure))
  }
  value
}

# Waits for a native job. Leaving early, as on Ctrl-C, stops its threads. `serve` is a function
# that waits a moment for a question of the job's, and answers it.
await <- function(job, label, serve = NULL) {
  job <- native(job)
  on.exit(rs_job_stop(job))
  began <- Sys.time()
  bar <- NULL
  patience <- if (is.null(serve)) 0.1 else 0
  while (!is.null((state <- native(rs_job_wait(job, patience)))$progress)) {
    if (!is.null(serve)) serve()
    waited <- as.double(Sys.time() - began, units = "secs")
    if (is.null(bar) && waited > getOption("cli.progress_show_after", 2)) {
      bar <- progress_bar(label)
      on.exit(cli::cli_progress_done(bar), add = TRUE)
    }
    if (!is.null(bar)) {
      cli::cli_progress_update(id = bar, set = floor(1000 * state$progress))
    }
    Sys.sleep(0) # R looks for an interrupt here.
  }
  state$value
}

# It is made only once it is due, since loading cli costs a short job time and memory.
progress_bar <- function(label) {
  before <- options(cli.progress_show_after = 0)
  on.exit(options(before))
  cli::cli_progress_bar(
    label,
    total = 1000, format = "{cli::pb_name}{cli::pb_bar} {cli::pb_percent}",
    auto_terminate = FALSE, .auto_close = FALSE
  )
}

# A data frame of equally long columns, without the checks and copies of data.frame().
new_frame <- function(columns, class = NULL) {
  rows <- if (length(columns)) length(columns[[1]]) else 0L
  structure(columns, class = c(class, "data.frame"), row.names = .set_row_names(rows))
}
