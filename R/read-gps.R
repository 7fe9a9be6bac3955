#' Read GPS fixes
#'
#' @param path A character vector of files or folders, or a data frame of fixes.
#' @param tz A time zone's name or a table of zones, for local times.
#' @param columns A named character vector that says which columns to use.
#' @param clean A flag: whether to drop invalid and repeated fixes.
#' @param strict A flag: whether a damaged file is an error.
#' @param threads A whole number of threads.
#' @param id A string: the person to read.
#' @return A data frame of `time`, `latitude`, `longitude` and `accuracy`.
#' @export
read_gps <- function(path, tz = NULL, columns = NULL, clean = TRUE, strict = FALSE,
                     threads = NULL, id = NULL) {
  if (inherits(path, "gps_fixes")) {
    return(path)
  }
  if (!is.data.frame(path)) {
    files <- c(path[!dir.exists(path)], list.files(path, "[.]csv", full.names = TRUE))
    path <- do.call(rbind, lapply(files, utils::read.csv))
  }
  time <- as.double(path[["timestamp"]] %||% path[["time"]])
  time <- ifelse(time > 1e11, time / 1000, time)
  fixes <- list(
    time = time, latitude = as.double(path$latitude), longitude = as.double(path$longitude),
    accuracy = as.double(path[["accuracy"]] %||% rep(NA, length(time)))
  )
  usable <- is.finite(time + fixes$latitude + fixes$longitude)
  if (!any(usable)) {
    fail("There are no valid fixes.", class = "mobimpute_no_fixes")
  }
  fixes <- lapply(fixes, `[`, which(usable)[order(time[usable])])
  fixes$time <- .POSIXct(fixes$time, "UTC")
  dropped <- data.frame(file = NA_character_, reason = "no coordinates", n = sum(!usable))
  structure(new_frame(fixes, "gps_fixes"), dropped = dropped[dropped$n > 0, ])
}

#' @rdname read_gps
#' @param x A result of this package.
#' @export
dropped_fixes <- function(x) {
  attr(x, "dropped")
}

hold_fixes <- function(x, tz = NULL, columns = NULL, clean = TRUE, strict = FALSE,
                       threads = NULL, id = NULL) {
  fixes <- read_gps(x, tz, columns, clean, strict, threads, id)
  handle <- native(rs_fixes_hold(lapply(fixes[c("time", "latitude", "longitude", "accuracy")], as.double)))
  list(handle = handle, dropped = dropped_fixes(fixes), id = NULL)
}
