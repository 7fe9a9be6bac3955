#' @importFrom generics tidy
#' @export
generics::tidy

#' Measures in long form
#'
#' A row for each window and measure, for ggplot2, for one model per measure, or to see whether
#' there were enough draws.
#'
#' @param x A result of [mobility_measures()], [mobility_study()], [mobility_draws()] or
#'   [mobility_summary()].
#' @param ... Not used.
#' @return A data frame with the columns that name the window (such as `id` and `date`), and:
#'   * `measure` and `estimate`.
#'   * `std.dev`: the standard deviation over the draws, which is the uncertainty that the gaps
#'     leave. More draws do not shrink it.
#'   * `conf.low` and `conf.high`: the interval.
#'   * `mc.error`: the Monte Carlo standard error of the estimate, `std.dev` over the square root
#'     of the number of draws; for the median of a time of day, roughly 1.25 times that. Raise
#'     `draws` if it is not small beside the differences that matter.
#'   * `valid`, as in `x`.
#'
#'   `std.dev` and `mc.error` are `NA` with one draw of a random method, for a value that you have
#'   changed, and for results of version 0.1.0 that were saved without their draws.
#' @family results
#' @concept confidence interval
#' @concept Monte Carlo error
#' @examples
#' fixes <- thin_gps(simulate_gps(days = 3, seed = 1), on = 120, off = 600)
#' head(tidy(mobility_measures(fixes, tz = "America/New_York", seed = 1)))
#' @name tidy-results
NULL

#' @rdname tidy-results
#' @export
tidy.mobility_measures <- function(x, ...) {
  x <- without_stale_bounds(x)
  measures <- measure_columns(x)
  if (!length(measures)) {
    fail("`x` has no column of a measure.")
  }
  spread <- attr(x, "spread", exact = TRUE)
  at <- spread_rows(x, spread)
  rows <- rep(seq_len(nrow(x)), each = length(measures))
  long <- function(of) as.double(do.call(rbind, lapply(measures, of)))
  column <- function(suffix) long(function(name) x[[paste0(name, suffix)]] %||% rep(NA, nrow(x)))
  recorded <- function(part) long(function(name) recorded_spread(x, spread, at, name)[, part])
  leading <- names(x)[seq_len(min(match(measures, names(x))) - 1)]
  labels <- setdiff(union(leading, intersect(c("id", window_columns(x)), names(x))), "valid")
  new_frame(c(
    take_rows(unclass(x)[labels], rows),
    list(
      measure = rep(measures, nrow(x)), estimate = column(""), std.dev = recorded(2),
      conf.low = column("_lower"), conf.high = column("_upper"), mc.error = recorded(3)
    ),
    take_rows(unclass(x)[intersect("valid", names(x))], rows)
  ))
}

#' @rdname tidy-results
#' @export
tidy.mobility_study <- tidy.mobility_measures

#' @rdname tidy-results
#' @export
tidy.mobility_summary <- tidy.mobility_measures

#' @rdname tidy-results
#' @export
tidy.mobility_draws <- function(x, ...) {
  tidy(mobility_measures(x))
}

# The attribute "spread" has the columns that name each window, and for each measure a matrix of
# its estimate, SD over draws and Monte Carlo error. The estimate shows whose row it is. The matrix
# `.valid` has the verdict of the rule for valid windows.
spread_of <- function(values, group, estimate, random = TRUE, name = "") {
  median <- name %in% times_of_day
  mean <- if (median) rs_summarise(values, group, length(estimate), 0)$estimate else estimate
  gaps <- values - mean[group]
  sums <- rowsum(cbind(!is.na(gaps), gaps^2), group, na.rm = TRUE)
  sd <- ifelse(sums[, 1] > random, sqrt(sums[, 2] / pmax(sums[, 1] - 1, 1)), NA_real_)
  # The last digits would depend on the order of the draws.
  sd <- signif(sd, 11)
  unname(cbind(estimate, sd, sd / sqrt(sums[, 1] * if (median) 2 / pi else 1)))
}

# The spread of a saved participant who has draws, but no record of it.
spread_from_draws <- function(measures, draws) {
  window <- match(window_keys(draws), unique(window_keys(measures)))
  measures <- take_rows(measures, which(!duplicated(window_keys(measures))))
  spreads <- sapply(measure_columns(draws), simplify = FALSE, function(name) {
    spread_of(draws[[name]], window, measures[[name]])
  })
  new_frame(c(measures[window_columns(measures)], spreads))
}

spread_rows <- function(x, spread) {
  labels <- intersect(names(Filter(Negate(is.matrix), spread)), names(x))
  key <- function(table) do.call(paste, c(lapply(unclass(table)[labels], as.vector), sep = "\r"))
  if (!length(labels)) {
    return(rep(if (nrow(x) == 1 && !"id" %in% names(spread)) 1L else NA_integer_, nrow(x)))
  }
  match(key(x), key(spread))
}

# The rows of a measure's matrix; NA where `x` no longer has the estimate that they describe.
recorded_spread <- function(x, spread, at, name) {
  if (is.null(spread[[name]])) {
    return(matrix(NA_real_, nrow(x), 3))
  }
  recorded <- spread[[name]][at, , drop = FALSE]
  recorded[!(recorded[, 1] == x[[name]]) %in% TRUE, ] <- NA
  recorded
}

# Whether each row of `x` has the estimates that the run behind `spread` gave for its window.
is_from_run <- function(x, spread) {
  measures <- intersect(names(Filter(is.matrix, spread)), names(x))
  at <- spread_rows(x, spread)
  same <- function(name) is.na(x[[name]]) | !is.na(recorded_spread(x, spread, at, name)[, 1])
  Reduce(`&`, lapply(measures, same), !is.na(at) & length(measures) > 0)
}
