#' Significant places and home
#'
#' Finds where a person spends time, from the observed trace alone, so that the places are the same
#' in every draw and every run.
#'
#' Pauses of at least ten minutes that lie within a quarter of `place_radius` form a spot. Spots are
#' taken from longest to shortest, and any two groups of them whose centres come closer than twice
#' `place_radius` are merged. A centre is the mean, weighted by duration, but held within three
#' quarters of the radius of the group's main spot: where the person sleeps, or else its longest. So
#' the buildings around a dormitory cannot pull home away from it. A position is *at* a
#' place when it is closer than `place_radius` to the centre. Home is the place with the most pause
#' time between 21:00 and 06:00 local time; with no such time there is no home.
#'
#' @inheritParams mobility_trace
#' @param place_radius A positive number of metres.
#' @param home `NULL` to find home from the data, or a known home: a numeric vector
#'   `c(latitude = , longitude = )`, or a list or one-row data frame with those names.
#' @param ... Arguments of [mobility_trace()] and [read_gps()], by name.
#' @return A data frame with a row for each place, longest time first: `place` (its rank),
#'   `latitude`, `longitude`, `minutes` of pause time, the `night_minutes` among them, and `home`
#'   (logical).
#' @examples
#' fixes <- thin_gps(simulate_gps(days = 7, seed = 1), on = 120, off = 600)
#' significant_places(fixes, tz = "America/New_York")
#' @export
significant_places <- function(x, tz, place_radius = 200, home = NULL, threads = NULL, ...) {
  tz <- step_tz(x, tz)
  rule <- place_rule(place_radius, home)
  held <- hold_trace(x, tz, check_threads(threads), list(...))
  on.exit(rs_trace_free(held$handle))
  places <- native(rs_places(held$handle, local_clock(tz, held$range), rule))
  structure(
    new_frame(c(list(place = seq_along(places$home)), places), "significant_places"),
    settings = c(list(tz = tz, place_radius = rule$place_radius), held$settings),
    dropped = held$dropped
  )
}

place_rule <- function(place_radius, home) {
  place_radius <- check_number(place_radius, positive = TRUE, max = 1e6)
  rule <- list(place_radius = place_radius, min_pause = 600)
  if (is.null(home)) {
    return(c(rule, list(latitude = double(), longitude = double())))
  }
  home <- if (is.vector(home) || is.data.frame(home)) as.list(home)[c("latitude", "longitude")]
  if (!identical(unname(lengths(home)), c(1L, 1L))) {
    fail("`home` must be one named position, such as c(latitude = 42.3, longitude = -71.1).")
  }
  c(rule, lapply(check_coordinates(home, "home"), as.double))
}
