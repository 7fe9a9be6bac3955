#' A diary of stays and trips
#'
#' A readable account of each day: where the person stayed, when they left, how far they went and by
#' what mode. Use it to see what lies behind a number. Its stays, trips and modes are those of the
#' [measures], and with the same `seed` so are its draws.
#'
#' A *stay* is a pause of 5 minutes or more. Moving about without leaving the place, which reaches
#' 200 m (`place_radius`), does not end it: a turn in the garden shows in the stay's `distance` and
#' `mins_walk`. A *trip* is all between two stays, shorter halts included. Rows are not cut at
#' midnight.
#'
#' @section One typical diary:
#' The diary is not an average. The draws are split wherever all have the person at one place. For
#' each piece the diary takes the most central draw. It travels only if the median draw does, and is
#' nearest the medians of each day's distance, which weighs most, of the number of trips, of time at
#' home and by each mode, and of the first departure and last arrival. The measures are means, so a
#' day's totals can differ from them: a journey that few draws make raises the mean, and is not in
#' the diary. With `each = TRUE` they add up exactly to those of [mobility_draws()].
#'
#' **A row that was not observed is a guess.** In an outage it is what the person did on a donor
#' day. Read `observed`, `outage` and `support` before you rely on one.
#'
#' @section Settings:
#' The diary of a study's result is made with each participant's own settings and seed, so with the
#' same version of the package it has the same draws. [mobility_settings()] gives the settings that
#' a diary was made with.
#'
#' With `past_only = TRUE` each day is written from its own past, as in [mobility_draws()], and has
#' the draws of the daily measures. Its rows then end with the day, so that they are final, and
#' places are numbered in the order of their first stay.
#'
#' @inheritSection measures Travel modes
#' @param x One person's data, as for [mobility_draws()]. Or a study: its paths or fixes, as for
#'   [mobility_study()], or its result, whose files are then read again with its own settings.
#'   If it was made from a data frame, or its files have moved, give them as `fixes`.
#' @param tz The time zone, as for [mobility_measures()] or [mobility_study()].
#' @param ... Named arguments of [mobility_draws()], such as `seed`, `draws`, `home` and
#'   `day_start`, and a study's `periods`. `by`, `measures`, `zones` and `valid` have no effect,
#'   so that the list from [mobility_settings()] can be given.
#' @param days Dates, or whole numbers that count from the first day: only the rows that touch these
#'   days are returned. `NULL` returns all.
#' @param id Strings: the participants of a study, or `NULL` for all. Each gets the seed that
#'   [mobility_study()] gives them.
#' @param each A flag: whether to return the diary of every draw, numbered in `.imp`, in place of
#'   the typical one. It has no `support` and no bounds.
#' @param coordinates A flag: whether to add `latitude`, `longitude`, `end_latitude` and
#'   `end_longitude`. A stay has those of its place. **They show where the person lives.**
#' @param level A number between 0 and 1: the level of the bounds.
#' @return A data frame with a row for each stay or trip, in order and without holes. A study's
#'   begins with `id`.
#'   * `type`: `"stay"`, `"trip"`, or `"unknown"` for a gap that was not filled.
#'   * `start`, `end`: POSIXct.
#'   * `place`: a stay's number in [significant_places()]; `NA` at none of them.
#'   * `home`: whether it is a stay at home. `NA` if unknown, or if no home was found.
#'   * `distance`: the metres covered.
#'   * `mode`: `"walk"`, `"cycle"` or `"vehicle"`, whichever covers most of a trip's distance.
#'   * `observed`, `outage`: the proportions of its time that were observed, and that lie in
#'     outages. A lone fix covers no time, so on a phone with sparse fixes `observed` is always near
#'     0.
#'   * `support`: the proportion of the draws that are at that place at some of a stay's time, or
#'     that travel within a trip's bounds.
#'   * `mins_walk`, `mins_cycle`, `mins_vehicle`: the minutes of movement by each mode.
#'   * `start_lower`, `start_upper`, `end_lower`, `end_upper`: the bounds of a stay's start and end
#'     among those draws. A trip has the bounds of the stays on either side.
#' @seealso [plot.mobility_diary()] for the timeline, and [mobility_report()], in which any day can
#'   be opened.
#' @family diaries, plots and reports
#' @concept travel diary
#' @concept travel mode
#' @concept stay point
#' @concept trip segmentation
#' @concept semantic trajectory
#' @examples
#' fixes <- thin_gps(simulate_gps(days = 5, seed = 1), on = 120, off = 600)
#' mobility_diary(fixes, tz = "America/New_York", seed = 1, days = "2024-04-03")
#' @export
mobility_diary <- function(x, tz, ..., days = NULL, id = NULL, each = FALSE, coordinates = FALSE,
                           level = 0.95) {
  form <- list(
    days = check_days(days), each = check_flag(each), coordinates = check_flag(coordinates),
    level = check_level(level)
  )
  if (missing(x)) {
    fail("`x` is needed: give a path or a data frame of fixes.")
  }
  if (inherits(x, "mobility_study")) {
    if (!missing(tz) || ...length() > identical(names(list(...)), "fixes")) {
      fail("A study has its own `tz` and settings, so they cannot be given.")
    }
    return(study_diary(x, id, if (missing(level)) form[names(form) != "level"] else form, ...))
  }
  if (inherits(x, c("mobility_measures", "mobility_draws"))) {
    fail("`x` holds measures, and a diary needs the fixes. Give those, with the same `seed`.")
  }
  as_study <- function() people_diary(x, tz, id, list(...), form)
  if (asks_for_study(id, tz, list(...))) {
    return(as_study())
  }
  tz <- if (!missing(tz)) tz
  tryCatch(person_diary(x, tz, form, list(...)), mobimpute_several_people = function(refusal) {
    if (is.null(refusal$ids)) stop(refusal) else as_study()
  })
}

diary_types <- c("stay", "trip", "unknown")
travel_modes <- c("walk", "cycle", "vehicle")

# `form` says what the diary shows, and `given` holds the arguments of mobility_draws(). Only rows
# that touch the `period`, in Unix seconds, are kept. The report asks, in `form$sample`, for the
# trace and the events of some draws too.
person_diary <- function(x, tz, form, given, period = c(-Inf, Inf)) {
  idle <- c(setting_names(c("windows", "measures")), "valid")
  given[names(given) %in% idle] <- NULL
  request <- new_request("mobility_diary", x, tz, given)
  sample <- form$sample %||% 0
  request <- hold_request(request, x, keep_fixes = sample > 0)
  held <- request$held
  on.exit(rs_trace_free(held$handle))
  tz <- request$tz
  days <- calendar_days(form$days, held$range, tz, request$day_start)
  asked <- native_request(
    request,
    level = if (form$each) NA_real_ else form$level, sample = sample,
    day_edges = day_edges(held$range, tz, request$day_start)
  )
  result <- await(rs_diary(held$handle, asked, request$threads), "Writing the diary")
  homes <- found_homes(request, result$found)
  notes <- tell(c(
    trace_notes(held, request$plan$method, result$figures), no_home_note(held, homes),
    home_notes(result$found, homes), zone_note(tz), cleaned_ahead_note(request)
  ))
  spans <- trace_spans(held, tz)
  if (request$past_only) {
    spans[names(result$spans)] <- result$spans
    at <- lapply(result$rows[c("latitude", "longitude")], replace, is.na(result$rows$place), NA)
    result$rows$place <- number_positions(at, result$rows$start, request$places$place_radius)
  }
  columns <- diary_columns(result, request, form, spans, display_zone(tz))
  kept <- touches_any(columns$start, columns$end, days) &
    as.double(columns$end) > period[1] & as.double(columns$start) < period[2]
  structure(
    new_frame(take_rows(columns, which(kept)), "mobility_diary"),
    settings = result_settings(request, c(list(level = if (!form$each) form$level), notes)),
    dropped = held$dropped,
    days = if (!is.null(form$days)) days$date, unseen = unseen_table(spans),
    sample = if (sample) {
      list(trace = trace_frame(held, tz), draws = result$sample, parts = result$parts)
    }
  )
}

diary_columns <- function(result, request, form, spans, zone) {
  rows <- result$rows
  share <- function(spans) {
    round(seconds_within(spans, rows$start, rows$end) / (rows$end - rows$start), 6)
  }
  known <- function(values) replace(values, diary_types[rows$activity] == "unknown", NA)
  homes <- result$found$homes$place
  homeless <- if (request$past_only) share(spans$homeless) > 0 else !length(homes)
  home <- replace(known(rows$home), homeless, NA)
  sure <- result$certainty
  if (is_random(request$plan) && request$plan$draws == 1) {
    sure <- lapply(sure, `+`, NA)
  }
  c(
    if (form$each) list(.imp = rep(request$imp, result$counts)),
    list(type = diary_types[rows$activity]), lapply(rows[c("start", "end")], .POSIXct, zone),
    list(
      place = as.integer(rows$place), home = home,
      distance = known(rows$distance), mode = travel_modes[rows$mode],
      observed = share(spans$observed), outage = share(spans$outage)
    ),
    if (!form$each) sure["support"], lapply(rows[paste0("mins_", travel_modes)], known),
    if (!form$each) lapply(sure[-1], .POSIXct, zone),
    if (form$coordinates) lapply(rows[coordinate_columns], known)
  )
}

#' @rdname mobility_diary
#' @param n A whole number: the most rows to print.
#' @export
print.mobility_diary <- function(x, n = 20, ...) {
  brief <- x
  title <- "Mobility diary"
  if (nrow(x) && inherits(x[["start"]], "POSIXct") && inherits(x[["end"]], "POSIXct")) {
    later <- as.double(as.Date(format(x$end, "%F")) - as.Date(format(x$start, "%F")))
    title <- paste(title, "of", paste(unique(format(range(x$start), "%Y")), collapse = " to "))
    brief$start <- format(x$start, "%m-%d %H:%M")
    brief$end <- paste0(format(x$end, "%H:%M"), ifelse(later > 0, paste0("+", later), "  "))
  }
  print_result(brief, title, n)
  invisible(x)
}
