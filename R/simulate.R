#' Simulate the GPS trace of one person
#'
#' Makes a continuous trace whose truth is known, for examples, tests and planning a study.
#' [thin_gps()] turns it into what a phone on a duty cycle would record.
#'
#' The person lives in a town of straight and curved streets, and takes the same way between two
#' places every time. On weekdays they drive 3 to 8 km to work and may walk to lunch. They run
#' errands, mostly to six favourite places, on foot when it is near. Some weekends bring a longer
#' trip. Speeds vary, and there are waits at lights and corners. Every day begins and ends at home.
#'
#' The seed fixes the town, the habits and each day's outings. More `days` leave the first days as
#' they were, and `interval` and `noise` change only how the same path is recorded.
#'
#' @param days Whole number: how many local days, each from midnight to midnight.
#' @param seed Whole number that picks the person, or `NULL` to take one from R's generator.
#' @param start Date, or a string such as `"2024-04-01"` (a Monday): the first day.
#' @param interval Number: seconds between fixes.
#' @param noise Number: the typical standard deviation of the error east and north, in metres.
#'   Errors drift over about three minutes, and `accuracy` grows with their size. With 0, the
#'   fixes are the true positions.
#' @param home Two numbers: the latitude and longitude of home, in degrees.
#' @param activity Numbers from 0 to 10, one for all days or one for each. At 0 the person stays at
#'   home, and 1 is usual. It multiplies the rate of errands and trips; below 1 it is also the
#'   chance of going to work.
#' @param tz String: the person's time zone.
#' @return A data frame of class `gps_fixes`, with `time` (POSIXct, UTC), `latitude` and
#'   `longitude` (degrees) and `accuracy` (metres).
#' @family validation and simulation
#' @concept simulation
#' @concept trajectory
#' @examples
#' fixes <- simulate_gps(days = 7, seed = 1)
#' plot(fixes$longitude, fixes$latitude, type = "l", asp = 1.35)
#'
#' # Three days in bed, then a busy one
#' ill <- simulate_gps(days = 4, seed = 1, activity = c(0, 0, 0, 2))
#' @export
simulate_gps <- function(days = 14, seed = NULL, start = "2024-04-01", interval = 10, noise = 3,
                         home = c(42.3, -71.2), activity = 1, tz = "America/New_York") {
  days <- check_number(days, min = 1, max = 36525, whole = TRUE)
  home <- check_simulated_home(home)
  settings <- list(
    first_day = as.double(check_first_day(start)),
    interval = check_number(interval, min = 0.001, max = 86400),
    noise = check_number(noise, min = 0, max = 10000),
    latitude = home[[1]],
    longitude = home[[2]],
    activity = check_activity(activity, days),
    seed = check_seed(seed)
  )
  if (days * 86400 / interval > 1e8) {
    fail("That would be over 100 million fixes: give fewer `days` or a longer `interval`.")
  }
  clock <- local_clock(check_tz(tz), (settings$first_day + c(0, days)) * 86400)
  fixes <- await(rs_simulate(settings, clock), "Simulating")
  fixes$time <- .POSIXct(fixes$time, "UTC")
  new_frame(fixes, "gps_fixes")
}

check_first_day <- function(start) {
  written <- is_string(start) && grepl("^[0-9]{4}-[0-9]{2}-[0-9]{2}$", start)
  day <- if (written) as.Date(start, "%Y-%m-%d") else start
  if (!inherits(day, "Date") || length(day) != 1 || !isTRUE(abs(as.double(day)) < 1e5)) {
    fail("`start` must be one date, such as \"2024-04-01\", not ", shown(start), ".")
  }
  .Date(floor(as.double(day)))
}

check_simulated_home <- function(home) {
  if (all(c("latitude", "longitude") %in% names(home))) {
    home <- c(home[["latitude"]], home[["longitude"]])
  }
  if (!is.numeric(home) || length(home) != 2 || !isTRUE(all(abs(home) <= c(90, 180)))) {
    fail("`home` must be a latitude (-90 to 90) and a longitude (-180 to 180).")
  }
  as.double(home)
}

check_activity <- function(activity, days) {
  sized <- is.numeric(activity) && length(activity) %in% c(1, days)
  if (!sized || !isTRUE(all(activity >= 0 & activity <= 10))) {
    fail("`activity` must be numbers from 0 to 10: one, or one for each day.")
  }
  rep_len(as.double(activity), days)
}
