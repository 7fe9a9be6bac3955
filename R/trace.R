#' Cut GPS fixes into flights, pauses and gaps
#'
#' The first step of every analysis: it turns one person's fixes into events.
#'
#' 1. Fixes whose accuracy is `accuracy_limit` or worse are *coarse* (see below). A fix of unknown
#'    accuracy counts as accurate.
#' 2. False movement is set aside: a cached first fix after a silence, and a bounce away and
#'    straight back. Both are known by a step that is too sudden for anyone to have made. A
#'    position to which the phone keeps bouncing is a mast's, and all its fixes are set aside.
#' 3. The rest are averaged in bins of `interval` seconds, counted from the first fix. A bin stands
#'    at its middle time. A visit that the file states, as Google's exports do, is a stay.
#' 4. A silence longer than `min_gap` is a **gap**. Shorter silences count as observed. How the
#'    phone samples decides whether a gap is scheduled, an outage or a stay: see [gps_coverage()].
#' 5. Each run between gaps is cut by the rectangular method. A **pause** lasts while the bins stay
#'    closer than `min_step` to where it began. A **flight** grows while each step, and its whole
#'    length, is at least `min_step`, and each inner bin lies within `flight_width` of the straight
#'    line between its ends. So turning back ends a flight. A run of one bin is a **point**.
#' 6. A stretch of events, gaps included, that stays within `pause_radius` of its centroid for at
#'    least `pause_duration` becomes one pause.
#'
#' A coarse fix tells where the person was, and never how they moved. If a position at either end of
#' its gap lies within twice its accuracy, they are taken to have been there; if none does, they had
#' left. One coarse fix alone never makes a round trip. [dropped_fixes()] counts them all. The
#' paper's methods use neither coarse fixes nor silent stays.
#'
#' Lengths are true on the sphere, wherever the person goes.
#'
#' A trace carries its fixes and settings, so that later steps give the same result from it as from
#' the fixes. If you remove rows, change coordinates or call `as.data.frame()`, the fixes go. Later
#' steps then use the rows that are left, and treat the time between them as gaps.
#'
#' @param x One person's data: a character vector of paths or a data frame of fixes, as for
#'   [read_gps()], or the result of an earlier step.
#' @param tz The participant's time zone: a string from [OlsonNames()], or, for someone who travels
#'   or moves, a data frame of `from` (POSIXct, or Date for midnight in the new zone) and `tz`. Its
#'   first zone also covers all earlier time. `mobility_trace()` needs it only to read local times.
#' @param interval A positive number: the width of a bin, in seconds. Wider bins smooth more jitter
#'   away, and more corners. The flight measures depend on it, so keep it the same across a study.
#' @param accuracy_limit A positive number of metres from which a fix is coarse, or `Inf` for none.
#'   Raise it if a phone seldom reports better.
#' @param min_gap A positive number of seconds: the longest silence that counts as observed. `NULL`
#'   takes 2.5 times the median spacing of the fixes, held between 30 and 300. Give it if
#'   `MinsMissing` must mean the same on phones that differ.
#' @param max_gap A number of seconds, or `Inf`. A longer gap is neither imputed nor turned into a
#'   pause, since such gaps are seldom missing at random. Lower it to assume less.
#' @param pause_radius A positive number of metres within which a person counts as staying. Raise it
#'   if a phone drifts farther while it lies still.
#' @param pause_duration A number of seconds: the shortest such stay.
#' @param min_step A positive number of metres below which a step is no movement. `NULL` takes the
#'   square root of `interval`, as the paper does.
#' @param flight_width A positive number of metres by which a flight may stray from its line. `NULL`
#'   takes the mean accuracy plus `interval`, with an unknown accuracy counted as 10 m. Give it to
#'   compare the flight measures of phones that report their accuracy differently.
#' @param sampling A string. `"auto"` finds how the phone samples, period by period. Give
#'   `"continuous"`, `"duty cycle"`, `"sparse"` or `"on movement"` if you know better: only with the
#'   last is a long silence then a stay.
#' @param max_bounce A number of seconds: the longest time away that may be a bounce. 0 keeps all
#'   false movement, for a trace that you have cleaned yourself.
#' @param threads A whole number. `NULL` takes the option `mobimpute.threads`, or else every core
#'   that R may use. Results do not depend on it.
#' @param ... Arguments of [read_gps()], by name, such as `id` or `columns`.
#' @return A data frame with a row for each event: `type` (`"flight"`, `"pause"`, `"point"` or
#'   `"gap"`), `start` and `end` (POSIXct), `latitude` and `longitude` at the start, `end_latitude`
#'   and `end_longitude`, `duration` in seconds and `distance` in metres.
#' @examples
#' fixes <- thin_gps(simulate_gps(days = 2, seed = 1), on = 120, off = 600)
#' mobility_trace(fixes)
#' @export
mobility_trace <- function(x, tz = NULL, interval = 10, accuracy_limit = 51, min_gap = NULL,
                           max_gap = 86400, pause_radius = 60, pause_duration = 300,
                           min_step = NULL, flight_width = NULL, threads = NULL, ...,
                           sampling = "auto", max_bounce = 300) {
  given <- mget(intersect(names(match.call()), rule_names()))
  tz <- if (!is.null(tz)) check_tz(tz)
  held <- hold_trace(x, tz, check_threads(threads), c(given, list(...)), keep_fixes = TRUE)
  on.exit(rs_trace_free(held$handle))
  trace_frame(held, tz)
}

event_types <- c("flight", "pause", "point", "gap")

trace_frame <- function(held, tz) {
  columns <- native(rs_trace_columns(held$handle))
  structure(
    new_frame(event_columns(columns$events, tz), "mobility_trace"),
    fixes = held$fixes, observed = columns$observed, rules = held$rules,
    settings = held$settings, dropped = held$dropped, sampling = held$sampling,
    published = held$published
  )
}

event_columns <- function(events, tz) {
  c(
    list(
      type = event_types[events$code],
      start = .POSIXct(events$start, display_zone(tz)),
      end = .POSIXct(events$end, display_zone(tz))
    ),
    events[coordinate_columns],
    list(duration = events$end - events$start, distance = events$distance)
  )
}

coordinate_columns <- c("latitude", "longitude", "end_latitude", "end_longitude")
trace_columns <- c("type", "start", "end", coordinate_columns)

is_trace <- function(x) {
  inherits(x, c("mobility_trace", "imputed_traces")) ||
    is.data.frame(x) && all(trace_columns %in% names(x))
}

# The rows of a trace as the engine takes them.
native_events <- function(x) {
  check_columns(x, trace_columns)
  check_times(x, c("start", "end"), "x")
  if (length(unique(x[["id"]])) > 1) {
    fail("`x` holds the traces of several people in `id`: give one at a time.")
  }
  code <- match(as.character(x$type), event_types)
  if (anyNA(code)) {
    rows <- some_of(which(is.na(code)))
    fail("`x$type` must be one of ", toString(event_types), "; see row ", rows, ".")
  }
  check_coordinates(x, "x")
  check_coordinates(list(latitude = x$end_latitude, longitude = x$end_longitude), "x")
  events <- c(list(code = code), as.list(x)[c("start", "end", coordinate_columns)])
  events <- lapply(events, as.double)
  events <- lapply(events, `[`, order(events$start, events$end))
  overlap <- events$start[-1] < events$end[-length(code)] - 1e-3
  if (any(events$end < events$start, overlap)) {
    fail("The events in `x` overlap or end before they start: it must be one person's one trace.")
  }
  events
}
