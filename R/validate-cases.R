# A case is one measure of one window under one design, placement and method, with its truth.

all_cases <- function(people, designs, trial) {
  runs <- expand.grid(
    placement = seq_len(trial$placements), design = seq_len(nrow(designs)),
    person = seq_along(people)
  )
  check_window_owners(trial$by, names(people))
  bar <- cli::cli_progress_bar("Validating", total = nrow(runs))
  run <- function(placement, design, person) {
    id <- names(people)[person]
    trial$by <- own_windows(trial$by, id)
    kept <- kept_fixes(people[[person]], designs[design, ], (placement - 1) / trial$placements)
    cases <- design_cases(people[[person]], kept, trial, designs$design[design])
    cli::cli_progress_update(id = bar)
    labels <- c(if (!is.null(id)) list(id = id), list(design = designs$design[design]))
    data.frame(labels, placement, cases)
  }
  do.call(rbind, Map(run, runs$placement, runs$design, runs$person))
}

check_window_owners <- function(by, ids) {
  if (!is.data.frame(by) || is.null(by[["id"]])) {
    return()
  }
  owners <- unique(as.character(by$id))
  unmatched <- c(setdiff(ids, owners), if (length(c(ids, owners)) > 1) setdiff(owners, ids))
  if (length(unmatched)) {
    fail("`x` and `by` must have the same people in `id`; see ", some_of(unmatched), ".")
  }
}

own_windows <- function(by, id) {
  if (!is.data.frame(by)) {
    return(by)
  }
  own <- if (is.null(id) || is.null(by[["id"]])) TRUE else as.character(by$id) == id
  as.data.frame(by)[own, c("start", "end")]
}

design_cases <- function(fixes, kept, trial, label) {
  measure <- function(x, method, draws) {
    call <- function(...) mobility_measures(x, trial$tz, by = trial$by, method = method, ...)
    do.call(call, c(list(draws = draws, seed = trial$seed), trial$options))
  }
  rules <- trace_rules(trial$options[intersect(names(trial$options), rule_names())])
  known <- as.double(kept$time)[is.na(kept$accuracy) | kept$accuracy < rules$accuracy_limit]
  if (!length(known)) {
    fail("The design \"", label, "\" keeps no accurate fix of a person in `x`.")
  }
  truth <- measure(fixes[within_reach(as.double(fixes$time), known, rules$max_gap), ], "LI", 1)
  names <- setdiff(intersect(estimate_names(truth), names(truth)), observation_measures)
  windows <- as.data.frame(truth)[intersect(c("date", "start", "end"), names(truth))]
  windows$observed <- observed_share(truth)
  do.call(rbind, lapply(trial$method, function(method) {
    result <- measure(kept, method, trial$draws)
    rows <- if (is.data.frame(trial$by)) TRUE else match(windows[[1]], result[[names(windows)[1]]])
    long <- function(x, suffix = "") unlist(x[paste0(names, suffix)], use.names = FALSE)
    result <- as.data.frame(result)[rows, ]
    data.frame(
      windows, method,
      measure = rep(names, each = nrow(windows)), truth = long(truth), estimate = long(result),
      lower = long(result, "_lower"), upper = long(result, "_upper"), row.names = NULL
    )
  }))
}

# These describe the hiding itself.
observation_measures <- c("MinsMissing", "MinsObservedDay", "MinsObservedNight")

observed_share <- function(result) {
  settings <- attr(result, "settings")
  seconds <- if (settings$by == "day") {
    begins <- as.double(result$date) * 86400 + settings$day_start * 3600
    clock <- local_clock(settings$tz, begins)
    first_instant(clock, begins + 86400) - first_instant(clock, begins)
  } else {
    as.double(result$end) - as.double(result$start)
  }
  1 - 60 * result$MinsMissing / seconds
}

scored_cases <- function(cases, min_observed) {
  covered <- cases$observed >= min_observed & cases$observed > 0
  if (!any(covered)) {
    fail(
      "No window is dense enough to give the truth: the best has ",
      floor(100 * max(cases$observed)), "% observed, and `min_observed` asks for ",
      100 * min_observed, "%. Give dense data, shorter windows in `by`, or a lower `min_observed`."
    )
  }
  once <- cases$method == cases$method[1] & cases$measure == cases$measure[1]
  if (!all(covered)) {
    inform(
      "Left out ", count_of(sum(once & !covered), "window"), " of ", sum(once), ", over all ",
      "designs and placements, with less than ", 100 * min_observed, "% observed."
    )
  }
  cases[covered, ]
}

# Every design has its rows, also one that no window could score.
score_designs <- function(cases, designs, level) {
  grid <- expand.grid(
    measure = unique(cases$measure), method = unique(cases$method), design = designs$design,
    stringsAsFactors = FALSE
  )
  key <- function(x) paste(x$design, x$method, x$measure)
  groups <- split(cases, factor(key(cases), key(grid)))
  scores <- do.call(rbind, lapply(groups, score_cases, level))
  columns <- c(designs[match(grid$design, designs$design), ], grid[c("method", "measure")], scores)
  row.names(cases) <- NULL
  structure(new_frame(columns, "imputation_validation"), cases = cases)
}

score_cases <- function(cases, level = 0.95) {
  failed <- !is.na(cases$truth) & is.na(cases$estimate)
  cases <- cases[!is.na(cases$truth) & !failed, ]
  truth <- cases$truth
  miss <- pmax(cases$lower - truth, truth - cases$upper, 0)
  share <- function(x) if (sum(truth) > 0) 100 * sum(x) / sum(truth) else NA_real_
  average <- function(x) if (length(x)) mean(x) else NA_real_
  data.frame(
    n = length(truth), n_failed = sum(failed), truth = average(truth),
    error = share(abs(cases$estimate - truth)), bias = share(cases$estimate - truth),
    coverage = 100 * average(miss <= 0.001 * truth),
    score = share(cases$upper - cases$lower + ifelse(miss > 0, 2 / (1 - level) * miss, 0))
  )
}
