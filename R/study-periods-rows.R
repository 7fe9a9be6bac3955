# A row for every window of a study period, with data or without.

# The record with the rows of its period, and only those. A period has run until the `time` of the
# run, or, if it has no last day, until the study's `newest` fix.
fit_to_period <- function(record, settings, time, newest) {
  if (is.null(settings[["periods"]]) || !record$status %in% c("done", "reused", "no data")) {
    return(record)
  }
  tables <- intersect(c("measures", "draws", "spread"), names(Filter(length, record)))
  own <- function(table) take_rows(table, which(in_period(table, settings)))
  record[tables] <- lapply(record[tables], own)
  empty <- empty_windows(record$measures, settings, time, newest)
  if (!NROW(empty)) {
    return(record)
  }
  labels <- names(empty)[seq_len(match("MinsMissing", names(empty)) - 1)]
  if (!is.null(record$measures) && is.null(record$measures[["MinsMissing"]])) {
    empty$MinsMissing <- NULL
  }
  known <- empty[intersect("MinsMissing", names(empty))]
  spread <- c(
    empty[window_columns(empty)], lapply(known, cbind, 0, 0, deparse.level = 0),
    list(.valid = matrix(empty$valid))
  )
  record$measures <- with_rows(record$measures, empty)
  record$spread <- with_rows(record$spread, spread)
  if (settings$keep_draws) {
    imp <- seq_len(settings[["draws"]] %||% stage_settings$imputation$draws)
    rows <- take_rows(c(empty[labels], known), rep(seq_len(nrow(empty)), length(imp)))
    record$draws <- with_rows(record$draws, c(list(.imp = rep(imp, each = nrow(empty))), rows))
  }
  record
}

with_rows <- function(table, rows) {
  table <- bind_frames(list(table, new_frame(rows)))
  take_rows(table, order(table[[".imp"]] %||% integer(nrow(table)), window_order(table)))
}

window_order <- function(x) {
  as.double(x[["start"]] %||% x$date)
}

# A row for each calendar window of the period that has ended and is not in `measures`.
empty_windows <- function(measures, settings, time, newest) {
  by <- settings[["by"]] %||% "day"
  if (is.data.frame(by) || is.null(settings[["tz"]])) {
    return(NULL)
  }
  span <- period_span(settings)
  range <- c(span[1], min(if (span[2] < Inf) span[2] - 1 else newest, time))
  if (span[1] == -Inf && NROW(measures)) {
    range[1] <- window_order(measures)[1] * if (by == "day") 86400 else 1
  }
  if (!all(is.finite(range)) || range[2] < range[1]) {
    return(NULL)
  }
  tz <- check_tz(settings$tz)
  day_start <- settings[["day_start"]] %||% 0
  windows <- make_windows(by, range, local_clock(tz, range), day_start, display_zone(tz))
  minutes <- windows$minutes$length
  none <- integer(length(minutes))
  rows <- new_frame(c(windows$labels, list(
    MinsMissing = minutes, n_fixes = none, hours_with_fix = none, longest_gap_mins = minutes,
    mins_unfilled = minutes, mins_outage = none + 0, valid = none > 0, mins_known = none + 0
  )))
  have <- if (NROW(measures)) window_order(measures)
  begun <- span[1] > -Inf | window_order(rows) > c(have, Inf)[1]
  take_rows(rows, which(windows$end <= time & begun & !window_order(rows) %in% have))
}
