#' Check the imputation against dense data
#'
#' Hides part of a dense trace, imputes from the fixes that are kept, and compares each measure with
#' its value on the full trace. Use it on pilot data to see how far the estimates and intervals can
#' be trusted for your participants, and with [needed_duty_cycle()] to plan a study.
#'
#' @section What is hidden:
#' Each pair of `on` and `off` is a duty cycle, as in [thin_gps()]. Each value of `block_hours`
#' hides one block of that length a day, at a time that moves from day to day and covers the clock
#' evenly. With `placements` above 1, each design is tried that many times, evenly shifted, and the
#' results are pooled.
#'
#' @section What counts as the truth:
#' The truth is the measure of the full trace, with its own few gaps filled by straight lines. A
#' window is scored only if at least `min_observed` of it was observed; a message counts the others.
#' No method fills the time before the first kept fix, after the last, or in a gap longer than
#' `max_gap`, so that time is taken out of the full trace too, and counts as not observed.
#'
#' @param x Dense data: paths or a data frame of fixes, as for [read_gps()]. Several people, told
#'   apart by `id`, are imputed one by one and scored together.
#' @param on,off Numeric vectors of seconds with the GPS on and off, of the same length or of length
#'   one. With `block_hours`, no duty cycle is tried unless `on` or `off` is given.
#' @param block_hours `NULL`, or a numeric vector of hours, each at most 12.
#' @param method A character vector of the methods of [impute_gaps()]. `NULL` compares the default
#'   with `"LI"`.
#' @param by The windows, as for [mobility_draws()]. If a data frame has a column `id`, each person
#'   gets their own rows.
#' @param placements A whole number: how many times each design is laid over the data.
#' @param min_observed A number from 0 to 1: the share of a window that must be observed.
#' @param ... Arguments of [mobility_measures()], such as `measures`, `level` and `max_gap`.
#' @inheritParams impute_gaps
#' @return A data frame with a row for each design, method and measure:
#'   * `design`, a label, and `on`, `off` and `block_hours`, which are `NA` where they do not apply.
#'   * `method` and `measure`.
#'   * `n`: the windows scored, counted once for each placement. `n_failed`: those left out because
#'     they have a true value but no estimate, as when the kept fixes show no home.
#'   * `truth`: the mean true value.
#'   * `error`: the sum of absolute errors, in percent of the sum of true values.
#'   * `bias`: the same for signed errors.
#'   * `coverage`: the percentage of intervals that hold the truth, to within 0.1% of it.
#'   * `score`: the interval score, in percent of the sum of true values. It is an interval's width
#'     plus `2 / (1 - level)` times the distance by which it misses, so lower is better, and an
#'     interval gains nothing by being merely wide.
#'
#'   Percentages of a sum of zero are `NA`. The attribute `"cases"` holds each window's truth,
#'   estimate and bounds.
#' @references Gneiting T and Raftery AE (2007). Strictly proper scoring rules, prediction, and
#'   estimation. *Journal of the American Statistical Association* 102(477), 359-378.
#' @examples
#' dense <- simulate_gps(days = 3, seed = 1)
#' checked <- validate_imputation(
#'   dense, tz = "America/New_York", on = c(60, 120), off = 600, draws = 20, seed = 1
#' )
#' checked[checked$measure == "DistTravelled", ]
#' needed_duty_cycle(checked, max_error = 10)
#' plot(checked)
#' @export
validate_imputation <- function(x, tz, on = 60, off = 600, block_hours = NULL, method = NULL,
                                by = "day", draws = 100, seed = NULL, placements = 1,
                                min_observed = 0.9, ...) {
  cycles <- is.null(block_hours) || !missing(on) || !missing(off)
  designs <- rbind(if (cycles) cycle_designs(on, off), block_designs(block_hours))
  trial <- list(
    tz = check_tz(tz), by = check_by(by), method = check_methods(method), draws = draws,
    placements = check_number(placements, min = 1, max = 1000, whole = TRUE),
    min_observed = check_number(min_observed, min = 0, max = 1), seed = check_seed(seed)
  )
  options <- list(...)
  reading <- seq_along(options) %in% which(names(options) %in% reading_names())
  people <- dense_people(x, trial$tz, c(options[reading], list(threads = options[["threads"]])))
  trial$options <- options[!reading]
  cases <- once_each_message(all_cases(people, designs, trial))
  level <- options[["level"]] %||% formals(mobility_measures)$level
  structure(
    score_designs(scored_cases(cases, trial$min_observed), designs, level),
    settings = c(trial[c("tz", "draws", "seed", "placements", "min_observed")], level = level)
  )
}

check_methods <- function(method) {
  method <- method %||% c(formals(mobility_draws)$method, "LI")
  if (!is.character(method) || !length(method)) {
    fail("`method` must be a character vector of methods, not ", shown(method), ".")
  }
  vapply(unique(method), check_choice, "", imputation_methods, "method", USE.NAMES = FALSE)
}

dense_people <- function(x, tz, reading) {
  if (missing(x) || is_trace(x)) {
    fail("`x` must be a path or a data frame of fixes, since it is fixes that are hidden.")
  }
  fixes <- do.call(function(...) read_gps(x, tz = tz, ...), reading)
  if (is.null(fixes[["id"]])) list(fixes) else split(fixes, fixes$id, drop = TRUE)
}

# The same note would otherwise come once for each design and method.
once_each_message <- function(code) {
  seen <- character()
  withCallingHandlers(code, mobimpute_message = function(note) {
    if (conditionMessage(note) %in% seen) invokeRestart("muffleMessage")
    seen <<- c(seen, conditionMessage(note))
  })
}

#' @rdname print-results
#' @export
print.imputation_validation <- function(x, n = 14, ...) {
  repeated <- if ("design" %in% names(x)) c("on", "off", "block_hours")
  print_result(x[setdiff(names(x), repeated)], "Imputation against dense data, in percent", n)
  invisible(x)
}
