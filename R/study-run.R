# Running participants on the workers of the future plan. Each gives a "record": `id`, `status`,
# and then either a `reason` or the results.

# A record for each task: its verdict, what `output` holds for it, or else a new one.
do_tasks <- function(tasks, output, threads, batch) {
  records <- lapply(tasks, function(task) task$verdict %||% stored_record(output, task))
  waiting <- vapply(records, is.null, NA)
  records[waiting] <- run_tasks(tasks[waiting], output, threads, batch)
  unsaved <- Find(function(record) record$status == "unsaved", records)
  if (!is.null(unsaved)) {
    fail(unsaved$reason, "\nThe saved tables are as they were.", class = "mobimpute_write_error")
  }
  records
}

run_tasks <- function(tasks, output, threads, batch) {
  if (!length(tasks)) {
    return(list())
  }
  progress <- progressr::progressor(length(tasks))
  batches <- unname(split(tasks, ceiling(seq_along(tasks) / batch)))
  # A participant's rows of a shared table may be more than future sends unasked.
  before <- options(future.globals.maxSize = Inf)
  on.exit(options(before))
  futures <- records <- vector("list", length(batches))
  collected <- 0
  for (started in seq_along(batches)) {
    futures[[started]] <- start_batch(batches[[started]], output, threads, progress)
    # A future holds what it was sent, so each is let go as soon as its turn has come.
    last <- started == length(batches)
    while (collected < started && (last || has_ended(futures[[collected + 1]]))) {
      collected <- collected + 1
      records[[collected]] <- collect_batch(futures[[collected]], batches[[collected]], output)
      futures[collected] <- list(NULL)
    }
  }
  do.call(c, records)
}

start_batch <- function(tasks, output, threads, progress) {
  with_share <- function(task) {
    if (is.character(task$source$x)) {
      attr(task$source$x, "share") <- share_of(task$source$x, task$source$id)
    }
    task
  }
  # Under load_all() every function is exported, and future sends none that has an export's name.
  job <- run_batch
  catch_lost(future::future(
    job(tasks, output, threads, progress),
    # Nothing draws from R's generator, but terra touches it, and future would warn of that.
    envir = baseenv(), packages = "mobimpute", label = "mobimpute", seed = NULL,
    globals = list(
      job = job, tasks = lapply(tasks, with_share), output = output, threads = threads,
      progress = progress
    )
  ))
}

has_ended <- function(future) {
  inherits(future, "error") || !isFALSE(catch_lost(future::resolved(future, timeout = 0)))
}

# A worker can be killed, or a cluster can cancel its job. That fails only its own participants.
catch_lost <- function(code) {
  tryCatch(code, error = identity)
}

collect_batch <- function(future, tasks, output) {
  records <- if (inherits(future, "error")) future else catch_lost(future::value(future))
  if (!inherits(records, "error")) {
    return(records)
  }
  reason <- paste("The worker was lost:", conditionMessage(records))
  lapply(tasks, function(task) {
    stored_record(output, task, "done") %||% unfinished(task$id, "failed", reason)
  })
}

unfinished <- function(id, status, reason) {
  list(id = id, status = status, reason = reason)
}

# On a worker, availableCores() is that worker's share of the machine.
worker_threads <- function() {
  as.integer(min(check_threads(NULL), future::availableCores()))
}

run_batch <- function(tasks, output, threads, progress) {
  threads <- threads %||% worker_threads()
  lapply(tasks, function(task) {
    ending <- function(status) function(error) unfinished(task$id, status, conditionMessage(error))
    record <- tryCatch(
      run_participant(task, output, threads),
      mobimpute_write_error = ending("unsaved"), mobimpute_no_data = ending("no data"),
      error = ending("failed")
    )
    progress()
    record
  })
}

run_participant <- function(task, output, threads) {
  if (task$version != package_release()) {
    fail("The worker has mobimpute ", package_release(), ", but the study uses ", task$version, ".")
  }
  began <- proc.time()[["elapsed"]]
  # The study has its own progress bar, and its saved notes are the same wherever it ran.
  before <- options(cli.progress_show_after = Inf, OutDec = ".")
  on.exit(options(before))
  task$settings$exposures <- received_exposures(task$settings[["exposures"]], task$fields)
  heard <- gather_notes(measure_participant(task$source, task$settings, threads), quiet = TRUE)
  result <- heard$value
  # Zones from a map are large, and the study's own settings have them.
  used <- restore_positions(attr(result$measures, "settings"))
  used$zones <- used$note_table <- NULL
  record <- list(
    id = task$id, key = task$key, status = "done",
    measures = plain_frame(result$measures), draws = plain_frame(result$draws),
    dropped = plain_frame(attr(result$measures, "dropped")),
    settings = used, notes = heard$notes$note, seconds = proc.time()[["elapsed"]] - began,
    spread = attr(result$measures, "spread"), note_table = heard$notes
  )
  if (!is.null(output)) {
    store_record(output, record)
  }
  record
}

plain_frame <- function(x) {
  if (!is.null(x)) take_rows(x, seq_len(nrow(x)))
}

# `source` holds the arguments that say where the fixes are.
measure_participant <- function(source, settings, threads) {
  own <- c("keep_draws", "periods", names(source))
  if (!is.null(settings[["periods"]])) {
    source <- period_source(source, settings, threads)
    own <- c(own, spent_in_reading(settings))
  }
  arguments <- settings[setdiff(names(settings), own)]
  arguments <- c(source, arguments, threads = threads)
  if (!settings$keep_draws) {
    return(list(measures = call_by_name("mobility_measures", arguments)))
  }
  level <- names(arguments) %in% c("level", "valid")
  draws <- call_by_name("mobility_draws", arguments[!level])
  measures <- call_by_name("mobility_measures", c(list(x = draws), arguments[level]))
  list(measures = measures, draws = draws)
}

# Later steps clean too, so they must still hear of `clean = FALSE`.
spent_in_reading <- function(settings) {
  setdiff(reading_names(), if (isFALSE(settings[["clean"]])) "clean")
}

# With do.call(), an error's traceback would print every fix.
call_by_name <- function(name, arguments) {
  symbols <- sapply(names(arguments), as.name, simplify = FALSE)
  eval(as.call(c(as.name(name), symbols)), arguments, topenv())
}
