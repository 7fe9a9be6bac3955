#' Change from each person's baseline, round an event
#'
#' Counts days from an event of each person's own, such as surgery or the start of a treatment, and
#' compares every day with that person's baseline. `plot()` draws the recovery curve, and
#' [mobility_recovery()] gives the time to recovery.
#'
#' A measure's baseline is its mean over the person's valid days among `baseline`. The change is a
#' day's value less that mean. Both are worked out within each draw, so their intervals show what
#' the gaps leave uncertain, and the draws can be pooled by [pool_draws()]. The intervals do not
#' include the day-to-day variation of the baseline: a model of the changes should have a random
#' intercept for each person, which absorbs it. One long journey can decide the baseline of a
#' distance: add its logarithm as a column of the draws, and name that in `measures`.
#'
#' Give the same events as `breaks` when you measure. Otherwise outages after an event are filled
#' from days before it, which shrinks the change, and a note says so.
#'
#' @param x Daily measures: a result of [mobility_study()], [study_draws()], [mobility_draws()] or
#'   [mobility_measures()]. Intervals need draws, so run a study with `keep_draws = TRUE`.
#' @param events A data frame of `id` and `date`, with at most one event a person, or one date for
#'   everyone. Dates may be text such as `"2024-05-20"`. A POSIXct stands for its day on the
#'   participant's clock.
#' @param baseline Negative whole numbers: the days of the baseline, where 0 is the event's. Whole
#'   weeks keep weekdays and weekends in balance.
#' @param measures Strings: the numeric columns to compare. `NULL` takes the [measures].
#' @param min_days A whole number: the valid days that a baseline needs. `NULL` takes half of
#'   `baseline`. With fewer, the person's baseline and changes are `NA`, and a note says so. A
#'   measure that some days lack, such as `FirstLeaveHome`, needs as many days with a value.
#' @return The rows and columns of `x`, with the class `mobility_change`, and:
#'   * `day`: the days since the event, or `NA` for someone without one.
#'   * `baseline_days`: the valid days in the person's baseline.
#'   * `<measure>_baseline` and `<measure>_change`. The change is `NA` on days that are not valid.
#'   * For a study with draws, `_lower` and `_upper` for each of those. [study_draws()] then gives
#'     the changes in each draw. For one person's draws, [mobility_measures()] gives the intervals.
#'   * `unsupported`: the measures that the phone cannot support, as in [mobility_summary()].
#' @family endpoints
#' @concept recovery
#' @concept interrupted time series
#' @examples
#' activity <- rep(c(1, 0, 1), c(14, 5, 9))
#' fixes <- thin_gps(simulate_gps(28, seed = 1, interval = 30, activity = activity), 120, 600)
#' surgery <- as.Date("2024-04-15")
#' draws <- mobility_draws(fixes, "America/New_York", draws = 40, seed = 1, breaks = surgery)
#' change <- mobility_change(draws, surgery, measures = "DistTravelled")
#' plot(change)
#' mobility_recovery(change, "DistTravelled")
#' @export
mobility_change <- function(x, events, baseline = -14:-1, measures = NULL, min_days = NULL) {
  x <- check_single_windows(draws_with_valid(check_daily(x)))
  if (!nrow(x)) {
    fail("`x` has no rows.")
  }
  baseline <- unique(check_numbers(baseline, max = -1, whole = TRUE, name = "baseline"))
  min_days <- min_days %||% ceiling(length(baseline) / 2)
  rule <- list(
    baseline = baseline,
    min_days = check_number(min_days, min = 1, max = length(baseline), whole = TRUE),
    measures = chosen_columns(measures %||% setdiff(measure_columns(x), observation_measures), x)
  )
  dates <- event_dates(events, x)
  day <- as.integer(as.double(window_dates(x)) - dates$date[match(row_ids(x), dates$id)])
  columns <- change_columns(x, day, rule)
  taken <- intersect(c(names(columns), "unsupported"), names(x))
  if (length(taken)) {
    fail("`x` already has a column `", taken[1], "`. Rename it, or start from the measures.")
  }
  drawn <- if (has_draws(x)) change_in_draws(x, day, rule)
  columns[names(drawn$columns)] <- drawn$columns
  marks <- unsupported_column(x, rule$measures)
  out <- keep_result(new_frame(c(x, columns, list(unsupported = marks$column))), x)
  class(out) <- c("mobility_change", class(out))
  attr(out, "draws") <- drawn$draws
  with_notes(with_day_labels(out), x, change_notes(out, dates, rule))
}

# The baseline and the change of each row, within its person and draw.
change_columns <- function(x, day, rule) {
  series <- paste(row_ids(x), x[[".imp"]])
  series <- match(series, unique(series))
  counted <- x$valid & day %in% rule$baseline
  total <- function(values) rowsum(as.double(values), series)[series]
  columns <- list(day = day, baseline_days = as.integer(total(counted)))
  for (name in rule$measures) {
    used <- counted & !is.na(x[[name]])
    count <- total(used)
    mean <- replace(total(replace(x[[name]], !used, 0)) / count, count < rule$min_days, NA)
    columns[[paste0(name, "_baseline")]] <- mean
    columns[[paste0(name, "_change")]] <- replace(x[[name]] - mean, !x$valid, NA)
  }
  columns
}

# A study's `draws` with their changes, and the `columns` of estimates and bounds from them.
change_in_draws <- function(x, day, rule) {
  draws <- study_draws(x)
  row <- match(window_keys(draws), window_keys(x))
  rule$measures <- intersect(rule$measures, names(draws))
  changes <- change_columns(draws, day[row], rule)
  summaries <- lapply(changes[-(1:2)], rs_summarise, row, nrow(x), level_of(x))
  alone <- is_random(attr(x, "settings")) & tabulate(row, nrow(x)) == 1
  list(
    draws = new_frame(c(draws, changes)),
    columns = c(
      lapply(summaries, `[[`, "estimate"), lapply(bound_columns(summaries), replace, alone, NA)
    )
  )
}

# In one person's draws the day names a window, and so gets no interval from mobility_measures().
with_day_labels <- function(x) {
  labels <- attr(x, "windows", exact = TRUE)$labels
  if (!is.null(labels)) {
    own <- unclass(x)[c("day", "baseline_days", "unsupported")]
    own <- take_rows(own, match(labels$date, x$date))
    attr(x, "windows")$labels <- new_frame(c(labels, own))
  }
  x
}

#' @rdname print-results
#' @export
print.mobility_change <- function(x, n = 14, ...) {
  changes <- grep("_change$", names(x), value = TRUE)
  first <- intersect(c("id", ".imp", "date", "day", changes), names(x))
  print_result(if (length(changes)) x[first] else x, "Change from baseline", n)
  if (length(changes) && length(first) < ncol(x)) {
    cat("# names() lists", count_of(ncol(x) - length(first), "other column"), "too.\n")
  }
  print_unsupported(x)
  invisible(x)
}
