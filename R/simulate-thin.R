#' Thin a trace as another phone would have recorded it
#'
#' Keeps the fixes that a phone would have recorded with its GPS on for `on` seconds and then off
#' for `off`, or under another `design`. A cycle goes by the clock, not by the first fix: a fix is
#' kept when `(time - offset) %% (on + off) < on`, with `time` in Unix seconds. A stated visit is no
#' fix of the GPS, so the row with its `stay_until` is always kept.
#'
#' @section Designs:
#' | `design` | keeps |
#' |---|---|
#' | `"on1-off10"` | a duty cycle, with any numbers of minutes on and off |
#' | `"each5"` | the first fix in every so many minutes |
#' | `"moving"` | a fix whenever the person is 50 m from the last: a distance filter |
#' | `"significant"` | the same with 500 m and at least 5 minutes, like iOS's significant changes |
#' | `"outdoors"` | 1 minute on and 10 off, with no signal in any pause of over 10 minutes |
#'
#' @param x A data frame of fixes, or a path that [read_gps()] can read.
#' @param on,off Numbers: seconds with the GPS on, and off. Beiwe's default is 60 and 600.
#' @param offset Number: seconds by which a cycle is delayed.
#' @param design A string from the table below, in place of `on` and `off`; or `NULL`.
#' @return The rows of `x` that are kept, in their order. A path, or a data frame without a POSIXct
#'   column `time`, first goes through [read_gps()].
#' @family validation and simulation
#' @concept duty cycle
#' @examples
#' fixes <- simulate_gps(days = 2, seed = 1)
#' nrow(thin_gps(fixes, on = 120, off = 600)) / nrow(fixes)
#' nrow(thin_gps(fixes, design = "significant"))
#' @export
thin_gps <- function(x, on, off, offset = 0, design = NULL) {
  if (!is.null(design) && !(missing(on) && missing(off))) {
    fail("Give either `design`, or `on` and `off`.")
  }
  rule <- if (is.null(design)) {
    list(on = check_number(on, positive = TRUE), off = check_number(off, min = 0))
  } else {
    sampling_design(design)
  }
  offset <- check_number(offset)
  if (!is.data.frame(x) || !inherits(x[["time"]], "POSIXct")) {
    x <- read_gps(x)
  }
  time <- as.double(x[["time"]])
  if (!all(is.finite(time))) {
    fail("`x$time` is missing in row ", some_of(which(!is.finite(time))), ".")
  }
  until <- if (is.null(x[["stay_until"]])) NA else as.double(x[["stay_until"]])
  kept <- x[kept_by_rule(x, rule, offset) | !is.na(until), , drop = FALSE]
  row.names(kept) <- NULL
  kept
}

kept_by_rule <- function(x, rule, offset) {
  time <- as.double(x[["time"]])
  kept <- rep(TRUE, nrow(x))
  if (!is.null(rule[["on"]])) {
    kept <- (time - offset) %% (rule$on + rule$off) < rule$on
  }
  if (!all(names(rule) %in% c("on", "off"))) {
    for (rows in split(order(time), (x[["id"]] %||% integer(nrow(x)))[order(time)], drop = TRUE)) {
      kept[rows] <- kept[rows] & recorded(x[rows, ], rule, offset)
    }
  }
  kept
}

named_designs <- list(
  moving = list(metres = 50, wait = 0), significant = list(metres = 500, wait = 300),
  outdoors = list(on = 60, off = 600, indoors = 600)
)

# What a design's name stands for, in metres and seconds.
sampling_design <- function(design) {
  number <- "([0-9]+[.]?[0-9]*)"
  minutes <- function(pattern) {
    60 * as.double(regmatches(design, regexec(pattern, design))[[1]][-1])
  }
  if (is_string(design)) {
    cycle <- minutes(paste0("^on", number, "-off", number, "$"))
    every <- minutes(paste0("^each", number, "$"))
    rule <- if (isTRUE(cycle[1] > 0)) {
      list(on = cycle[1], off = cycle[2])
    } else if (isTRUE(every > 0)) {
      list(every = every)
    } else {
      named_designs[[design]]
    }
  }
  if (!is_string(design) || is.null(rule)) {
    fail(
      "`design` must be like \"on1-off10\" or \"each5\", or one of ",
      toString(dQuote(names(named_designs), FALSE)), ", not ", shown(design), "."
    )
  }
  rule
}

# Which of one person's sorted fixes pass the part of a rule that is no cycle.
recorded <- function(fixes, rule, offset) {
  time <- as.double(fixes$time)
  if (!is.null(rule[["every"]])) {
    return(!duplicated((time - offset) %/% rule$every))
  }
  check_coordinates(check_columns(fixes, c("latitude", "longitude")), "x")
  if (!is.null(rule[["metres"]])) {
    columns <- lapply(as.list(fixes)[c("time", "latitude", "longitude")], as.double)
    return(native(rs_distance_filter(columns, rule$metres, rule$wait)))
  }
  trace <- quietly(mobility_trace(fixes))
  rests <- trace$type == "pause" & trace$duration > rule$indoors
  latest <- findInterval(time, as.double(trace$start[rests]))
  time >= c(-Inf, as.double(trace$end[rests]))[latest + 1]
}
