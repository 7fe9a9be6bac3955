#' How the phone samples, and what is missing, by day and hour
#'
#' Imputation works best for time that is missing by schedule. Time that is missing for other
#' reasons, such as a flat battery or a phone turned off, may depend on where the person was, and
#' can bias every measure (Barnett and Onnela, 2020). These functions tell the two apart, just as
#' the imputation does. Look at them before you fit a model.
#'
#' @section Kinds of sampling:
#' | `sampling` | the phone records |
#' |---|---|
#' | `"continuous"` | all the time |
#' | `"duty cycle"` | for `on` seconds, and then sleeps for `off` |
#' | `"sparse"` | one fix every few minutes |
#' | `"on movement"` | only while the person moves |
#'
#' Phones and settings change, so a trace is divided into periods of one kind, by the minimum-cost
#' segmentation (Viterbi). Each burst of fixes, with the silence after it, has a cost under the
#' kinds that would not have made it, and so has each change of kind. The argument `sampling` of
#' [mobility_trace()], which every step accepts, overrules it. The column `sampling` of
#' [mobility_measures()] has the same kinds.
#'
#' @section Kinds of gap:
#' * A **silent stay** ends where it began, give or take the distance that the phone can miss, and
#'   lasts longer than that way would take. A phone that logs on movement has them at any length. On
#'   other phones they are short losses of signal, as in a shop, or gaps with only false positions.
#' * An **outage** is any other gap of over 30 minutes and over 2.5 off-periods.
#' * Every other gap is **scheduled**.
#'
#' Some phones have both outages and long silent stays, which a two-part mixture model tells apart.
#' If their long gaps end where they began clearly more often than the same hours of other days do,
#' the excess gives each gap its probability of being a stay. From 90% it counts as one; below that,
#' a draw takes it for one with that probability. "Kinds of sampling and of gap" in
#' `vignette("method")` has the details.
#'
#' A schedule *explains* the first `off` seconds of each gap, and all of a gap that is at most
#' `min_gap` longer. Silent stays are explained too. The rest is *unexplained*, so a lost day counts
#' almost in full. Time before the first fix and after the last is not counted.
#'
#' `plot()`, and [ggplot2::autoplot()], show the proportion of each hour that is observed or
#' explained, with outages and silent stays marked. For a study they show each participant by day
#' and by hour.
#'
#' @param x For `gps_coverage()`, the data of one person or of a study: a path or a data frame of
#'   fixes, as for [mobility_measures()] and [mobility_study()]; an unedited result of
#'   [mobility_trace()]; or a result of [mobility_study()], whose files are read again with its
#'   settings. For the others, a result of `gps_coverage()`, or rows of one.
#' @param tz The time zone, as for [mobility_measures()] and [mobility_study()]. A result of
#'   [mobility_study()] has its own.
#' @param off A number of seconds, if you know the schedule's off-period; 0 for continuous
#'   recording. `NULL` finds it from the data.
#' @param id Strings: the participants to take, or `NULL` for all.
#' @param object A result of `gps_coverage()`.
#' @param n A whole number of rows to show, or `Inf`.
#' @param ... For `gps_coverage()`, named arguments of [mobility_trace()] and [read_gps()], and
#'   for a study the `periods` of [mobility_study()].
#' @return `gps_coverage()` returns a data frame with a row for each hour from the first fix to the
#'   last: `id` in a study; the local `date` and `hour`; `n_fixes`; and `mins_observed`,
#'   `mins_explained` and `mins_unexplained`, which add up to 60 but in the first and last hour;
#'   the kind of `sampling`; and `mins_outage` and `mins_silent_stay`.
#'   An hour that the clock repeats has two rows. Hours outside a participant's study period have
#'   none. A participant whose data cannot be read is left out, with a warning.
#'
#'   `duty_cycle()` returns a row for each person: `id` in a study; `on` and `off` in seconds, `NA`
#'   without a cycle; `observed`, the proportion of all time that was observed; `unexplained`, the
#'   share of the *missing* time that the cycle does not explain, `NA` if none is missing; and
#'   the kinds of `sampling`, the longest first. If the schedule changed, `on` and `off` are those
#'   of the longest.
#' @inherit impute_gaps references
#' @family reading and data quality
#' @concept missing data
#' @concept duty cycle
#' @concept data quality
#' @examples
#' fixes <- thin_gps(simulate_gps(days = 7, seed = 1), on = 120, off = 600)
#' flat_battery <- format(fixes$time, "%d", tz = "America/New_York") == "04"
#' coverage <- gps_coverage(fixes[!flat_battery, ], tz = "America/New_York")
#' duty_cycle(coverage)
#' plot(coverage)
#' @export
gps_coverage <- function(x, tz, off = NULL, id = NULL, ...) {
  off <- if (!is.null(off)) check_number(off, min = 0)
  if (inherits(x, "mobility_study")) {
    if (!missing(tz) || ...length()) {
      fail("A study has its own `tz` and settings: give only `off` and `id`.")
    }
    return(study_coverage(x, off, id))
  }
  if (missing(tz)) {
    check_tz(NULL)
  }
  as_study <- function() people_coverage(x, tz, off, id, list(...))
  periods <- !is.null(list(...)[["periods"]])
  if (any(!is.null(id), periods, per_participant(tz), is.character(tz) & length(tz) > 1)) {
    return(as_study())
  }
  tryCatch(person_coverage(x, tz, off, ...), mobimpute_several_people = function(refusal) {
    if (is.null(refusal$ids)) stop(refusal) else as_study()
  })
}

person_coverage <- function(x, tz, off, threads = NULL, ...) {
  tz <- check_tz(tz)
  held <- hold_trace(x, tz, check_threads(threads), list(...))
  on.exit(rs_trace_free(held$handle))
  if (is.na(held$used)) {
    fail("Coverage needs the fixes, and this trace was edited. Start again from the fixes.")
  }
  found <- native(rs_trace_coverage(held$handle, off %||% NaN))
  span <- held$range
  hours <- hour_windows(span, local_clock(tz, span))
  edges <- c(hours$start, max(hours$end))
  # A bin stands at its middle time, which may lie a little beyond the fixes.
  minutes <- function(spans) seconds_between(spans, pmin(pmax(edges, span[1]), span[2])) / 60
  whole <- minutes(list(start = span[1], end = span[2]))
  seen <- minutes(native(rs_trace_columns(held$handle))$observed)
  unexplained <- pmin(minutes(found$unexplained), whole - seen)
  periods <- held$sampling$periods
  columns <- list(
    date = .Date(floor(hours$local / 86400)), hour = as.integer(hours$local %% 86400 %/% 3600),
    n_fixes = tabulate(findInterval(found$fix_times, edges), length(hours$start)),
    mins_observed = seen, mins_explained = round(whole - seen - unexplained, 6) + 0,
    mins_unexplained = unexplained,
    sampling = periods$sampling[pmax(findInterval(hours$start + 1800, periods$start), 1L)],
    mins_outage = minutes(held$sampling$outages), mins_silent_stay = minutes(held$sampling$stays)
  )
  structure(new_frame(columns, "gps_coverage"), cycles = new_frame(found[c("on", "off")]))
}

coverage_minutes <- c("mins_observed", "mins_explained", "mins_unexplained")

#' @rdname gps_coverage
#' @export
duty_cycle <- function(x) {
  cycles <- attr(x, "cycles", exact = TRUE)
  if (is.null(cycles) || !all(x[["id"]] %in% cycles[["id"]])) {
    fail("`x` must be one result of gps_coverage(), with all its columns.")
  }
  person <- if (is.null(cycles[["id"]])) rep(1L, nrow(x)) else match(x$id, cycles$id)
  sums <- rowsum(as.data.frame(check_columns(x, coverage_minutes))[coverage_minutes], person)
  missing <- sums$mins_explained + sums$mins_unexplained
  share <- function(part, whole) ifelse(whole > 1e-4, part / whole, NA_real_)
  kinds <- x[["sampling"]] %||% rep(NA_character_, nrow(x))
  hours_by_kind <- function(kinds) {
    kinds <- kinds[!is.na(kinds)]
    describe_sampling(kinds, rep(1, length(kinds)))
  }
  cbind(
    take_rows(cycles, sort(unique(person))),
    observed = share(sums$mins_observed, sums$mins_observed + missing),
    unexplained = share(sums$mins_unexplained, missing),
    sampling = vapply(split(kinds, person), hours_by_kind, "", USE.NAMES = FALSE)
  )
}

describe_cycle <- function(on, off) {
  long <- function(seconds) {
    ifelse(seconds < 180, sprintf("%.0f s", seconds), paste(round(seconds / 60, 1), "min"))
  }
  text <- paste(ifelse(is.na(on), "unknown time", long(on)), "on and", long(off), "off")
  text <- ifelse(on %in% 0, paste("one fix every", long(off)), text)
  ifelse(is.na(off) | off == 0, "none", text)
}

# One or two sentences on the rows of duty_cycle().
describe_coverage <- function(cycles) {
  if (nrow(cycles) == 1) {
    return(paste0(
      if (!is.na(cycles$sampling)) paste0("Sampling: ", cycles$sampling, ". "),
      "Duty cycle: ", describe_cycle(cycles$on, cycles$off), ". Observed: ",
      percent_of(cycles$observed), " of the time. Unexplained: ", percent_of(cycles$unexplained),
      " of the missing time."
    ))
  }
  middle <- function(values) stats::median(values, na.rm = TRUE)
  cycled <- take_rows(cycles, which(cycles$off > 0 & grepl("duty cycle", cycles$sampling)))
  cycling <- nrow(cycled)
  paste0(
    count_of(nrow(cycles), "participant"), ", ", cycling, " with a duty cycle",
    if (cycling) paste0(" (median ", describe_cycle(middle(cycled$on), middle(cycled$off)), ")"),
    ". Unexplained: a median of ", percent_of(middle(cycles$unexplained)),
    " of the missing time, and at most ", percent_of(sort(cycles$unexplained, TRUE)[1]), "."
  )
}

#' @rdname gps_coverage
#' @export
print.gps_coverage <- function(x, n = 10, ...) {
  print_result(x, "GPS coverage", n)
  if (nrow(x) && !is.null(attr(x, "cycles")) && all(x[["id"]] %in% attr(x, "cycles")[["id"]])) {
    writeLines(strwrap(describe_coverage(duty_cycle(x)), prefix = "# "))
  }
  invisible(x)
}
