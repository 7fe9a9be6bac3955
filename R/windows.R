# A set of windows is a list of `start` and `end` (Unix seconds), `day` (the local time at which a
# day nominally begins, NA for other windows) and `labels` (the columns that name it in results).

check_by <- function(by) {
  if (!is.data.frame(by)) {
    if (!is_string(by) || !by %in% c("day", "hour", "week", "half")) {
      fail(
        "`by` must be \"day\", \"hour\", \"week\", \"half\" or a data frame of `start` and `end`, ",
        "not ", shown(by), "."
      )
    }
    return(by)
  }
  check_times(check_columns(by, c("start", "end")), c("start", "end"), "by")
  if (!nrow(by)) {
    fail("`by` has no rows.")
  }
  backward <- which(as.double(by$end) <= as.double(by$start))
  if (length(backward)) {
    fail("Each `by$end` must be after its `start`; see row ", some_of(backward), ".")
  }
  by
}

# `range` holds the times of the first and last fix.
make_windows <- function(by, range, clock, day_start, zone) {
  if (is.data.frame(by)) {
    times <- lapply(as.list(by)[c("start", "end")], as.double)
    return(c(times, list(day = rep(NA_real_, nrow(by)), labels = as.list(by)[names(by)])))
  }
  # The fifth of January 1970 was a Monday.
  windows <- switch(by,
    day = local_windows(range, clock, 86400, day_start * 3600),
    week = local_windows(range, clock, 7 * 86400, 4 * 86400 + day_start * 3600),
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
