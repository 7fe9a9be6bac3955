# nolint start: object_name_linter.

#' From fixes to a mobility matrix
#'
#' `GPS2MobMat()` bins the accurate fixes and segments them by the rectangular method (step 5 of
#' [mobility_trace()]), with every empty bin a gap and no model of location error.
#' `GuessPause()` does step 6: it turns each long stay into one pause, across gaps of any length.
#'
#' Fixes without a valid time or position, and those from a clock that is years off, are dropped
#' with a message. Other fixes are used as they are, as in GPSmobility; pass the result of
#' [read_gps()] to have repeats and impossible jumps removed too.
#'
#' @param filelist A character vector of Beiwe CSV files, or anything else that [read_gps()] takes,
#'   such as a data frame of `timestamp` (milliseconds), `latitude`, `longitude` and `accuracy`.
#' @param itrvl A positive number: the width of a bin, in seconds.
#' @param accuracylim A positive number of metres. Only more accurate fixes are used.
#' @param r A positive number of metres. For `GPS2MobMat()` it is the least step that is movement,
#'   and `NULL` takes the square root of `itrvl`. For `GuessPause()` it is how far from their
#'   centroid the positions of a stay may lie.
#' @param w A positive number: the metres by which a flight may stray from its straight line. `NULL`
#'   takes the mean accuracy plus `itrvl`.
#' @param tint_m,tint_k Numbers of seconds, or `NULL`. With both given, `tint_k` seconds of fixes
#'   are kept and `tint_m` skipped, in turn, from the first fix.
#' @param mat A [mobility matrix][gpsmobility].
#' @param mindur A number: the shortest stay, in seconds.
#' @return A mobility matrix: `mobmatmiss` from `GPS2MobMat()`, and `mobmat` from `GuessPause()`.
#' @examples
#' fixes <- thin_gps(simulate_gps(days = 2, seed = 1), on = 120, off = 600)
#' mobmatmiss <- GPS2MobMat(fixes)
#' head(GuessPause(mobmatmiss, mindur = 300, r = 60))
#' @export
GPS2MobMat <- function(filelist, itrvl = 10, accuracylim = 51, r = NULL, w = NULL, tint_m = NULL,
                       tint_k = NULL) {
  rules <- old_rules(list(itrvl = itrvl, accuracylim = accuracylim, r = r, w = w))
  cycle <- if (!is.null(tint_m) && !is.null(tint_k)) {
    c(on = check_number(tint_k, positive = TRUE), off = check_number(tint_m, min = 0))
  }
  mat <- fixes_to_mobmat(filelist, rules, cycle = cycle)
  warn_if_distorted(attr(mat, "projection"))
  mat
}

#' @rdname GPS2MobMat
#' @export
GuessPause <- function(mat, mindur = 300, r = 75) {
  mindur <- check_number(mindur, min = 0, infinite = TRUE)
  r <- check_number(r, positive = TRUE)
  mat <- with_gap_rows(check_timeline(mat))
  rows <- await(rs_matrix_pauses(mat, lift_of(mat), mindur, r), "Finding long pauses")
  new_mobmat(rows, attr(mat, "projection"))
}

#' The pieces of the rectangular method
#'
#' `ExtractFlights()` cuts one run of positions into flights and pauses, as step 5 of
#' [mobility_trace()] describes, and `IsFlight()` tells whether the whole run is one flight.
#' `Collapse2Pause()` makes one pause of several events. `MaxRadius()` measures a cloud of points.
#'
#' @param mat A numeric matrix. For `ExtractFlights()` and `IsFlight()` its columns are x, y
#'   (metres) and time (seconds), and for `MaxRadius()` x and y, where rows with `NA` are left out.
#'   For `Collapse2Pause()` it is a [mobility matrix][gpsmobility].
#' @param r A positive number: the least step that is movement, in metres.
#' @param w A number: the metres by which a flight may stray from its straight line.
#' @return `ExtractFlights()` gives a mobility matrix and `IsFlight()` a flag. `Collapse2Pause()`
#'   gives one row as a vector: a pause at the mean of the events' starts, over their span.
#'   `MaxRadius()` gives the largest distance of a point from their mean.
#' @examples
#' run <- cbind(x = c(0, 50, 100, 100), y = 0, time = c(0, 10, 20, 30))
#' events <- ExtractFlights(run, r = 3, w = 20)
#' events
#' IsFlight(run[1:3, ], r = 3, w = 20)
#' Collapse2Pause(events)
#' MaxRadius(run[, 1:2])
#' @export
ExtractFlights <- function(mat, r, w) {
  new_mobmat(cut_run(mat, r, w)$rows)
}

#' @rdname ExtractFlights
#' @export
IsFlight <- function(mat, r, w) {
  cut_run(mat, r, w)$is_flight
}

#' @rdname ExtractFlights
#' @export
Collapse2Pause <- function(mat) {
  mat <- check_mobmat(mat)
  if (all(mat[, "Code"] == 4)) {
    fail("`mat` has no flight, pause or point.")
  }
  centre <- colMeans(mat[, c("x0", "y0"), drop = FALSE], na.rm = TRUE)
  new_mobmat(c(2, centre, min(mat[, "t0"]), NA, NA, max(end_times(mat))))[1, ]
}

#' @rdname ExtractFlights
#' @export
MaxRadius <- function(mat) {
  points <- stats::na.omit(check_numeric_table(mat, c("x", "y"), "mat"))
  sqrt(max(0, colSums((t(points) - colMeans(points))^2)))
}

# nolint end

cut_run <- function(mat, r, w) {
  run <- check_numeric_table(mat, c("x", "y", "time"), "mat")
  run <- as.data.frame(run[order(run[, "time"]), , drop = FALSE])
  native(rs_matrix_cut(run, check_number(r, positive = TRUE), check_number(w, min = 0)))
}

# `given` holds the bin's width, the accuracy limit, r and w, under the names that the user knows.
old_rules <- function(given) {
  check <- function(i, ...) check_number(given[[i]], positive = TRUE, name = names(given)[i], ...)
  side <- function(i) if (!is.null(given[[i]])) check(i)
  trace_rules(list(
    interval = check(1, min = 0.1), accuracy_limit = check(2, infinite = TRUE),
    min_step = side(3), flight_width = side(4), max_gap = Inf
  ))
}

fixes_to_mobmat <- function(x, rules, tz = NULL, threads = NULL, cycle = NULL) {
  handle <- hold_fixes(x, tz = tz, clean = FALSE, threads = check_threads(threads))$handle
  if (!is.null(cycle)) {
    fixes <- new_frame(native(rs_fixes_columns(handle)))
    fixes$time <- .POSIXct(fixes$time)
    fixes <- thin_gps(fixes, cycle[["on"]], cycle[["off"]], offset = as.double(fixes$time[1]))
    handle <- native(rs_fixes_hold(lapply(fixes, as.double)))
  }
  made <- await(rs_matrix_from_fixes(handle, rules), "Finding flights and pauses")
  if (is.null(made)) {
    fail("No fix is more accurate than ", rules$accuracy_limit, " m.", class = "mobimpute_no_fixes")
  }
  new_mobmat(made$rows, new_projection(made$projection))
}
