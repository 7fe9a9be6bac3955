#' Positions at regular instants, in each draw
#'
#' Where each completed trace has the person every so many seconds. Use it to join the path to data
#' of your own, such as a sensor's readings or a map. For the mean of a raster along the path, give
#' [exposures] to [mobility_measures()], which does not keep the positions.
#'
#' The draws are those of [impute_gaps()] and [mobility_draws()] with the same settings. In a pause
#' the position is its centre. An instant in a gap that was not filled has no row, and a message
#' says how many there are. A result of over 50 million rows, or one that would not fit in memory,
#' is refused before anything is imputed.
#'
#' **The result shows where the person lives.** [mobility_deidentify()] removes its coordinates.
#'
#' @inheritParams impute_gaps
#' @param x One person's data, as for [impute_gaps()], a result of that function, or a result of
#'   [mobility_study()], whose files, settings and seeds are then used.
#' @param every A positive number: the seconds between instants. They are multiples of it on the
#'   local clock at the first fix.
#' @param ... Other arguments of [impute_gaps()], [mobility_trace()] and [read_gps()]. For a
#'   study, see [study-steps].
#' @return A data frame with a row for each draw and instant: `.imp`, `time` (POSIXct), `latitude`
#'   and `longitude`, and `id` first for a study. [sf::st_as_sf()] makes points of it.
#' @family steps for one person
#' @concept exposure
#' @concept trajectory
#' @examples
#' fixes <- thin_gps(simulate_gps(days = 2, seed = 1), on = 120, off = 600)
#' mobility_positions(fixes, tz = "America/New_York", every = 600, draws = 3, seed = 1)
#' @export
mobility_positions <- function(x, tz, every = 60, ..., draws = 5, seed = NULL, threads = NULL) {
  every <- check_number(every, min = 0.001)
  given <- given_arguments()
  if (is_study(x)) {
    rows <- x[["id"]] %in% chosen_participants(x, given[["id"]])
    asked <- given[["draws"]] %||% attr(x, "settings")[["draws"]] %||% stage_defaults()$draws
    asked <- check_number(asked, min = 1, name = "draws")
    check_positions_size(60 * sum(x[["mins_known"]][rows]) / every * asked)
    return(across_study("mobility_positions", x, tz, given, list(every = every)))
  }
  if (missing(x) || !is_trace(x) || !".imp" %in% names(x)) {
    given["draws"] <- list(draws)
  }
  request <- hold_request(new_request("mobility_positions", x, tz, given), x)
  held <- request$held
  on.exit(rs_trace_free(held$handle))
  offset <- local_time(request$clock, held$range[1]) - held$range[1]
  first <- ceiling((held$range[1] + offset) / every)
  count <- floor((held$range[2] + offset) / every) - first + 1
  check_positions_size(count * request$plan$draws)
  times <- (first + seq_len(count) - 1) * every - offset
  asked <- native_request(request, times = times)
  done <- await(rs_positions(held$handle, asked, request$threads), "Imputing")
  column <- function(name) unlist(lapply(done$draws, `[[`, name))
  sizes <- vapply(done$draws, function(draw) length(draw$time), 0L)
  notes <- tell(c(
    trace_notes(held, request$plan$method, done$figures),
    unknown_instants_note(done$draws[[1]]$time, every)
  ))
  columns <- list(
    .imp = rep(request$imp, sizes), time = .POSIXct(column("time"), display_zone(request$tz)),
    latitude = column("latitude"), longitude = column("longitude")
  )
  structure(
    new_frame(columns, "mobility_positions"),
    settings = result_settings(request, c(list(every = every), notes)), dropped = held$dropped
  )
}

check_positions_size <- function(rows) {
  bytes <- 28 * rows
  # The engine's rows, each draw's columns, and the joined ones.
  if (rows > 5e7 || !rs_has_room(3 * bytes)) {
    fail(
      "The positions would be ", count_of(round(rows), "row"), " and ",
      written_out(signif(bytes / 1e9, 2)), " GB. ",
      if (rows > 5e7) "The limit is 50 million rows. " else "There is not enough memory. ",
      "Ask for fewer `draws` or a longer `every`, or see ?exposures."
    )
  }
}

unknown_instants_note <- function(times, every) {
  known <- length(times)
  count <- if (known) round((times[known] - times[1]) / every) + 1 else 0
  if (known < count) {
    new_note(
      "outages", "info", "No position is known at ", written_out(count - known), " of ",
      count_of(count, "instant"), ", which lie in gaps that were not filled. They have no rows."
    )
  }
}

#' @export
print.mobility_positions <- function(x, n = 10, ...) {
  print_result(x, "Positions", n)
}

#' @exportS3Method sf::st_as_sf
st_as_sf.mobility_positions <- function(x, ...) { # nolint: object_name_linter.
  as_features(x, point_features, ...)
}
