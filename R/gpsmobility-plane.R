# nolint start: object_name_linter.

#' Project latitudes and longitudes onto the paper's plane
#'
#' Maps the smallest box around the positions, which may cross the 180th meridian, onto a trapezoid
#' whose south-west corner is the origin. There is a warning if that distorts a length by more than
#' 2% anywhere in the box, as it does across a continent.
#'
#' @param lat_v,lon_v Numeric vectors of one length, in degrees. `NA` gives `NA`.
#' @param R A positive number: the radius of the Earth, in the unit of the result.
#' @return `list(x_v, y_v)`. With the default `R` it has the attribute `"projection"`, for
#'   [xy_to_degrees()].
#' @seealso [gpsmobility]
#' @examples
#' LatLong2XY(c(42.36, 42.37), c(-71.06, -71.10))
#' @export
LatLong2XY <- function(lat_v, lon_v, R = 6.371 * 10^6) {
  scale <- check_number(R, positive = TRUE) / 6371000
  # nolint end
  check_pairs(lat_v, lon_v, "`lat_v` and `lon_v`")
  known <- !is.na(lat_v + lon_v)
  if (any(abs(lat_v[known]) > 90)) {
    fail("`lat_v` must be from -90 to 90. Are `lat_v` and `lon_v` swapped?")
  }
  projection <- projection_around(lat_v[known], lon_v[known])
  warn_if_distorted(projection)
  at <- lapply(to_plane(lat_v, lon_v, projection), function(axis) replace(axis * scale, !known, NA))
  structure(list(x_v = at$x, y_v = at$y), projection = if (scale == 1) projection)
}

check_pairs <- function(a, b, names) {
  if (!is.numeric(a) || !is.numeric(b) || length(a) != length(b) || any(is.infinite(c(a, b)))) {
    fail(names, " must be numeric vectors of one length, without infinite values.")
  }
}

new_projection <- function(values) {
  stats::setNames(values, c("south", "north", "west", "width"))
}

projection_around <- function(latitude, longitude) {
  points <- list(latitude = as.double(latitude), longitude = as.double(longitude))
  new_projection(native(rs_plane_around(points)))
}

check_projection <- function(projection) {
  box <- attr(projection, "projection") %||% projection
  shaped <- is.double(box) && identical(names(box), names(new_projection(1:4)))
  if (!shaped || !isTRUE(all(abs(box) <= c(90, 90, 180, 360), box[2] >= box[1], box[4] >= 0))) {
    fail(
      "`projection` must be a result of GPS2MobMat(), as_mobility_matrix() or LatLong2XY(), or ",
      "its attribute \"projection\". A matrix loses that attribute when rows are taken from it."
    )
  }
  box
}

to_plane <- function(latitude, longitude, projection) {
  native(rs_plane_project(projection, as.double(latitude), as.double(longitude)))
}

warn_if_distorted <- function(projection, advice = "mobility_measures() has no such error.") {
  excess <- native(rs_plane_excess(projection))
  if (excess > 0) {
    warn(
      "The positions cover so much of the Earth that lengths on the plane are wrong by up to ",
      round(100 * excess, 1), "%. ", advice
    )
  }
}

# The projection by which the engine takes a matrix back to the sphere, if its plane is distorted.
lift_of <- function(mat) {
  if (is.null(attr(mat, "projection"))) {
    return(double())
  }
  projection <- check_projection(mat)
  if (native(rs_plane_excess(projection)) > 0) projection else double()
}
