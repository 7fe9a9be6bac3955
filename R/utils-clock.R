# R knows the time zones; Rust gets a table of UTC offsets. "Local time" is Unix seconds plus the
# offset in force.

# Returns a zone's name, or a data frame of `from` (Unix seconds, ascending) and `tz`.
check_tz <- function(tz) {
  if (missing(tz) || is.null(tz)) {
    fail("`tz` is needed: give the participant's time zone, such as \"America/New_York\".")
  }
  if (is.data.frame(tz)) check_zone_table(tz) else check_zone(tz)
}

check_zone <- function(tz) {
  # A name that was copied from a web page or a spreadsheet may bring a no-break space along.
  tz <- trimws(valid_text(check_string(tz)), whitespace = "[\\h\\v]")
  if (!is_zone(tz)) {
    fail(
      "`tz` must be a time zone of OlsonNames(), such as \"Europe/Paris\", not ", shown(tz), ".",
      did_you_mean(tz, OlsonNames())
    )
  }
  tz
}

# These two look like the names of the North American zones, but have no summer time.
zone_note <- function(tz) {
  meant <- c(EST = "America/New_York", MST = "America/Denver")
  meant <- meant[intersect(names(meant), if (is.data.frame(tz)) tz$tz else tz)]
  texts <- sprintf("The zone \"%s\" has no summer time. Did you mean \"%s\"?", names(meant), meant)
  do.call(c, lapply(texts, new_note, kind = "time zone", severity = "check"))
}

is_zone <- local({
  known <- NULL
  function(tz) {
    # Listing the zones takes longer than a small job.
    known <<- known %||% c("UTC", OlsonNames())
    tz %in% known
  }
})

check_zone_table <- function(tz) {
  check_columns(tz, c("from", "tz"))
  if (!nrow(tz) || length(unique(tz[["id"]])) > 1) {
    fail("A table in `tz` must hold the zones of one person, in at least one row.")
  }
  zones <- vapply(as.character(tz$tz), check_zone, "", USE.NAMES = FALSE)
  from <- zone_starts(tz$from, zones)
  if (anyNA(from) || anyDuplicated(from)) {
    fail("`tz$from` must have no missing or repeated values.")
  }
  new_frame(list(from = .POSIXct(sort(from), "UTC"), tz = zones[order(from)]))
}

# A date stands for its midnight in the new zone.
zone_starts <- function(from, zones) {
  if (inherits(from, "POSIXt")) {
    return(as.double(as.POSIXct(from)))
  }
  if (!inherits(from, "Date")) {
    fail("`tz$from` must be POSIXct or Date, not ", shown(from), ".")
  }
  midnight <- function(local, zone) {
    if (is.na(local)) NA_real_ else first_instant(local_clock(zone, local), local)
  }
  mapply(midnight, floor(as.double(from)) * 86400, zones)
}

# The offsets of a checked `tz` over the range of `times` (Unix seconds), with ten days to spare.
local_clock <- function(tz, times) {
  probes <- seq(floor(min(times) / 86400) - 10, ceiling(max(times) / 86400) + 10) * 86400
  if (is.data.frame(tz)) {
    moves <- ceiling(as.double(tz$from))
    probes <- sort(unique(c(probes, moves - 1, moves)))
  }
  offsets <- utc_offset(probes, tz)
  changed <- which(diff(offsets) != 0)
  before <- probes[changed]
  after <- probes[changed + 1]
  while (any(after - before > 1)) {
    middle <- floor((before + after) / 2)
    old <- utc_offset(middle, tz) == offsets[changed]
    before[old] <- middle[old]
    after[!old] <- middle[!old]
  }
  structure(list(changes = after, offsets = offsets[c(1, changed + 1)]), tz = tz)
}

# Seconds east of UTC at whole seconds. The first zone of a table also covers all time before it.
utc_offset <- function(times, tz) {
  if (is.data.frame(tz)) {
    zone <- tz$tz[pmax(findInterval(times, as.double(tz$from)), 1)]
    return(unsplit(Map(utc_offset, split(times, zone), levels(factor(zone))), zone))
  }
  wall <- as.POSIXlt(.POSIXct(times), tz = tz)
  as.double(as.Date(wall)) * 86400 + wall$hour * 3600 + wall$min * 60 + wall$sec - times
}

local_time <- function(clock, times) {
  times + clock$offsets[findInterval(times, clock$changes) + 1]
}

# The first Unix second at which the clock shows `local` or later.
first_instant <- function(clock, local) {
  native(rs_first_instant(clock, as.double(local)))
}

# The same for local times that may lie far outside the range of `clock`.
far_instant <- function(clock, local) {
  first_instant(local_clock(attr(clock, "tz"), local), local)
}

# The zone in which times are shown.
display_zone <- function(tz) {
  if (is_string(tz)) tz else "UTC"
}
