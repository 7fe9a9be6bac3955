#' Mobility measures with intervals
#'
#' The whole job in one call: reads one person's GPS data, imputes the gaps many times, and gives
#' each measure's mean over the draws with an interval between their quantiles. A time of day is
#' their median.
#'
#' Every day from the first fix to the last has a row. A day without a fix has `NA` in every measure
#' but `MinsMissing`. Nothing is imputed before the first fix, after the last, or in a gap longer
#' than `max_gap`, so totals such as `DistTravelled` cover only part of a day whose `mins_unfilled`
#' is above zero.
#'
#' The interval reflects the missing data, not the error that remains in the observed positions.
#' With the paper's methods it also misses trips that began and ended inside one gap.
#' `vignette("accuracy")` shows its measured coverage. The bounds are
#' quantiles of type 6 (see [stats::quantile()]), which give prediction intervals with coverage
#' `level`. That takes at least 39 draws for 95%; with fewer, a message gives the level that was
#' reached. With one draw of a random method the bounds are `NA`.
#'
#' @section Valid windows:
#' A window is `valid` if it has estimates and is *filled*: at least 98% of it is observed or
#' imputed. So a total never stands for only part of its window, as on the first and last day or
#' beside a gap longer than `max_gap`. No row is dropped: [mobility_summary()] uses the valid ones,
#' and for a model take `subset(x, valid)`.
#'
#' An outage that was imputed leaves a window valid, and widens its interval. Outages fall more
#' often on days out, so discarding such days biases the means: `vignette("accuracy")` measures by
#' how much. The paper's methods miss the trips made in an outage, so with them at most a third of a
#' valid window may lie in outages.
#'
#' A number in `valid` gives another rule: the minimum proportion of a window that is not *lost*, in
#' an outage, in an unfilled gap, or before the first fix or after the last. `valid = 2 / 3` is the
#' rule of version 0.2.0. Use it as a sensitivity analysis. Under it, the totals of a valid window
#' may be partial: see `mins_unfilled`.
#'
#' @section Long windows:
#' Few months or terms are filled, since most phones are off for a whole day at some time. Their
#' totals then fall short, and keeping only the filled ones selects the people with the best phones.
#' Give `per_day = TRUE` instead. Each total, such as `Hometime`, is then divided by
#' `mins_known / 1440` and named `Hometime_per_day`. A window is then also valid if at least half of
#' it, and at least 7 days, are known.
#'
#' This assumes that the unknown days were like the known ones. Counts of places and extremes, such
#' as `SigLocsVisited` and `MaxHomeDist`, grow with the known time but not in proportion, and are
#' left as they are: adjust for `mins_known`. For weeks, average days with [mobility_summary()].
#'
#' @section Common arguments:
#' These go in `...`. [mobility_draws()] describes them in full.
#'
#' | argument | default | when to change it |
#' |---|---|---|
#' | `by` | `"day"` | For `"hour"`, `"half"`, `"week"`, `"month"`, or your own windows. |
#' | `day_start` | `0` | 4 keeps a late night with the day that it ends. |
#' | `seed` | `NULL` | Give one for anything that you publish. |
#' | `draws` | `100` | Raise it if [tidy()][tidy-results] shows a large Monte Carlo error. |
#' | `method` | `"matched"` | `"GLC"` to compare with work that used Barnett and Onnela's. |
#' | `measures` | `"standard"` | `"all"`, or names, for other [measures] than the 15. |
#' | `home` | `NULL` | If you know it, or if the person is seldom there at night. |
#' | `zones` | `NULL` | To count the time in areas of your own, or in [home_rings()]. |
#' | `exposures` | `NULL` | For a raster's mean along the path: see [exposures]. |
#' | `per_day` | `FALSE` | For windows of more than a week: see above. |
#' | `max_gap` | `86400` | Lower it to leave long gaps unfilled. In seconds. |
#' | `stay_odds` | `1` | To see how results depend on people staying put in outages. |
#' | `breaks` | `NULL` | If life changed on a known date, as with surgery. |
#' | `past_only` | `FALSE` | To predict or raise alerts: later data then change no row. |
#' | `sampling` | `"auto"` | If [gps_coverage()] mistakes how the phone samples. |
#' | `accuracy_limit` | `51` | Metres. Raise it if too few fixes are accurate enough for flights. |
#' | `columns` | `NULL` | If [read_gps()] does not recognise the columns of a table. |
#' | `threads` | `NULL` | To leave cores free. Results do not depend on it. |
#'
#' Your own windows are a data frame of `start` and `end`. As POSIXct they are instants. As Dates
#' they are whole local days, **the last included**, and come back as the instants that were used.
#'
#' @inheritSection mobility_draws Predicting from the past
#' @inheritParams mobility_draws
#' @param x One person's data: a character vector of paths or a data frame of fixes, as for
#'   [read_gps()], or a result of [mobility_trace()], [impute_gaps()] or [mobility_draws()]. Or
#'   [a study's result][study-steps], or its [study_draws()]. A numeric column that you add to draws
#'   gets an estimate and an interval too, and a logical one the proportion of the draws.
#' @param ... The common arguments below, and any other of [mobility_draws()], [mobility_trace()]
#'   and [read_gps()].
#' @param level A number between 0 and 1: the level of the intervals. A higher one needs more
#'   `draws`.
#' @param valid The rule for valid windows, described below. `NULL` or `"filled"` takes every window
#'   that is observed or imputed throughout. A number from 0 to 1 is the minimum proportion of a
#'   window that must not be lost; 0 accepts every window that has estimates.
#' @return A data frame with a row for each window: `date` (Date), or `start` and `end`; the
#'   [measures]; `<measure>_lower` and `<measure>_upper` for each; and the data quality:
#'   * `n_fixes`: the fixes that were used.
#'   * `hours_with_fix`: the hours, counted from the window's start, that have one.
#'   * `longest_gap_mins`: the longest time in the window without observation.
#'   * `mins_unfilled`: the time that is neither observed nor imputed.
#'   * `mins_outage`: the time in outages, filled or not.
#'   * `valid`: whether the window is complete enough to analyse. A column of that name in `by` is
#'     kept in its place.
#'   * `sampling`: how the phone sampled in most of the window, as in [gps_coverage()]. Adjust or
#'     stratify for it where phones differ. One of that name in `by` is kept likewise.
#'   * `mins_known`: the time that is observed or imputed, which the totals cover.
#'   * `home_number`: the home that the window's end was measured against. The first is 1, each
#'     further one takes the next number, and a return to one takes its old number. It is
#'     `NA` where there is no home.
#' @seealso [mobility_settings()] for the settings and the seed, [tidy()][tidy-results] for a long
#'   form, and [results] for use with dplyr.
#' @family steps for one person
#' @concept missing data
#' @concept parallel
#' @concept confidence interval
#' @concept multiple imputation
#' @concept digital phenotyping
#' @examples
#' fixes <- thin_gps(simulate_gps(days = 7, seed = 1), on = 120, off = 600)
#' daily <- mobility_measures(fixes, tz = "America/New_York", seed = 1)
#' daily
#' daily[c("date", "DistTravelled", "DistTravelled_lower", "DistTravelled_upper")]
#' @export
mobility_measures <- function(x, tz, ..., level = 0.95, valid = NULL) {
  of_study <- !missing(x) && inherits(x, c("mobility_study", "study_draws"))
  level <- check_level(if (of_study && missing(level)) level_of(x) else level)
  if (is_study(x)) {
    own <- list(level = level, valid = check_valid(valid %||% attr(x, "settings")[["valid"]]))
    return(across_study("mobility_measures", x, tz, list(...), own, step_stages$mobility_draws))
  }
  rule <- check_valid(valid)
  x <- if (missing(x) || !is_draws(x)) mobility_draws(x, tz, ...) else given_draws(x, tz, ...)
  result <- if (of_study) study_from_draws(x, level, valid) else summarise_draws(x, level, rule)
  report_left_out(setdiff(names(x), c(".imp", names(result))))
  tell(few_draws_note(attr(result, "settings")))
  result
}

given_draws <- function(x, tz, ...) {
  if (...length()) {
    fail("`x` is already measured, so only `level` and `valid` can be given.")
  }
  if (!missing(tz) && !identical(check_tz(tz), attr(x, "settings")$tz)) {
    fail("`x` was measured in another time zone than `tz`.")
  }
  x
}

report_left_out <- function(columns) {
  if (length(columns)) {
    inform(
      "Left out ", some_of(paste0("`", columns, "`")), ": a column that differs between draws ",
      "must be numeric or logical."
    )
  }
}

# The coverage, in percent, of the range of some draws as a prediction interval.
range_level <- function(draws) {
  floor(100 * (draws - 1) / (draws + 1))
}

few_draws_note <- function(settings) {
  needed <- ceiling(round((1 + settings$level) / (1 - settings$level), 6))
  if (is_random(settings) && settings$draws > 1 && settings$draws < needed) {
    new_note(
      "draws", "info",
      "The range of ", settings$draws, " draws is only a ",
      range_level(settings$draws), "% interval. For ",
      100 * settings$level, "%, use at least ", count_of(needed, "draw"), "."
    )
  }
}

is_random <- function(settings) {
  !identical(settings[["method"]], "LI")
}

check_level <- function(level) {
  check_share(level, open = TRUE)
}

level_of <- function(x) {
  attr(x, "settings")[["level"]] %||% 0.95
}

# The measures of which a result has intervals.
estimate_names <- function(x) {
  sub("_lower$", "", grep("_lower$", names(x), value = TRUE))
}

is_draws <- function(x) {
  inherits(x, "mobility_draws") || is.data.frame(x) && ".imp" %in% names(x) && !is_trace(x)
}
