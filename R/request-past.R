# What `past_only` needs: the data before any stage that looks ahead, and numbers for homes and
# places that later data cannot change.

# Where the fixes came from: `x`, the `reading` arguments, and the `period` to keep once they are
# cleaned. Fixes that a study has cut to a period carry that of the whole, with the number of their
# `rows`, since it no longer holds once they are thinned.
fixes_origin <- function(x, reading, period = c(-Inf, Inf), rows = NULL) {
  carried <- attr(x, "origin", exact = TRUE)
  if (identical(carried$rows, NROW(x))) carried else mget(c("x", "reading", "period", "rows"))
}

# The fixes are read again without the rules that compare a fix with later ones. The engine applies
# those to what each window knew.
past_request <- function(request) {
  origin <- request$held$origin
  reading <- origin$reading
  if (is.null(origin)) {
    cleaning <- clean_rules(FALSE)
    fixes <- native(rs_fixes_hold(request$held$fixes %||% fail(
      "`past_only` needs the fixes, and this trace was edited. Start again from the fixes."
    )))
  } else {
    cleaning <- clean_rules(reading[["clean"]] %||% !inherits(origin$x, "gps_fixes"))
    deferred <- list(repeats = FALSE, devices = FALSE, max_speed = Inf)
    reading$clean <- utils::modifyList(cleaning, deferred)
    reading <- c(list(x = origin$x, tz = request$tz, threads = request$threads), reading)
    fixes <- quietly(call_by_name("hold_fixes", reading))$handle
  }
  period <- origin$period %||% c(-Inf, Inf)
  list(
    fixes = fixes, cleaning = cleaning, rules = request$held$asked,
    start = period[1], end = period[2]
  )
}

cleaned_ahead_note <- function(request) {
  origin <- request$held$origin
  dropped <- if (is.null(origin)) request$held$dropped else attr(origin$x, "dropped", exact = TRUE)
  if (request$past_only && any(dropped$reason %in% c("spike", "other device"))) {
    new_note(
      "past only", "check",
      "`x` was cleaned of spikes or of another device with all its data, later days included. For ",
      "rows that later data cannot change, give the files or the raw table."
    )
  }
}

# The home of each window at its end, numbered in order of time.
home_numbers <- function(result, request) {
  homes <- if (request$past_only) {
    result$bases
  } else {
    found <- result$found
    place <- found$homes$place[findInterval(request$windows$end - 1e-3, found$homes$start)]
    lapply(found$places[c("latitude", "longitude")], `[`, place[seq_along(request$windows$end)])
  }
  # A home that is found anew for each window shifts a little.
  drifts <- request$past_only && !length(request$places$latitude)
  number_positions(homes, request$windows$end, if (drifts) request$places$place_radius else 1)
}

# Numbers positions in order of `time`. One within `radius` metres of the first of a number gets it.
number_positions <- function(at, time, radius) {
  numbers <- rep(NA_integer_, length(time))
  left <- intersect(order(time), which(!is.na(at$latitude)))
  while (length(left)) {
    first <- list(latitude = at$latitude[left[1]], longitude = at$longitude[left[1]])
    offset <- metres_from(first, at$latitude[left], at$longitude[left])
    near <- offset$x^2 + offset$y^2 < radius^2 | left == left[1]
    numbers[left[near]] <- max(numbers, 0L, na.rm = TRUE) + 1L
    left <- left[!near]
  }
  numbers
}

past_homes_note <- function(numbers) {
  homes <- max(numbers, 0L, na.rm = TRUE)
  if (homes > 1) {
    new_note(
      "home", "check",
      "With `past_only`, the rows were measured against ", count_of(homes, "home"), " in turn: ",
      "see `home_number`. To keep one throughout, give its position in `home`."
    )
  }
}

# The minutes of each window that lie outside the trace that it knew.
minutes_outside <- function(windows, known) {
  inside <- pmin(windows$end, known$end) - pmax(windows$start, known$start)
  windows$minutes$length - pmax(inside, 0, na.rm = TRUE) / 60
}
