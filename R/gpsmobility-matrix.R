#' The GPSmobility interface
#'
#' mobimpute has all 37 functions of GPSmobility 1.5, the R package of Barnett and Onnela, so that
#' its scripts run after `library(mobimpute)`. They use the same engine as [mobility_measures()].
#' `vignette("gpsmobility")` lists the defects that are corrected.
#'
#' | task | functions |
#' |---|---|
#' | the whole job | [MobilityFeatures()] |
#' | from fixes to events | [GPS2MobMat()], [GuessPause()], [ExtractFlights()], [LatLong2XY()] |
#' | filling gaps | [InitializeParams()], [SimulateMobilityGaps()], [RandomBridge()] |
#' | measuring | [GetMobilityFeaturesMat()], [SigLocs()], [Hometime()], [DailyRoutineIndex()] |
#' | looking up | [LocationAt()], [ExtractTimePeriod()], [MaxDistBetweenTrajectories()] |
#' | drawing | [plot.flights()], [DailyMobilityPlots()] |
#' | a progress bar | [ProgressBar()] |
#' | surveys | [WriteSurveyAnswers2File()] |
#' | to and from data frames | [as_mobility_trace()], [as_mobility_matrix()] |
#'
#' @section The mobility matrix:
#' A numeric matrix with a row for each event and the columns `Code`, `x0`, `y0`, `t0`, `x1`, `y1`
#' and `t1`: metres on the plane of [LatLong2XY()], and Unix seconds.
#'
#' | `Code` | event | columns that are `NA` |
#' |---|---|---|
#' | 1 | flight | none |
#' | 2 | pause | `x1`, `y1` |
#' | 3 | point | `x1`, `y1`, `t1` |
#' | 4 | gap | `x0`, `y0`, `x1`, `y1` |
#'
#' The functions also take one without column names, a data frame, or one row as a vector. Those
#' that follow a trace through time sort its rows, and refuse rows that overlap.
#'
#' A matrix made from fixes has the attribute `"projection"`, which leads back to latitude and
#' longitude. R drops it when you take rows with `[`.
#' @concept GPSmobility
#' @name gpsmobility
NULL

mobmat_columns <- c("Code", "x0", "y0", "t0", "x1", "y1", "t1")

new_mobmat <- function(values, projection = NULL) {
  mat <- matrix(as.double(values), ncol = 7, dimnames = list(NULL, mobmat_columns))
  structure(mat, projection = projection)
}

mobmat_rows <- function(mat, rows) {
  new_mobmat(mat[rows, ], attr(mat, "projection"))
}

# A double matrix from a matrix, a data frame, or a vector of one row.
check_numeric_table <- function(x, columns, name) {
  table <- if (is.data.frame(x)) as.matrix(x) else x
  numeric <- is.numeric(table) || is.logical(table) && all(is.na(table))
  width <- if (is.matrix(table)) ncol(table) else length(table)
  if (!numeric || width != length(columns)) {
    fail(
      "`", name, "` must be a numeric matrix with the ", length(columns), " columns ",
      toString(columns), ", not ", if (numeric) paste("one with", width) else shown(x), "."
    )
  }
  if (setequal(colnames(table), columns)) {
    table <- table[, columns]
  }
  matrix(as.double(table), ncol = length(columns), dimnames = list(NULL, columns))
}

# Which columns each code uses.
mobmat_needs <- rbind(
  rep(TRUE, 7), !mobmat_columns %in% c("x1", "y1"), 1:7 <= 4,
  mobmat_columns %in% c("Code", "t0", "t1")
)

# Returns the matrix with its names, and with NA in the cells that a row's code does not use.
check_mobmat <- function(x, name = deparse(substitute(x))) {
  mat <- check_numeric_table(x, mobmat_columns, name)
  refuse <- function(bad, what) {
    if (any(bad)) fail("`", name, "` has ", what, " in row ", some_of(which(bad)), ".")
  }
  refuse(!mat[, "Code"] %in% 1:4, "a `Code` other than 1, 2, 3 or 4")
  needed <- mobmat_needs[mat[, "Code"], , drop = FALSE]
  refuse(rowSums(needed & !is.finite(mat)) > 0, "a missing time or coordinate")
  mat[!needed] <- NA
  refuse(rowSums(abs(mat) > 1e11, na.rm = TRUE) > 0, "a value too large for metres or seconds")
  refuse(end_times(mat) < mat[, "t0"], "an event that ends before it starts")
  structure(mat, projection = attr(x, "projection"))
}

end_times <- function(mat) {
  unname(ifelse(mat[, "Code"] == 3, mat[, "t0"], mat[, "t1"]))
}

# The checked matrix in order of time, with gaps that follow each other joined.
check_timeline <- function(x, name = deparse(substitute(x))) {
  mat <- check_mobmat(x, name)
  rows <- order(mat[, "t0"], end_times(mat))
  mat <- mobmat_rows(mat, rows)
  overlap <- mat[-1, "t0"] < utils::head(end_times(mat), -1) - 1e-3
  if (any(overlap)) {
    fail(
      "Row ", some_of(rows[-1][overlap]), " of `", name, "` starts before an earlier event ends. ",
      "It must be one person's one trace."
    )
  }
  gap <- mat[, "Code"] == 4
  first <- gap & !utils::head(c(FALSE, gap), -1)
  mat[first, "t1"] <- mat[gap & !c(gap[-1], FALSE), "t1"]
  mobmat_rows(mat, !gap | first)
}

# A timeline with a gap row wherever no row covers the time between two known events.
with_gap_rows <- function(mat) {
  known <- mat[, "Code"] != 4
  ends <- end_times(mat)
  before <- which(known & c(known[-1] & mat[-1, "t0"] - utils::head(ends, -1) > 1e-3, FALSE))
  gaps <- new_mobmat(rep(c(4, NA), c(1, 6) * length(before)))
  gaps[, c("t0", "t1")] <- c(ends[before], mat[before + 1, "t0"])
  rows <- order(c(seq_along(known), before))
  new_mobmat(rbind(mat, gaps)[rows, ], attr(mat, "projection"))
}

# A gap in a timeline's first or last row has nothing to lead from or to.
without_outer_gaps <- function(mat) {
  mobmat_rows(mat, mat[, "Code"] != 4 | !seq_len(nrow(mat)) %in% c(1, nrow(mat)))
}

# GPSmobility's `tz = ""` is the machine's zone.
check_old_tz <- function(tz) {
  if (identical(tz, "")) tz else check_zone(tz)
}

# The clock over the times of a matrix, or over any times.
clock_over <- function(tz, times) {
  times <- if (is.matrix(times)) times[, c("t0", "t1")] else times
  times <- if (all(is.na(times))) 0 else range(times, na.rm = TRUE)
  years <- (max(times) - min(times)) / (365.25 * 86400)
  if (years > 50) {
    fail("The times span ", round(years), " years, and the limit is 50. They must be Unix seconds.")
  }
  local_clock(tz, times)
}

# The local days of a timeline that has rows. One that ends at midnight does not begin another day.
mobmat_days <- function(mat, clock) {
  last <- max(mat[, "t0"], end_times(mat) - 1e-3)
  make_windows("day", c(mat[[1, "t0"]], last), clock, 0, "UTC")
}
