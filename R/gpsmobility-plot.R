# nolint start: object_name_linter.

#' Draw a mobility matrix
#'
#' Flights are lines, pauses are dots whose size grows with their duration, and points are crosses.
#' Each has the colour of the local hour at its middle time. Gaps are left blank.
#'
#' `plot.flights()` is called as in GPSmobility:
#'
#' ```
#' plot.flights(mat, xrang = NULL, yrang = NULL, diminch = 6, add2plot = FALSE,
#'              addlegend = TRUE, outfile = NULL, title = NULL, tz = "")
#' ```
#'
#' Its name makes it a method of [plot()] too, which is why its usage shows only `x` and `...`.
#'
#' `DailyMobilityPlots()` writes `FlightsPlot_full_<filename>.pdf`, and for each day with a known
#' position `FlightsPlot_<date>_ZOOMIN_<filename>.pdf`, at the day's own extent, and
#' `FlightsPlot_<date>_ZOOMOUT_<filename>.pdf`, at the whole trace's.
#'
#' @param x,mat,mobmat A [mobility matrix][gpsmobility].
#' @param ... By position or by name:
#'   * `xrang`, `yrang`: two numbers each, the limits in metres. `NULL` takes `plotlimits()`.
#'   * `diminch`: a number, the side of the PDF in inches.
#'   * `add2plot`: a flag, whether to draw on the current plot.
#'   * `addlegend`: a flag, whether a new plot gets a legend and a scale bar.
#'   * `outfile`: a string, the PDF file to write. `NULL` draws on the current device.
#'   * `title`: a string or `NULL`.
#'   * `tz`: as below.
#' @param obj Not used.
#' @param tz A string: the participant's time zone. `""` is the machine's.
#' @param filename A string that ends the files' names.
#' @param fildir A string: the folder to write into.
#' @param defaultdist A positive number: the metres to which an extent of zero is widened.
#' @return `plotlimits()` gives `list(xrang, yrang)`. `DailyMobilityPlots()` gives the paths that it
#'   wrote and `plot.flights()` gives `NULL`, both invisibly.
#' @examples
#' mobmat <- GuessPause(GPS2MobMat(simulate_gps(days = 1, seed = 1)))
#' plot.flights(mobmat, title = "One day", tz = "America/New_York")
#' plotlimits(mobmat)
#'
#' folder <- tempfile()
#' dir.create(folder)
#' basename(DailyMobilityPlots(mobmat, NULL, "America/New_York", "007", folder))
#' @rawNamespace export(plot.flights)
#' @method plot flights
#' @export
plot.flights <- function(x, ...) {
  # R CMD check holds this name to the arguments of plot(), so the real ones are matched one call
  # on.
  if (missing(x)) draw_flights(...) else draw_flights(x, ...)
}

#' @rdname plot.flights
#' @export
DailyMobilityPlots <- function(mobmat, obj, tz, filename, fildir = ".") {
  # nolint end
  mat <- check_timeline(mobmat)
  label <- check_file_label(filename)
  clock <- clock_over(check_old_tz(tz), mat)
  whole <- plotlimits(mat)
  draw <- function(rows, part, title, limits) {
    file <- file.path(check_string(fildir), paste0("FlightsPlot_", part, "_", label, ".pdf"))
    draw_flights(rows, limits$xrang, limits$yrang, outfile = file, title = title, tz = tz)
    file
  }
  draw_day <- function(date, start, end) {
    rows <- cut_to_period(mat, start, end)
    if (nrow(rows)) {
      title <- paste0(label, ", ", date)
      c(
        draw(rows, paste0(date, "_ZOOMIN"), title, plotlimits(rows)),
        draw(rows, paste0(date, "_ZOOMOUT"), title, whole)
      )
    }
  }
  days <- mobmat_days(mat, clock)
  daily <- Map(draw_day, format(days$labels$date), days$start, days$end)
  invisible(c(draw(mat, "full", label, whole), unlist(daily, use.names = FALSE)))
}

#' @rdname plot.flights
#' @export
plotlimits <- function(mat, defaultdist = 100) {
  mat <- check_mobmat(mat)
  defaultdist <- check_number(defaultdist, positive = TRUE)
  if (all(mat[, "Code"] == 4)) {
    fail("`mat` has no flight, pause or point.")
  }
  limits <- function(columns) {
    extent <- range(mat[, columns], na.rm = TRUE)
    if (extent[1] == extent[2]) extent + c(-0.5, 0.5) * defaultdist else extent
  }
  list(xrang = limits(c("x0", "x1")), yrang = limits(c("y0", "y1")))
}

# The known rows of a timeline within a period, cut at its edges.
cut_to_period <- function(mat, start, end) {
  inside <- mat[, "t0"] < end & (end_times(mat) > start | mat[, "t0"] >= start)
  rows <- mobmat_rows(mat, inside & mat[, "Code"] != 4)
  edges <- positions_at(rows, c(start, end))
  early <- rows[, "t0"] < start
  late <- end_times(rows) > end
  rows[early, c("x0", "y0", "t0")] <- rep(c(Re(edges[1]), Im(edges[1]), start), each = sum(early))
  rows[late, c("x1", "y1", "t1")] <- rep(c(Re(edges[2]), Im(edges[2]), end), each = sum(late))
  rows
}
