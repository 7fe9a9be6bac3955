# nolint start: object_name_linter.

#' One measure of the rows of a mobility matrix
#'
#' Each function gives one of the [measures] from the rows as they are, without cutting them at
#' midnight. [GetMobilityFeaturesMat()] gives all of them by day.
#'
#' `MaxDiam()` and `MaxHomeDist()` look at the starts of flights and pauses. `MinsMissing()` adds up
#' the gap rows. With no flight or pause, `ProbPause()` and `MaxHomeDist()` are `NA`, as is
#' `RadiusOfGyration()` if there is no point either; the others are 0. Without a home, `Hometime()`
#' and `MaxHomeDist()` are `NA`.
#'
#' @param mat A [mobility matrix][gpsmobility].
#' @param slout A data frame of places from [SigLocs()].
#' @param CENTERRAD A positive number: the metres from its centre within which one is at a place.
#' @param ITRVL A number: the seconds that a point weighs.
#' @param homex,homey Numbers: the position of home, in metres.
#' @return One number.
#' @examples
#' mat <- rbind(
#'   c(2, 0, 0, 0, NA, NA, 3600),
#'   c(1, 0, 0, 3600, 300, 400, 4000),
#'   c(2, 300, 400, 4000, NA, NA, 7200)
#' )
#' DistanceTravelled(mat)
#' ProbPause(mat)
#' Hometime(mat, data.frame(x = 0, y = 0, timepresent = 3600, home = 1), CENTERRAD = 200)
#' @export
Hometime <- function(mat, slout, CENTERRAD) {
  places <- check_slout(slout)
  measure_rows(mat, "Hometime", places, CENTERRAD, if (any(places$home == 1)) 0 else NA_real_)
}

#' @rdname Hometime
#' @export
DistanceTravelled <- function(mat) measure_rows(mat, "DistTravelled")

#' @rdname Hometime
#' @export
RadiusOfGyration <- function(mat, ITRVL) {
  mat <- check_mobmat(mat)
  points <- mat[, "Code"] == 3
  if (any(points)) {
    mat[points, "t1"] <- mat[points, "t0"] + check_number(ITRVL, min = 0)
    mat[points, "Code"] <- 2
  }
  measure_rows(mat, "RoG", empty = NA_real_)
}

#' @rdname Hometime
#' @export
MaxDiam <- function(mat) measure_rows(mat, "MaxDiam")

#' @rdname Hometime
#' @export
MaxHomeDist <- function(mat, homex, homey) {
  unknown <- function(value) is.atomic(value) && length(value) <= 1 && all(is.na(value))
  home <- if (!unknown(homex) && !unknown(homey)) {
    list(x = check_number(homex), y = check_number(homey), home = 1)
  }
  measure_rows(mat, "MaxHomeDist", home, empty = NA_real_)
}

#' @rdname Hometime
#' @export
SigLocsVisited <- function(mat, slout, CENTERRAD) {
  measure_rows(mat, "SigLocsVisited", check_slout(slout), CENTERRAD)
}

#' @rdname Hometime
#' @export
AvgFlightLen <- function(mat) measure_rows(mat, "AvgFlightLen")

#' @rdname Hometime
#' @export
StdFlightLen <- function(mat) measure_rows(mat, "StdFlightLen")

#' @rdname Hometime
#' @export
AvgFlightDur <- function(mat) measure_rows(mat, "AvgFlightDur")

#' @rdname Hometime
#' @export
StdFlightDur <- function(mat) measure_rows(mat, "StdFlightDur")

#' @rdname Hometime
#' @export
ProbPause <- function(mat) measure_rows(mat, "ProbPause", empty = NA_real_)

#' @rdname Hometime
#' @export
SigLocEntropy <- function(mat, slout, CENTERRAD) {
  measure_rows(mat, "SigLocEntropy", check_slout(slout), CENTERRAD)
}

#' @rdname Hometime
#' @export
MinsMissing <- function(mat) {
  mat <- check_mobmat(mat)
  sum((mat[, "t1"] - mat[, "t0"])[mat[, "Code"] == 4]) / 60
}

# nolint end

# `empty` stands in where the engine has no value.
measure_rows <- function(mat, measure, places = NULL, radius = 1, empty = 0) {
  places <- places %||% list(x = double(), y = double(), home = double())
  radius <- check_number(radius, positive = TRUE, name = "CENTERRAD")
  row <- native(rs_matrix_measures(check_mobmat(mat), places, radius))
  value <- row$values[row$names == measure]
  if (is.na(value)) empty else value
}

# NULL, which GPSmobility gives for a trace without places, passes.
check_slout <- function(slout) {
  if (is.null(slout)) {
    return(NULL)
  }
  slout <- if (is.matrix(slout)) as.data.frame(slout) else slout
  columns <- c("x", "y", "home")
  places <- as.list(check_columns(slout, columns, "slout"))[columns]
  if (!all(vapply(places, function(column) all(is.finite(column), !is.factor(column)), NA))) {
    fail("`slout` must have a number in every row of `x`, `y` and `home`.")
  }
  lapply(places, as.double)
}
