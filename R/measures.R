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
#' inside one gap. `vignette("accuracy")` shows how often it holds the truth. With one draw of a
#' random method the bounds are `NA`.
#'
#' @inheritParams mobility_draws
#' @param x One person's data: a character vector of paths or a data frame of fixes, as for
#'   [read_gps()], or a result of [mobility_trace()], [impute_gaps()] or [mobility_draws()].
#' @param ... Arguments of [mobility_draws()], such as `by`, `method`, `draws` and `seed`, and of
#'   [mobility_trace()] and [read_gps()].
#' @param level A number between 0 and 1: the share of the draws that an interval spans.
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
  level <- check_number(level, min = 0, max = 1, positive = TRUE)
  if (missing(x) || !inherits(x, "mobility_draws")) {
    x <- mobility_draws(x, tz, ...)
  } else if (...length()) {
    fail("`x` is already measured, so only `level` can be given.")
  } else if (!missing(tz) && !identical(check_tz(tz), attr(x, "settings")$tz)) {
    fail("`x` was measured in another time zone than `tz`.")
  }
  summarise_draws(x, level)
}

summarise_draws <- function(draws, level) {
  windows <- attr(draws, "windows")
  if (is.null(windows) || !all(c(".imp", names(windows$labels)) %in% names(draws))) {
    fail("`x` has lost columns or attributes that mobility_draws() gave it. Take rows only.")
  }
  settings <- attr(draws, "settings")
  window <- window_of_rows(draws, windows$labels)
  present <- sort(unique(window))
  group <- match(window, present)
  values <- as.list(draws)[setdiff(names(draws), c(".imp", names(windows$labels)))]
  summaries <- lapply(values[vapply(values, is.numeric, NA)], function(column) {
    rs_summarise(as.double(column), group, length(present), level)
  })
  bounds <- unlist(lapply(summaries, `[`, c("lower", "upper")), recursive = FALSE)
  names(bounds) <- sub("[.](lower|upper)$", "_\\1", names(bounds))
  if (length(window) == length(present) && settings$method != "LI") {
    bounds <- lapply(bounds, `*`, NA_real_)
  }
  rows <- function(columns) take_rows(columns, present)
  columns <- c(rows(windows$labels), lapply(summaries, `[[`, "estimate"), bounds, rows(windows$quality))
  structure(
    new_frame(columns, "mobility_measures"),
    settings = c(settings, list(level = level)), dropped = attr(draws, "dropped")
  )
}

# The window that each row of draws belongs to, also after rows were dropped or reordered.
window_of_rows <- function(draws, labels) {
  in_order <- rep_len(seq_len(nrow(labels)), nrow(draws))
  if (identical(c(take_rows(labels, in_order)), as.list(draws)[names(labels)])) {
    return(in_order)
  }
  key <- function(x) do.call(paste, c(unname(lapply(as.list(x)[names(labels)], unclass)), sep = "\r"))
  window <- match(key(draws), key(labels))
  if (anyNA(window)) {
    fail("`x` has windows that its call of mobility_draws() did not make.")
  }
  window
}
