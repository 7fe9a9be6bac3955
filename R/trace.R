#' Segment GPS fixes into flights, pauses and gaps
#'
#' The first step of every analysis: it turns one person's fixes into a trajectory of events.
#'
#' 1. **False positions are set aside**, such as jumps to a cell tower or a Wi-Fi access point.
#'    Dynamic programming finds the minimum-cost choice over the whole trace: keeping an implausible
#'    step has a cost, and so has rejecting a stretch of fixes. [dropped_fixes()] lists these
#'    outliers, and the plot of a day shows them.
#' 2. **Stays are told from noise.** The other fixes are averaged in bins of `interval` seconds, by
#'    their precision. The phone's own noise is estimated from the hours in which it lay still. A
#'    CUSUM test against it decides whether the person has left, and all bins of a stay are put at
#'    its centre. A visit that the file states is a stay, except where the fixes show an outing.
#' 3. **One path is estimated between the stays**, by a robust Kalman smoother. The stated accuracy
#'    acts only as a weight, so a phone that uses only Wi-Fi still shows its trips.
#' 4. A silence longer than `min_gap` is a **gap**. Shorter silences count as observed. How the
#'    phone samples decides whether a gap is scheduled, an outage or a stay: see [gps_coverage()].
#' 5. Each run between gaps is segmented by the rectangular method. A **pause** lasts while the bins
#'    stay closer than `min_step` to where it began. A **flight** grows while each step, and its
#'    whole length, is at least `min_step`, and each inner bin lies within `flight_width` of the
#'    straight line between its ends. So turning back ends a flight. A run of one bin is a
#'    **point**.
#' 6. A stretch of events, gaps included, that stays within `pause_radius` of its centroid for at
#'    least `pause_duration` becomes one pause.
#'
#' `vignette("method")` gives the formulas of steps 1 to 3. The result is the best estimate of the
#' path. The draws of later steps also use four other versions of it, which trust the fixes more and
#' less, so that their intervals cover measurement error. The paper's methods keep the paper's rules
#' after step 1: they drop fixes of `accuracy_limit` or worse, give the others equal weight, remove
#' no noise, and take no silence for a stay.
#'
#' Lengths are true on the sphere, wherever the person goes.
#'
#' A trace carries its fixes and settings, `tz` and `home` among them, so that later steps give the
#' same result from it as from the fixes. If you remove rows, change coordinates or call
#' `as.data.frame()`, the fixes go. Later steps then use the rows that are left, and treat the time
#' between them as gaps.
#'
#' @param x One person's data: a character vector of paths or a data frame of fixes, as for
#'   [read_gps()], or the result of an earlier step. Or [a study's result][study-steps].
#' @param tz The participant's time zone: a string from [OlsonNames()], or, for someone who travels
#'   or moves, a data frame of `from` (POSIXct, or Date for midnight in the new zone) and `tz`. Its
#'   first zone also covers all earlier time. `mobility_trace()` needs it only to read local times.
#' @param interval A positive number: the width of a bin, in seconds. Wider bins smooth more jitter
#'   away, and more corners. The flight measures depend on it, so keep it the same across a study.
#' @param accuracy_limit A positive number of metres, or `Inf`. The paper's methods drop fixes of
#'   this accuracy or worse. The default method has no limit unless you give one; such fixes then
#'   tell where the person was, but make no flight.
#' @param min_gap A positive number of seconds: the longest silence that counts as observed. `NULL`
#'   takes 2.5 times the median spacing of the fixes, and at least 30; 1.5 times a spacing of over
#'   two minutes; and 300 for one of over 330 s. The default method then still imputes the way
#'   between fixes that are over 30 s apart. Give it if `MinsMissing` must mean the same on phones
#'   that differ.
#' @param max_gap A number of seconds, or `Inf`. A longer gap is neither imputed nor turned into a
#'   pause, since such gaps are seldom missing at random. Lower it to assume less. A stay that ends
#'   as a distance filter wakes the phone, which was thus on, may last three times as long.
#' @param pause_radius A positive number of metres within which moving about counts as staying.
#' @param pause_duration A number of seconds: the shortest such stay.
#' @param min_step A positive number of metres below which a step is no movement. `NULL` takes the
#'   square root of `interval`, as the paper does.
#' @param flight_width A positive number of metres by which a flight may stray from its line. `NULL`
#'   takes 10 m plus `interval` on every phone. For the paper's methods it takes the mean accuracy
#'   plus `interval`, with an unknown accuracy counted as 10 m.
#' @param sampling A string. `"auto"` finds how the phone samples, period by period. Give
#'   `"continuous"`, `"duty cycle"`, `"sparse"` or `"on movement"` if you know better. Only with the
#'   last can a silence as long as an outage then be a stay.
#' @param max_bounce A number of seconds: how long a false position tends to last. It is a scale
#'   and no limit: the lower, the less readily a long stretch is rejected. 0 keeps every false
#'   position, also the spikes that reading would drop.
#' @param threads A whole number. `NULL` takes the option `mobimpute.threads`, or else every core
#'   that R may use. Results do not depend on it.
#' @param ... Arguments of [read_gps()], by name, such as `id` or `columns`.
#' @param home Where the person lives, as for [significant_places()]. A phone that falls silent
#'   short of a known home is taken to have stayed there.
#' @return A data frame with a row for each event: `type` (`"flight"`, `"pause"`, `"point"` or
#'   `"gap"`), `start` and `end` (POSIXct), `latitude` and `longitude` at the start, `end_latitude`
#'   and `end_longitude`, `duration` in seconds and `distance` in metres.
#' @family steps for one person
#' @concept location error
#' @concept trajectory
#' @concept stay point
#' @concept outlier
#' @examples
#' fixes <- thin_gps(simulate_gps(days = 2, seed = 1), on = 120, off = 600)
#' mobility_trace(fixes)
#' @export
mobility_trace <- function(x, tz = NULL, interval = 10, accuracy_limit = 51, min_gap = NULL,
                           max_gap = 86400, pause_radius = 60, pause_duration = 300,
                           min_step = NULL, flight_width = NULL, threads = NULL, ...,
                           sampling = "auto", max_bounce = 300, home = NULL) {
  if (is_study(x)) {
    return(across_study("mobility_trace", x, tz, given_arguments()))
  }
  request <- hold_request(new_request("mobility_trace", x, tz, given_arguments()), x, TRUE)
  on.exit(rs_trace_free(request$held$handle))
  settings <- result_settings(request, told_notes(request$held))
  trace_frame(request$held, request$tz, settings)
}

told_notes <- function(held) {
  tell(already_told(segmentation_notes(held)))
}

event_types <- c("flight", "pause", "point", "gap")

trace_frame <- function(held, tz, settings = c(held$settings, told_notes(held))) {
  columns <- native(rs_trace_columns(held$handle))
  # The fixes know what was made of them, by which later steps see whether the rows were edited.
  fixes <- if (!is.null(held$fixes)) {
    structure(held$fixes, events = columns$events, set_aside = held$set_aside)
  }
  structure(
    new_frame(event_columns(columns$events, tz), "mobility_trace"),
    fixes = fixes, observed = columns$observed, rules = held$rules,
    settings = settings, dropped = held$dropped, sampling = held$sampling,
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
