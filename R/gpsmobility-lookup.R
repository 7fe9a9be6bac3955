# nolint start: object_name_linter.

#' Look up times in a mobility matrix
#'
#' @param mat,out,mat1,mat2 [Mobility matrices][gpsmobility].
#' @param tt A time, in Unix seconds or POSIXct.
#' @param tstart,tend Times: POSIXct, Date, Unix seconds, or text such as `"2024-04-01 13:00:00"`.
#' @param tz A string: the time zone of text and dates. `""` is the machine's.
#' @param t_gap A positive number: the seconds between the times that are compared.
#' @return `LocationAt()` gives `list(x, y)`: where the first flight, pause or point that covers
#'   `tt` starts, or `NULL` if there is none.
#'
#'   `ExtractTimePeriod()` gives the rows that overlap or touch the period, uncut.
#'
#'   `MaxDistBetweenTrajectories()` gives the largest distance in metres between two traces at equal
#'   times, counted from the start of `mat1`, with flights flown at a steady speed. Times outside
#'   the flights and pauses of either trace are left out; if that is all of them, it gives `NA`.
#' @examples
#' walk <- rbind(c(1, 0, 0, 0, 100, 0, 100), c(2, 100, 0, 100, NA, NA, 200))
#' LocationAt(walk, 150)
#' ExtractTimePeriod("1970-01-01 00:02:00", "1970-01-01 00:03:00", walk, tz = "UTC")
#' MaxDistBetweenTrajectories(walk, c(1, 0, 0, 0, 100, 0, 200))
#' @export
LocationAt <- function(mat, tt) {
  mat <- check_mobmat(mat)
  tt <- check_instant(tt, "")
  row <- which(mat[, "Code"] != 4 & mat[, "t0"] <= tt & tt <= end_times(mat))[1]
  if (!is.na(row)) list(x = mat[[row, "x0"]], y = mat[[row, "y0"]])
}

#' @rdname LocationAt
#' @export
ExtractTimePeriod <- function(tstart, tend, out, tz = "") {
  mat <- check_mobmat(out)
  tz <- check_old_tz(tz)
  period <- c(check_instant(tstart, tz), check_instant(tend, tz))
  if (period[2] < period[1]) {
    fail("`tend` is before `tstart`.")
  }
  mobmat_rows(mat, mat[, "t0"] <= period[2] & end_times(mat) >= period[1])
}

#' @rdname LocationAt
#' @export
MaxDistBetweenTrajectories <- function(mat1, mat2, t_gap = 1) {
  traces <- list(check_timeline(mat1), check_timeline(mat2))
  t_gap <- check_number(t_gap, positive = TRUE)
  first <- traces[[1]][, "t0"][1]
  # Between the corners of the traces the distance is convex, so it peaks next to one of them.
  steps <- (stats::na.omit(c(do.call(rbind, traces)[, c("t0", "t1")])) - first) / t_gap
  times <- first + t_gap * unique(c(floor(steps), ceiling(steps)))
  apart <- Mod(positions_at(traces[[1]], times) - positions_at(traces[[2]], times))
  if (all(is.na(apart))) NA_real_ else max(apart, na.rm = TRUE)
}

#' Print the progress of a loop
#'
#' @param maxn A positive whole number of steps.
#' @param ind A whole number: the step that is done.
#' @return `NULL`, invisibly.
#' @seealso [gpsmobility]
#' @examples
#' for (step in 1:3) ProgressBar(3, step)
#' @export
ProgressBar <- function(maxn, ind) {
  maxn <- check_number(maxn, min = 0, whole = TRUE)
  ind <- check_number(ind, min = 0, whole = TRUE)
  done <- if (ind >= maxn) 50 else floor(50 * ind / maxn)
  bar <- paste0(strrep("=", done), strrep(" ", 50 - done))
  cat(sprintf("\r|%s| %.0f/%.0f", bar, ind, maxn), if (ind >= maxn) "\n", sep = "")
  utils::flush.console()
  invisible()
}

# nolint end

# Unix seconds.
check_instant <- function(x, tz, name = deparse(substitute(x))) {
  text <- is.character(x) || inherits(x, "Date")
  time <- if (text) tryCatch(as.POSIXct(as.character(x), tz), error = function(e) NA) else x
  time <- if (inherits(time, "POSIXt")) as.double(time) else time
  if (!is_number(time, whole = FALSE, infinite = TRUE)) {
    fail("`", name, "` must be one time, such as \"2024-04-01 13:00:00\", not ", shown(x), ".")
  }
  as.double(time)
}

# Positions in a timeline as complex numbers; NA outside its flights and pauses.
positions_at <- function(mat, times) {
  events <- as.data.frame(mobmat_rows(mat, mat[, "Code"] <= 2 & end_times(mat) > mat[, "t0"]))
  at <- take_rows(events, findInterval(times, events$t1, left.open = TRUE) + 1)
  from <- complex(real = at$x0, imaginary = at$y0)
  step <- ifelse(at$Code == 1, complex(real = at$x1, imaginary = at$y1) - from, 0)
  ifelse(times >= at$t0, from + step * (times - at$t0) / (at$t1 - at$t0), NA)
}
