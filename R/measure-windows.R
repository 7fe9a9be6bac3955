# A set of windows is a list of `start` and `end` (Unix seconds), `day` (the local time at which a
# day nominally begins, NA for other windows), `labels` (the columns that name it in results) and
# `minutes` (its `length`, and the part of that `outside` the trace).

window_kinds <- c("day", "hour", "week", "month", "half")

check_by <- function(by) {
  if (!is.data.frame(by)) {
    if (!is_string(by) || !by %in% window_kinds) {
      fail(
        "`by` must be ", toString(dQuote(window_kinds, FALSE)), " or a data frame of `start` and ",
        "`end`, not ", shown(by), ".", did_you_mean(by, window_kinds)
      )
    }
    return(by)
  }
  edges <- as.list(check_columns(by, c("start", "end")))[c("start", "end")]
  dates <- all(vapply(edges, inherits, NA, "Date"))
  if (!dates) {
    check_times(by, c("start", "end"), "by")
  } else if (!isTRUE(all(abs(as.double(unlist(edges))) < 1e5))) {
    fail("The Dates in `by` must lie between the years 1700 and 2200, without missing values.")
  }
  if (!nrow(by)) {
    fail("`by` has no rows.")
  }
  backward <- which(as.double(by$end) + dates <= as.double(by$start))
  if (length(backward)) {
    fail(
      "Each `by$end` must be ", if (dates) "on or ", "after its `start`; see row ",
      some_of(backward), "."
    )
  }
  by
}

# `range` holds the times of the first and last fix.
make_windows <- function(by, range, clock, day_start, zone) {
  make <- if (is.data.frame(by)) given_windows else calendar_windows
  windows <- make(by, range, clock, day_start, zone)
  seconds <- windows$end - windows$start
  inside <- pmax(pmin(windows$end, range[2]) - pmax(windows$start, range[1]), 0)
  c(windows, list(minutes = list(length = seconds / 60, outside = (seconds - inside) / 60)))
}

# Dates stand for whole local days, the last included.
given_windows <- function(by, range, clock, day_start, zone) {
  labels <- as.list(by)[names(by)]
  if (inherits(by$start, "Date")) {
    begins <- function(date) {
      .POSIXct(far_instant(clock, floor(as.double(date)) * 86400 + day_start * 3600), zone)
    }
    labels[c("start", "end")] <- list(begins(by$start), begins(by$end + 1))
  }
  times <- lapply(labels[c("start", "end")], as.double)
  c(times, list(day = rep(NA_real_, nrow(by)), labels = labels))
}

calendar_windows <- function(by, range, clock, day_start, zone) {
  # The fifth of January 1970 was a Monday.
  windows <- switch(by,
    day = local_windows(range, clock, 86400, day_start * 3600),
    week = local_windows(range, clock, 7 * 86400, 4 * 86400 + day_start * 3600),
    month = month_windows(range, clock, day_start * 3600),
    half = local_windows(range, clock, 12 * 3600, 8 * 3600),
    hour = hour_windows(range, clock)
  )
  times <- lapply(windows[c("start", "end")], .POSIXct, tz = zone)
  date <- list(date = .Date(floor(windows$local / 86400)))
  labels <- switch(by,
    day = date,
    half = c(date, list(half = ifelse(windows$local %% 86400 < 12 * 3600, "day", "night")), times),
    times
  )
  day <- if (by == "day") windows$local else rep(NA_real_, length(windows$start))
  c(windows[c("start", "end")], list(day = day, labels = labels))
}

# Windows that begin whenever the local clock first reaches `phase` plus a multiple of `length`.
local_windows <- function(range, clock, length, phase) {
  turns <- (range + c(-2, 2) * 86400 - phase) / length
  local <- seq(floor(turns[1]), ceiling(turns[2])) * length + phase
  edges <- first_instant(clock, local)
  kept <- spanning(edges, range)
  list(start = edges[kept], end = edges[kept + 1], local = local[kept])
}

month_windows <- function(range, clock, phase) {
  days <- .Date(seq(floor(range[1] / 86400) - 33, ceiling(range[2] / 86400) + 33))
  local <- as.double(days[as.POSIXlt(days)$mday == 1]) * 86400 + phase
  edges <- far_instant(clock, local)
  kept <- spanning(edges, range)
  list(start = edges[kept], end = edges[kept + 1], local = local[kept])
}

# An hour that the clock repeats is two windows.
hour_windows <- function(range, clock) {
  hours <- seq(floor(range[1] / 3600) - 2, ceiling(range[2] / 3600) + 2) * 3600
  edges <- unique(unlist(lapply(unique(clock$offsets %% 3600), function(shift) hours - shift)))
  edges <- sort(edges[local_time(clock, edges) %% 3600 == 0])
  kept <- spanning(edges, range)
  list(start = edges[kept], end = edges[kept + 1], local = local_time(clock, edges[kept]))
}

# The windows between `edges` from the one with the first fix to the one with the last.
spanning <- function(edges, range) {
  kept <- seq(findInterval(range[1], edges), findInterval(range[2], edges))
  kept[edges[kept + 1] > edges[kept]]
}
