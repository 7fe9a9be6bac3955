#' Mobility measures for each draw of the imputation
#'
#' Imputes the gaps `draws` times, as [impute_gaps()] does, and measures each completed trace. Use
#' it to carry the uncertainty of the imputation into a model; [mobility_measures()] summarises it.
#'
#' `x` may be a result of [impute_gaps()], whose traces are then measured as they are, with its `tz`
#' and `home`. If you remove some of its time, that time counts as unfilled, and places and data
#' quality are taken from the rows that are left of the first draw.
#'
#' @inheritParams impute_gaps
#' @inheritParams significant_places
#' @param ... Arguments of [mobility_trace()] and [read_gps()], by name.
#' @param by The windows to measure. A string: `"day"` (local calendar days, of 23 or 25 hours when
#'   clocks change), `"hour"`, `"week"` (from Monday), `"month"`, or `"half"` (the day from 08:00
#'   and the night from 20:00). Or a data frame of `start` and `end` (POSIXct, or Dates with the
#'   last day included), whose rows come back in order with their other columns; they may overlap.
#' @param measures A character vector: `"standard"` for the 15 measures, `"all"` to add the extra
#'   ones, or names of [measures], which come back in that order. They may be mixed, as in
#'   `c("standard", "VarSpeed")`. Naming only what you need saves time and memory.
#' @param day_start A whole number from 0 to 23: the hour at which days and weeks begin. A day has
#'   the date on which it begins.
#' @param zones Areas in which to count time, each as a column `TimeIn_<name>`: a data frame of
#'   circles with `name`, `latitude`, `longitude` and `radius` (metres), or an `sf` object with
#'   `name`, of polygons or of points that have a `radius`. Rows that share a name form one zone.
#'   [osm_zones()] makes them from a map. Or [home_rings()], for rings round the person's home.
#' @param exposures A named list of rasters, or of functions of latitude, longitude and time, whose
#'   means along the path are wanted, each as a column `Exposure_<name>`: see [exposures].
#' @param past_only A flag: whether to measure each window from its own past alone. Use it to
#'   predict or to raise alerts: see the section below.
#' @param per_day A flag: whether to divide totals by the days that are known, for windows of more
#'   than a week: see "Long windows" in [mobility_measures()].
#' @section Predicting from the past:
#' By default every window is measured with all that the trace shows: places, home, routine, donors
#' and the phone's noise come from later days too. That is best for describing a period, and for
#' comparing groups. But a row then changes when more data arrive, and knows what followed it: after
#' a relapse, the weeks before it look unlike "the other days".
#'
#' Give `past_only = TRUE` to **predict or to raise alerts**, or wherever a row must be final. This
#' is a rolling-origin analysis: each window uses the 28 days before it, itself, and the first fix
#' after it with the two minutes that follow, which close its last gap. That fix may be at most **18
#' hours** after the window's end. With the same `seed`, nothing later can change the row.
#' `CircdnRtn` and `WkEndDayRtn` are the similarity to those earlier days. Windows shorter than a
#' day are slow. [mobility_diary()] takes `past_only` too; [impute_gaps()] uses the whole trace.
#'
#' **Cleaning** sees only the fixes up to that closing one, of each device. So give the files or the
#' raw table: a result of [read_gps()] or [mobility_trace()] was cleaned with all its days. Only
#' whose the files are, and which dates come from an unset clock, is decided from all the data.
#'
#' **Home** is found from those 28 days, so there is none until a night was seen, and a long
#' admission becomes one. The column `home_number` of [mobility_measures()] shows each change. With
#' `home = "one"`, home is looked for each week from the 14th day, and stays for good once it has 14
#' nights, or once 28 days have passed. Give its position if you know it.
#' @return A data frame with a row for each draw and window: `.imp`, the window (`date`, or `start`
#'   and `end`), the [measures], and `valid`, by the default rule of [mobility_measures()].
#'   The attribute `"settings"` holds the settings, with the seed:
#'   see [mobility_settings()]. Its element `about` has the number of `homes`, the
#'   `home_nights` spent at them, their proportion of the nights seen (`home_night_share`) and the
#'   `home_status`, as [significant_places()] describes it.
#' @family steps for one person
#' @concept multiple imputation
#' @concept prediction
#' @concept parallel
#' @examples
#' fixes <- thin_gps(simulate_gps(days = 3, seed = 1), on = 120, off = 600)
#' draws <- mobility_draws(fixes, tz = "America/New_York", draws = 20, seed = 1)
#' tapply(draws$DistTravelled, draws$date, sd)
#' @export
mobility_draws <- function(x, tz, by = "day", method = "matched", draws = 100, seed = NULL,
                           max_gap = 86400, threads = NULL, scale = 10, df = 1,
                           measures = "standard", day_start = 0, home = NULL, zones = NULL,
                           place_radius = 200, ..., stay_odds = 1, past_only = FALSE,
                           breaks = NULL, per_day = FALSE, exposures = NULL) {
  if (is_study(x)) {
    return(across_study("mobility_draws", x, tz, given_arguments()))
  }
  requested_draws(new_request("mobility_draws", x, tz, given_arguments()), x)
}

requested_draws <- function(request, x) {
  by <- check_by(request$asked$by)
  zones <- request$asked$zones
  per_day <- check_flag(request$asked$per_day, "per_day")
  exposures <- check_exposures(request$asked$exposures)
  wanted <- list(
    zones = native_zones(zones), measures = check_measures(request$asked$measures),
    per_day = per_day, added = c(exposure_names(exposures), if (length(request$peer)) peer_columns)
  )
  request <- c(hold_request(request, x, keep_fixes = length(exposures) > 0), wanted)
  held <- request$held
  on.exit(rs_trace_free(held$handle))
  request$windows <- make_windows(
    by, held$range, request$clock, request$day_start, display_zone(request$tz)
  )
  check_table_size(request$windows, request$plan$draws, length(value_names(request)))
  asked <- native_request(request, peer = request$peer)
  asked <- c(asked, request[c("windows", "zones", "measures")])
  service <- exposure_service(exposures, request, asked$past)
  asked$exposures <- service$request
  result <- await(rs_measure(held$handle, asked, request$threads), "Measuring", service$serve)
  homes <- found_homes(request, result$found)
  result$home_number <- home_numbers(result, request)
  if (request$past_only) {
    request$windows$minutes$outside <- minutes_outside(request$windows, result$bases)
  }
  unsupported <- unsupported_measures(held, result$figures, request$measures)
  own <- list(
    by = if (is.data.frame(by)) "windows" else by, measures = request$asked$measures,
    zones = zones, exposures = exposures, per_day = per_day,
    about = c(
      trace_about(held), about_homes(homes),
      list(last_fix = held$range[2], last_steady_fix = last_steady_fix(held)),
      list(unsupported = listed_measures(unsupported))
    )
  )
  notes <- tell(c(
    trace_notes(held, request$plan$method, result$figures),
    unsupported_note(unsupported), no_home_note(held, homes),
    cycling_note(result$measures, request$asked$measures, unsupported),
    if (request$past_only) past_homes_note(result$home_number) else move_note(homes),
    doubt_notes(result$found, homes), cleaned_ahead_note(request),
    zones_notes(zones, result$found$places),
    exposure_notes(exposures, result$measures, result$quality, request$windows$minutes),
    window_note(held, request$windows), zone_note(request$tz),
    long_window_note(result$quality, request$windows$minutes, per_day)
  ))
  structure(
    draws_frame(result, request),
    settings = result_settings(request, c(own, notes)), dropped = held$dropped
  )
}

value_names <- function(request) {
  c(request$measures, request$zones$columns, request$added)
}

check_table_size <- function(windows, draws, columns) {
  rows <- length(windows$start) * as.double(draws)
  if (rows * columns > 3e8) {
    fail(
      "The table of draws would have ", count_of(rows, "row"), ", and the limit is 300 million ",
      "values. Ask for fewer `draws` or fewer windows."
    )
  }
}

window_note <- function(held, windows) {
  if (!any(windows$start <= held$range[2] & windows$end > held$range[1])) {
    span <- format(.POSIXct(held$range, "UTC"), "%Y-%m-%d %H:%M")
    new_note(
      "windows", "check",
      "No window of `by` overlaps the data, which run from ", span[1], " to ", span[2], " UTC."
    )
  }
}

# The columns that follow `valid`. One of such a name in `by` is kept in its place.
after_valid <- c("sampling", "mins_known", "home_number")

draws_frame <- function(result, request) {
  labels <- new_frame(request$windows$labels)
  values <- result$measures[value_names(request)]
  minutes <- request$windows$minutes
  mins_known <- pmax(minutes$length - result$quality$mins_unfilled, 0)
  if (request$per_day) {
    values <- per_known_day(values, mins_known)
  }
  bounds <- outer(names(values), c("_lower", "_upper"), paste0)
  quality <- result$quality
  quality[1:2] <- lapply(quality[1:2], as.integer)
  quality$sampling <- sampling_kinds[quality$sampling]
  quality$mins_known <- mins_known
  quality$home_number <- result$home_number
  quality[intersect(after_valid, names(labels))] <- NULL
  taken <- intersect(names(labels), c(".imp", names(values), bounds, names(quality)))
  if (length(taken)) {
    fail("The column `", taken[1], "` of `by` is also a column of the result. Please rename it.")
  }
  count <- length(request$windows$start)
  imp <- request$imp
  repeated <- take_rows(labels, rep(seq_len(count), length(imp)))
  columns <- c(list(.imp = rep(imp, each = count)), repeated, values)
  settings <- c(request$plan, request["per_day"])
  columns$valid <- columns[["valid"]] %||% valid_draws(values, quality, minutes, settings)
  structure(
    new_frame(columns, "mobility_draws"),
    windows = list(labels = labels, quality = new_frame(quality), minutes = minutes)
  )
}
