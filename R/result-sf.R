#' Convert fixes, traces and places to sf
#'
#' With the sf package installed, [sf::st_as_sf()] turns these results into simple features in
#' longitude and latitude (EPSG 4326), for maps and for GeoJSON by [sf::st_write()]. Unlike the
#' plots and the report, they hold real coordinates, and so a person's address.
#'
#' Fixes, places, pauses and points become points. Flights and gaps become lines, in two parts where
#' they cross the 180th meridian.
#'
#' @param x A result of [read_gps()], [simulate_gps()], [mobility_trace()], [impute_gaps()] or
#'   [significant_places()].
#' @param ... If any are given, such as `coords`, `x` is converted as a plain data frame with them.
#' @return An `sf` data frame with the rows of `x`, and `geometry` in place of the coordinates.
#' @family results
#' @concept trajectory
#' @concept GeoJSON
#' @examplesIf requireNamespace("sf", quietly = TRUE)
#' trace <- mobility_trace(simulate_gps(days = 1, seed = 1))
#' features <- sf::st_as_sf(trace)
#' sf::st_write(features, tempfile(fileext = ".geojson"), quiet = TRUE)
#' @name as-sf
NULL

# nolint start: object_name_linter.

#' @rdname as-sf
#' @exportS3Method sf::st_as_sf
st_as_sf.gps_fixes <- function(x, ...) as_features(x, point_features, ...)

#' @rdname as-sf
#' @exportS3Method sf::st_as_sf
st_as_sf.significant_places <- function(x, ...) as_features(x, point_features, ...)

#' @rdname as-sf
#' @exportS3Method sf::st_as_sf
st_as_sf.mobility_trace <- function(x, ...) as_features(x, event_features, ...)

#' @rdname as-sf
#' @exportS3Method sf::st_as_sf
st_as_sf.imputed_traces <- function(x, ...) as_features(x, event_features, ...)

# nolint end

# With sf::st_axis_order(TRUE), EPSG 4326 has its latitude first.
longitude_first <- function() {
  if (sf::st_axis_order()) "OGC:CRS84" else 4326
}

as_features <- function(x, convert, ...) {
  x <- take_rows(x, seq_len(nrow(x)))
  if (...length()) sf::st_as_sf(x, ...) else convert(x)
}

point_features <- function(x) {
  check_coordinates(check_columns(x, c("latitude", "longitude")), "x")
  if (!nrow(x)) {
    nowhere <- sf::st_sfc(crs = longitude_first())
    return(sf::st_sf(x[setdiff(names(x), coordinate_columns)], geometry = nowhere))
  }
  sf::st_as_sf(x, coords = c("longitude", "latitude"), crs = longitude_first())
}

event_features <- function(x) {
  check_coordinates(check_columns(x, c("type", coordinate_columns)), "x")
  shapes <- Map(
    event_shape, x$type %in% c("flight", "gap"),
    x$longitude, x$latitude, x$end_longitude, x$end_latitude
  )
  shapes <- sf::st_sfc(shapes, crs = longitude_first())
  sf::st_sf(x[setdiff(names(x), coordinate_columns)], geometry = shapes)
}

event_shape <- function(moves, x, y, xend, yend) {
  if (!moves) {
    return(sf::st_point(c(x, y)))
  }
  if (abs(xend - x) <= 180) {
    return(sf::st_linestring(rbind(c(x, y), c(xend, yend))))
  }
  # Left whole, the line would be drawn the long way round the world.
  edge <- 180 * sign(x)
  crossing <- y + (yend - y) * abs(edge - x) / max(360 - abs(xend - x), 1e-12)
  sf::st_multilinestring(
    list(rbind(c(x, y), c(edge, crossing)), rbind(c(-edge, crossing), c(xend, yend)))
  )
}
