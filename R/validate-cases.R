# A case is one measure of one window under one design, placement and method, with its truth.

all_cases <- function(people, designs, methods, placements) {
  runs <- expand.grid(placement = seq_len(placements), design = seq_len(nrow(designs)))
  bar <- cli::cli_progress_bar("Validating", total = nrow(runs) * length(people))
  outage <- !is.na(designs$outage_hours)
  person_cases <- function(person, id) {
    fixes <- person$read()
    trials <- list(
      dense_trial(fixes, person$settings, methods),
      if (any(outage)) outage_trial(fixes, person$settings, methods)
    )
    run <- function(placement, design) {
      cases <- trials[[1 + outage[design]]](designs[design, ], (placement - 1) / placements)
      cli::cli_progress_update(id = bar)
      if (!is.null(person[["period"]])) {
        cases <- cases[in_period(cases, person$period), ]
      }
      labels <- c(if (!is.null(id)) list(id = id), list(design = designs$design[design]))
      if (nrow(cases)) data.frame(labels, placement, cases)
    }
    do.call(rbind, .mapply(run, runs, NULL))
  }
  do.call(rbind, unname(Map(person_cases, people, names(people) %||% list(NULL))))
}

measure_with <- function(fixes, settings, method) {
  settings$method <- method
  if (is_published(settings)) {
    settings[c("stay_odds", "breaks")] <- NULL
  }
  call_by_name("mobility_measures", c(list(x = fixes), settings))
}

# A function of a design and its shift, which gives the cases against the full trace.
dense_trial <- function(fixes, settings, methods) {
  rules <- trace_rules(settings[intersect(names(settings), rule_names())])
  for_truth <- replace(
    settings, c("draws", "measures"),
    list(5, c(settings[["measures"]] %||% "standard", "MinsMissing"))
  )
  function(design, shift) {
    kept <- kept_fixes(fixes, design, shift)
    known <- as.double(kept$time)[!(kept$accuracy >= rules$accuracy_limit) %in% TRUE]
    if (!length(known)) {
      fail("The design \"", design$design, "\" keeps no accurate fix of a person in `x`.")
    }
    reached <- fixes[within_reach(as.double(fixes$time), known, rules$max_gap), ]
    # The default and the paper's methods differ in what a flight and a visit are.
    family <- function(method) if (is_published(list(method = method))) "LI" else method
    true_by <- function(method) quietly(measure_with(reached, for_truth, method))
    truths <- sapply(unique(vapply(methods, family, "")), true_by, simplify = FALSE)
    edges <- window_edges(truths[[1]])
    observed <- 1 - 60 * truths[[1]]$MinsMissing / (edges$end - edges$start)
    do.call(rbind, lapply(methods, function(method) {
      truth <- truths[[family(method)]]
      compared_cases(truth, measure_with(kept, settings, method), method, observed)
    }))
  }
}

# `observed` and `hours_hidden` have a value for each row of `truth`.
compared_cases <- function(truth, result, method, observed, hours_hidden = NA_real_) {
  names <- setdiff(intersect(estimate_names(truth), names(truth)), observation_measures)
  if (!length(names)) {
    fail("`measures` has only measures of observation, which hiding changes by design.")
  }
  result <- take_rows(result, same_windows(truth, result))
  long <- function(x, suffix = "") unlist(unclass(x)[paste0(names, suffix)], use.names = FALSE)
  data.frame(
    unclass(truth)[window_columns(truth)], observed, method,
    measure = rep(names, each = nrow(truth)), truth = long(truth), estimate = long(result),
    lower = long(result, "_lower"), upper = long(result, "_upper"), hours_hidden
  )
}

same_windows <- function(truth, result) {
  match(window_keys(truth), window_keys(result))
}

# These describe the hiding itself.
observation_measures <- c("MinsMissing", "MinsObservedDay", "MinsObservedNight")

# Unix seconds.
window_edges <- function(result) {
  settings <- attr(result, "settings")
  if (settings$by != "day") {
    return(list(start = as.double(result$start), end = as.double(result$end)))
  }
  begins <- as.double(result$date) * 86400 + settings$day_start * 3600
  clock <- local_clock(settings$tz, begins)
  list(start = first_instant(clock, begins), end = first_instant(clock, begins + 86400))
}

scored_cases <- function(cases, min_observed) {
  if (is.null(cases)) {
    fail("No outage falls in a window. One is made every second day: give a longer trace.")
  }
  covered <- cases$observed >= min_observed & cases$observed > 0
  if (!any(covered)) {
    fail(
      "No window is dense enough to give the truth: the best has ",
      floor(100 * max(cases$observed)), "% observed, and `min_observed` asks for ",
      100 * min_observed, "%. Give ",
      if (anyNA(cases$hours_hidden)) "dense data, `outage_hours` for data that are not dense, " else
        "`outage_hours` well below `max_gap`, ",
      "shorter windows in `by`, or a lower `min_observed`."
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
  designs <- designs[match(grid$design, designs$design), ]
  hidden <- vapply(groups, function(own) mean(c(own$hours_hidden, if (!nrow(own)) NA)), 0)
  columns <- c(
    designs[names(designs) != "outage_hours"], grid[c("method", "measure")], scores,
    list(outage_hours = designs$outage_hours, hours_hidden = unname(hidden)),
    bind_frames(lapply(groups, agreement))
  )
  row.names(cases) <- NULL
  structure(new_frame(columns, "imputation_validation"), cases = cases)
}

# Bland and Altman's bias and limits of agreement, and the median window's error in percent.
agreement <- function(cases) {
  cases <- cases[!is.na(cases$truth + cases$estimate), ]
  difference <- cases$estimate - cases$truth
  bias <- if (nrow(cases)) mean(difference) else NA_real_
  reach <- stats::qnorm(0.975) * stats::sd(difference)
  data.frame(
    typical_error = 100 * stats::median(abs(difference / cases$truth)[cases$truth != 0]),
    mean_difference = bias, agreement_low = bias - reach, agreement_high = bias + reach
  )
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
