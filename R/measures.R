#' Mobility measures with intervals
#'
#' The whole job in one call: reads one person's GPS data, fills the gaps many times, and gives each
#' measure's mean over the draws with an interval between their quantiles.
#'
#' Every day from the first fix to the last has a row. A day without a fix has `NA` in every measure
#' but `MinsMissing`. Nothing is made up before the first fix, after the last, or in a gap longer
#' than `max_gap`, so totals such as `DistTravelled` cover only part of a day whose `mins_unfilled`
#' is above zero. Filter or weight on the data-quality columns before you fit a model.
#'
#' The interval reflects the imputation only: not GPS error, and not trips that began and ended
#' inside one gap. `vignette("accuracy")` shows how often it holds the truth. The bounds are
#' quantiles of type 6 (see [stats::quantile()]), which hold one more draw as often as `level` says.
#' That takes at least 39 draws for 95%; with fewer, a message gives the level that was reached.
#' With one draw of a random method the bounds are `NA`.
#'
#' @inheritParams mobility_draws
#' @param x One person's data: a character vector of paths or a data frame of fixes, as for
#'   [read_gps()], or a result of [mobility_trace()], [impute_gaps()] or [mobility_draws()].
#' @param ... Arguments of [mobility_draws()], such as `by`, `method`, `draws` and `seed`, and of
#'   [mobility_trace()] and [read_gps()].
#' @param level A number between 0 and 1: the level of the intervals.
#' @return A data frame with a row for each window: `date` (Date), or `start` and `end`; the
#'   [measures]; `<measure>_lower` and `<measure>_upper` for each; and four columns of data quality:
#'   * `n_fixes`: the fixes that were used.
#'   * `hours_with_fix`: the hours, counted from the window's start, that have one.
#'   * `longest_gap_mins`: the longest time in the window without observation.
#'   * `mins_unfilled`: the time that is neither observed nor imputed.
#'
#'   The attribute `"settings"` holds the settings, with the seed.
#' @examples
#' fixes <- thin_gps(simulate_gps(days = 7, seed = 1), on = 120, off = 600)
#' daily <- mobility_measures(fixes, tz = "America/New_York", seed = 1)
#' daily
#' daily[c("date", "DistTravelled", "DistTravelled_lower", "DistTravelled_upper")]
#' @export
mobility_measures <- function(x, tz, ..., level = 0.95) {
  level <- check_level(level)
  if (missing(x) || !is_draws(x)) {
    x <- mobility_draws(x, tz, ...)
  } else if (...length()) {
    fail("`x` is already measured, so only `level` can be given.")
  } else if (!missing(tz) && !identical(check_tz(tz), attr(x, "settings")$tz)) {
    fail("`x` was measured in another time zone than `tz`.")
  }
  result <- summarise_draws(x, level)
  tell(few_draws_note(attr(result, "settings")))
  result
}

# The least and greatest of n draws hold one more with probability (n - 1) / (n + 1).
few_draws_note <- function(settings) {
  needed <- ceiling(round((1 + settings$level) / (1 - settings$level), 6))
  if (settings$method != "LI" && settings$draws > 1 && settings$draws < needed) {
    paste0(
      "The range of ", settings$draws, " draws is only a ",
      floor(100 * (settings$draws - 1) / (settings$draws + 1)), "% interval. For ",
      100 * settings$level, "%, use at least ", count_of(needed, "draw"), "."
    )
  }
}

check_level <- function(level) {
  if (!is_number(level, whole = FALSE, infinite = FALSE) || level <= 0 || level >= 1) {
    fail("`level` must be one number between 0 and 1, such as 0.95, not ", shown(level), ".")
  }
  as.double(level)
}

# The measures of which a result has intervals.
estimate_names <- function(x) {
  sub("_lower$", "", grep("_lower$", names(x), value = TRUE))
}

is_draws <- function(x) {
  inherits(x, "mobility_draws") || is.data.frame(x) && ".imp" %in% names(x) && !is_trace(x)
}

summarise_draws <- function(draws, level) {
  windows <- attr(draws, "windows")
  if (is.null(windows) || !all(c(".imp", names(windows$labels)) %in% names(draws))) {
    fail("`x` has lost columns or attributes that mobility_draws() gave it. Take rows only.")
  }
  if (!nrow(draws)) {
    fail("`x` has no rows.")
  }
  settings <- attr(draws, "settings")
  settings$draws <- as.double(length(unique(draws$.imp)))
  window <- window_of_rows(draws, windows$labels)
  present <- sort(unique(window))
  group <- match(window, present)
  values <- as.list(draws)[setdiff(names(draws), c(".imp", names(windows$labels)))]
  summaries <- lapply(values[vapply(values, is.numeric, NA)], function(column) {
    rs_summarise(as.double(column), group, length(present), level)
  })
  bounds <- unlist(lapply(summaries, `[`, c("lower", "upper")), recursive = FALSE)
  names(bounds) <- sub("[.](lower|upper)$", "_\\1", names(bounds))
  if (settings$method != "LI") {
    bounds <- lapply(bounds, replace, tabulate(group) == 1, NA_real_)
  }
  rows <- function(columns) take_rows(columns, present)
  estimates <- lapply(summaries, `[[`, "estimate")
  columns <- c(rows(windows$labels), estimates, bounds, rows(windows$quality))
  structure(
    new_frame(columns, "mobility_measures"),
    settings = c(settings, list(level = level)), dropped = attr(draws, "dropped")
  )
}

# The window that each row of draws belongs to, also after rows were dropped or reordered.
window_of_rows <- function(draws, labels) {
  in_order <- rep_len(seq_len(nrow(labels)), nrow(draws))
  window <- if (identical(c(take_rows(labels, in_order)), as.list(draws)[names(labels)])) {
    in_order
  } else {
    match_windows(draws, labels)
  }
  if (anyDuplicated(match(draws$.imp, draws$.imp) * as.double(nrow(labels)) + window)) {
    fail("`x` has a window twice in one draw: it must come from one call of mobility_draws().")
  }
  window
}

match_windows <- function(draws, labels) {
  key <- function(x) {
    do.call(paste, c(unname(lapply(as.list(x)[names(labels)], unclass)), sep = "\r"))
  }
  # Windows that are alike in every column are told apart by their order within a draw.
  numbered <- function(keys, draw) {
    paste(keys, stats::ave(seq_along(keys), paste(draw, keys), FUN = seq_along))
  }
  window <- match(numbered(key(draws), draws$.imp), numbered(key(labels), 0))
  if (anyNA(window)) {
    fail("`x` has windows that its call of mobility_draws() did not make.")
  }
  window
}
