#' Check the imputation on your own data
#'
#' Hides part of a trace, imputes from the fixes that are kept, and compares each measure with its
#' value when nothing is hidden. With `outage_hours` it takes the data that a study has, on a duty
#' cycle or sparse, and gives errors and coverage that a paper can state. With dense pilot data it
#' also tries duty cycles, among which [needed_duty_cycle()] chooses.
#'
#' @section Outages, in any data:
#' Each value of `outage_hours` hides that many hours every second day, at a time that moves round
#' the clock. A window is scored if it loses an hour or more (less, for shorter windows or outages)
#' and had lost little itself: at least `min_observed` of it must be outside the trace's own outages
#' and unfilled time.
#'
#' The truth is the same method's estimate without the simulated outage. So the figures show **what
#' an outage adds**, and not the error of filling scheduled gaps, which only dense data can show.
#' The intervals reflect both kinds of gap, so their coverage here is somewhat generous. And the
#' simulated outages are missing at random, which real ones may not be: `stay_odds` in
#' [impute_gaps()] is for that doubt.
#'
#' @section Other phones and blocks, in dense data:
#' Each pair of `on` and `off` is a duty cycle, and each `design` a kind of phone, as in
#' [thin_gps()]. Each value of `block_hours` hides one block of that length a day, at a time that
#' moves from day to day and covers the clock evenly.
#'
#' The truth is the measure of the full trace: one draw of the default method for the default, and
#' straight lines under the paper's rules for the paper's methods. A
#' window is scored only if at least `min_observed` of it was observed; a message counts the others.
#' No method fills the time before the first kept fix, after the last, or in a gap longer than
#' `max_gap`, so that time is taken out of the full trace too, and counts as not observed.
#'
#' @param x Paths or a data frame of fixes, as for [read_gps()]. Several people, told apart by `id`,
#'   are imputed one by one and scored together. Or a result of [mobility_study()], or the rows of
#'   some of its participants: their files are read again, one person at a time, and measured with
#'   their own `tz`, within their `periods` and, unless you give others, their own settings.
#' @param on,off Numeric vectors of seconds with the GPS on and off, of the same length or of length
#'   one. With `block_hours` or `outage_hours`, no duty cycle is tried unless you give one.
#' @param block_hours `NULL`, or a numeric vector of hours, each at most 12.
#' @param outage_hours `NULL`, or a numeric vector of hours, each at most 20. Take lengths like
#'   those of your phones' own outages.
#' @param design `NULL`, or a character vector of the designs of [thin_gps()], such as `"each5"` or
#'   `"significant"`: other kinds of phone. No duty cycle is then tried unless you give one.
#' @param method A character vector of the methods of [impute_gaps()]. `NULL` compares the default,
#'   or a study's own, with `"LI"`.
#' @param by The windows, as for [mobility_draws()]. If a data frame has a column `id`, each person
#'   gets their own rows.
#' @param placements A whole number: how many times each design is laid over the data, evenly
#'   shifted. The results are pooled. Raise it when `n` is small.
#' @param min_observed A number from 0 to 1: the proportion of a window that must be observed for it
#'   to give the truth. Lower it if few windows are scored.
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
#'   * `coverage`: the percentage of intervals that cover the truth, to within 0.1% of it.
#'   * `score`: the interval score, in percent of the sum of true values. It is an interval's width
#'     plus `2 / (1 - level)` times the distance by which it misses, so lower is better, and an
#'     interval gains nothing by being merely wide.
#'   * `outage_hours`, and `hours_hidden`: the mean that a scored window lost to the simulated
#'     outages. It is less, since an outage may span two windows. Both are `NA` for other designs.
#'   * `typical_error`: the median of the absolute errors, each in percent of its own true value,
#'     over the windows where that is not 0.
#'   * `mean_difference`: the bias in the measure's own unit, estimate less truth. `agreement_low`
#'     and `agreement_high` are Bland and Altman's 95% limits of agreement: that bias plus and minus
#'     1.96 SD of the differences. Where errors grow with the value, as for distances, the limits
#'     are too wide for quiet days and too narrow for long journeys.
#'
#'   Percentages of a sum of zero are `NA`, and one long journey can dominate the others. The
#'   attribute `"cases"` holds each person's and window's truth, estimate and bounds.
#' @references Gneiting T and Raftery AE (2007). Strictly proper scoring rules, prediction, and
#'   estimation. *Journal of the American Statistical Association* 102(477), 359-378.
#' @family validation and simulation
#' @concept confidence interval
#' @concept multiple imputation
#' @examples
#' dense <- simulate_gps(days = 3, seed = 1)
#' checked <- validate_imputation(
#'   dense, tz = "America/New_York", on = c(60, 120), off = 600, draws = 20, seed = 1
#' )
#' checked[checked$measure == "DistTravelled", ]
#' needed_duty_cycle(checked, max_error = 10, min_coverage = 80)
#' plot(checked)
#'
#' cycled <- thin_gps(simulate_gps(days = 14, seed = 1), on = 60, off = 600)
#' validate_imputation(
#'   cycled, tz = "America/New_York", outage_hours = 8, measures = c("Hometime", "DistTravelled"),
#'   draws = 40, seed = 1
#' )
#' @export
validate_imputation <- function(x, tz, on = 60, off = 600, block_hours = NULL, method = NULL,
                                by = "day", draws = 100, seed = NULL, placements = 1,
                                min_observed = 0.9, ..., outage_hours = NULL, design = NULL) {
  cycles <- is.null(c(block_hours, outage_hours, design)) || !missing(on) || !missing(off)
  designs <- rbind(
    if (cycles) cycle_designs(on, off), phone_designs(design), block_designs(block_hours),
    outage_designs(outage_hours)
  )
  trial <- list(
    seed = check_seed(seed),
    placements = check_number(placements, min = 1, max = 1000, whole = TRUE),
    min_observed = check_share(min_observed)
  )
  settings <- c(list(by = check_by(by), draws = draws, seed = trial$seed), named_options(...))
  if (missing(x)) {
    fail("`x` is needed: give a path, a data frame of fixes or a study.")
  }
  people <- if (!inherits(x, "mobility_study")) {
    fix_people(x, c(list(tz = check_tz(tz)), settings))
  } else if (missing(tz)) {
    unsaid <- c("by", "draws")[c(missing(by), missing(draws))]
    study_people(x, settings[!names(settings) %in% unsaid])
  } else {
    fail("A study has its own `tz`.")
  }
  used <- agreed(lapply(people, `[[`, "settings"))
  own_method <- used[["method"]] %||% formals(mobility_draws)$method
  methods <- check_methods(method %||% c(own_method, "LI"))
  level <- used[["level"]] %||% formals(mobility_measures)$level
  cases <- once_each_message(all_cases(people, designs, methods, trial$placements))
  structure(
    score_designs(scored_cases(cases, trial$min_observed), designs, level),
    settings = c(used[intersect(c("tz", "draws"), names(used))], trial, level = level)
  )
}

named_options <- function(...) {
  if (sum(nzchar(names(list(...)))) < ...length()) {
    fail("Arguments in `...` must be named.")
  }
  list(...)
}

check_methods <- function(method) {
  if (!is.character(method) || !length(method)) {
    fail("`method` must be a character vector of methods, not ", shown(method), ".")
  }
  vapply(unique(method), check_choice, "", imputation_methods, "method", USE.NAMES = FALSE)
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
  idle <- c(
    if ("design" %in% names(x)) c("on", "off", "block_hours", "outage_hours"),
    if (all(is.na(x[["hours_hidden"]]))) "hours_hidden"
  )
  print_result(x[setdiff(names(x), idle)], "Imputation of hidden time, in percent", n)
  if ("mean_difference" %in% names(x)) {
    cat("# truth, mean_difference and the limits of agreement are in each measure's own unit.\n")
  }
  invisible(x)
}
