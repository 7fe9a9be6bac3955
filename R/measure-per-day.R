# Totals per known day, for long windows. ?mobility_measures says why.

# The measures that grow in proportion to the known time, as do all zones.
total_measures <- c(
  "Hometime", "DistTravelled", "FlightTime", "PauseTime", "TripsFromHome", "PlaceTransitions",
  "TimeAtTop1", "TimeAtTop2", "TimeAtTop3", "AvgTimeAtPlace", "StdTimeAtPlace", "TimeAtDayPlace",
  "WalkTime", "CycleTime", "VehicleTime", "WalkDist", "TimeOutOfHome"
)

# `values` has the measures of each draw in turn, and `mins_known` a value for each window.
per_known_day <- function(values, mins_known) {
  total <- names(values) %in% total_measures | startsWith(names(values), "TimeIn_")
  days <- replace(mins_known / 1440, mins_known <= 0, NA)
  values[total] <- lapply(values[total], `/`, days)
  names(values)[total] <- paste0(names(values)[total], "_per_day")
  values
}

without_per_day <- function(names) {
  sub("_per_day$", "", names)
}

# A week of known time lets every hour of the day, and every kind of day, count.
is_long_enough <- function(mins_unfilled, minutes) {
  minutes$length - mins_unfilled >= pmax(minutes$length / 2, 7 * 1440) - 1e-6
}

# For the windows that gaps within the trace make invalid, and `per_day` would keep.
long_window_note <- function(quality, minutes, per_day) {
  holed <- quality$mins_unfilled - minutes$outside > unfilled_tolerance * minutes$length
  count <- sum(holed & is_long_enough(quality$mins_unfilled, minutes))
  if (count && !per_day) {
    new_note(
      "windows", "info",
      "Unfilled gaps leave the totals of ", count_of(count, "long window"), " incomplete. ",
      "With `per_day = TRUE`, totals are given per known day, and such a window is valid."
    )
  }
}
