#' The mobility measures
#'
#' What [mobility_measures()] and [mobility_draws()] give for each window. Events are cut at a
#' window's edges, in proportion, so that times and distances add up over windows. Places and homes
#' are those of [significant_places()], and [mobimpute-glossary] defines the other terms.
#' [mobility_dictionary()] gives these tables as a data frame.
#'
#' @section The 15 measures:
#' `r help_table(measure_table()[seq_along(standard_measures), ])`
#'
#' `RoG` takes a flight at its midpoint. The positions of `MaxDiam` and `MaxHomeDist` are the starts
#' of events, and the last position before the window or the known trace ends.
#'
#' A *visit* to a place is a stay of 10 minutes or more, counting any part beyond the window's
#' edges. So passing a place, or waiting at a light beside it, adds nothing to `SigLocsVisited`, and
#' a place other than home has no time in a window without a visit. A visit away from all known
#' places, as an imputed one may be, counts as a new place. With the paper's methods, a place is
#' visited if any event starts there, even a point (a lone bin), which no other measure counts.
#'
#' For the similarity of day A to day B, take A's position at half past each hour. The hour matches
#' when an event of B that starts within 30 minutes of the same clock time (failing any, the event
#' that covers it) starts closer than `place_radius` to that position. Similarity is the proportion
#' of matches among the hours known on both days. It is `NA` unless `by = "day"`.
#'
#' @section Extra measures:
#' With `measures = "all"`, or by name:
#'
#' `r help_table(measure_table()[-seq_along(standard_measures), ])`
#'
#' Times of day are hours on the local clock since the midnight before the window's start, so 25.5
#' is half past one on the next date. They are `NA` where there is no such event. Their estimate is
#' the median, so that it is a time that some draw has. It is taken over the draws that have a
#' value, and is `NA` if fewer than half do.
#'
#' `VarSpeed` is RAPIDS' `varspeed`, which is in (km/h)^2: multiply by 12.96 for that unit.
#'
#' Stays and trips are those of [mobility_diary()]. A *stay* is a pause of 5 minutes or more, and
#' moving about within the place does not end it. Its length in `AvgStayDur`, `StdStayDur` and
#' `MaxStayDur` is its pause time within the window, if that is 5 minutes or more. RAPIDS
#' first adds up the visits to each place. Its `avglengthstayatclusters`, `stdlengthstayatclusters`
#' and `maxlengthstayatclusters` are `AvgTimeAtPlace`, `StdTimeAtPlace` and `TimeAtTop1`.
#'
#' The place of `TimeAtDayPlace` is the one, other than home, with the most pause time from 08:00 to
#' 20:00 over all the time at that home. So it is the same from day to day, until a move.
#'
#' `CircadianMovement` follows Saeb and others (2015), and is for windows of several days, such as
#' `by = "week"`. The position is taken every ten minutes, in metres east and north. For 21 periods
#' from 23.5 to 24.5 hours, a sine wave is fitted to each coordinate by least squares (the
#' Lomb-Scargle method). The measure is the natural log of the variance that the two waves explain,
#' averaged over the periods, and 0 if that is under 1 square metre. Their power is in degrees
#' and grows with the number of fixes, so its values lie on another scale. A longer commute raises
#' the measure, as a more regular one does. Compare only windows of one length.
#'
#' `HullArea` and `EllipseArea` describe the activity space. The hull takes the positions of
#' `MaxDiam`. The ellipse's area is \eqn{\pi} times its two semi-axes, which are the SDs along the
#' principal axes, with a flight's time spread along it. Double it for software that multiplies the
#' axes by \eqn{\sqrt{2}}. Both are near 0 for a day along one straight road, however long.
#'
#' With `zones`, `TimeIn_<name>` is the minutes inside each zone, pausing or moving.
#' [home_rings()] gives zones of life-space, which add up to `TimeOutOfHome`. That counts all
#' movement as out of home, even a walk in the garden.
#'
#' @section Travel modes:
#' Each flight is a walk, a ride on a bicycle, or a ride in a vehicle, so `WalkTime`, `CycleTime`
#' and `VehicleTime` add up to `FlightTime`. A conditional random field, the discriminative form of
#' a hidden Markov model, infers the mode from the flight's speed, from how the
#' person turns and changes speed, and from the rest of the trip, so that a bus in a queue
#' stays a vehicle. An imputed flight counts for less: it takes its mode from the trip around it and
#' from the speed that it needs. "Stays, trips and modes" in `vignette("method")` has the model, and
#' `vignette("accuracy")` its errors.
#'
#' * **Walking indoors is not seen**, nor is a treadmill. `WalkTime` is no step count.
#' * **`CycleTime` is unreliable.** Many rides are taken for a vehicle or a walk.
#' * A wheelchair or a mobility scooter may be taken for walking, a run for cycling, and a fast
#'   cyclist for a vehicle. The model was fitted to travellers in Beijing and San Diego, not to
#'   patients.
#' * With fixes many minutes apart, the mode is little more than a guess from the distance, and
#'   these measures are marked as unsupported.
#' * The intervals cover what happened in the gaps, not a mistaken mode.
#'
#' @section Measures that a phone cannot support:
#' `r toString(sprintf("\x60%s\x60", dense_measures))` need flights that were seen from one corner
#' to the next. Where fixes are many minutes apart, as in the rows whose `sampling` is sparse, or
#' where hardly any movement was observed, they describe the imputation more than the person. They
#' are still given, with one note. [study_status()], [mobility_summary()], [mobility_reliability()]
#' and the functions for endpoints name them in a column `unsupported`, which is otherwise `NA`.
#'
#' @section Other columns:
#' `r help_table(other_columns())`
#'
#' @references Saeb S, Zhang M, Karr CJ, Schueller SM, Corden ME, Kording KP, Mohr DC (2015). Mobile
#'   phone sensor correlates of depressive symptom severity in daily-life behavior: an exploratory
#'   study. *Journal of Medical Internet Research* 17(7), e175. \doi{10.2196/jmir.4273}
#' @family steps for one person
#' @concept digital phenotyping
#' @concept radius of gyration
#' @concept travel mode
#' @concept activity space
#' @concept life space
#' @name measures
NULL

standard_measures <- c(
  "Hometime", "DistTravelled", "RoG", "MaxDiam", "MaxHomeDist", "SigLocsVisited", "AvgFlightLen",
  "StdFlightLen", "AvgFlightDur", "StdFlightDur", "ProbPause", "SigLocEntropy", "MinsMissing",
  "CircdnRtn", "WkEndDayRtn"
)

# Their estimate is the median: a mean can name an hour at which no draw leaves.
times_of_day <- c("FirstLeaveHome", "LastReturnHome")

# The `estimate`, `lower` and `upper` of the measure `name` in each group of its draws.
summarise_measure <- function(values, name, group, groups, level) {
  summary <- if (name %in% times_of_day) rs_summarise_by_median else rs_summarise
  summary(as.double(values), as.integer(group), groups, level)
}

# The order of the first release's columns. Later measures follow in the engine's order.
first_measures <- c(
  standard_measures, "FlightTime", "PauseTime", "AvgPauseDur", "StdPauseDur", "AvgSpeed",
  "TripsFromHome", "FirstLeaveHome", "LastReturnHome", "PlaceTransitions", "TimeAtTop1",
  "TimeAtTop2", "TimeAtTop3", "NormEntropy", "LocVariance", "MinsObservedDay", "MinsObservedNight"
)

# The `name`, `unit` and `definition` of every measure, which stand beside its code in the engine.
measure_table <- function() {
  table <- rs_measure_catalogue()
  take_rows(table, order(match(table$name, first_measures)))
}

# The names that `measures` stands for.
check_measures <- function(measures) {
  known <- measure_table()$name
  sets <- c(list(standard = standard_measures, all = known), sapply(known, list))
  wrong <- if (is.character(measures)) setdiff(measures, names(sets))
  if (!is.character(measures) || !length(measures) || length(wrong)) {
    distance <- utils::adist(wrong[1] %||% "", names(sets), ignore.case = TRUE)
    nearest <- names(sets)[which.min(distance)]
    fail(
      "`measures` must be \"standard\", \"all\" or names from ?measures, not ",
      shown(if (length(wrong)) wrong[1] else measures), ".",
      if (isTRUE(min(distance) <= 2)) paste0(" Did you mean \"", nearest, "\"?")
    )
  }
  unique(unlist(sets[measures], use.names = FALSE))
}
