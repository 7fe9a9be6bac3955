#' The mobility measures
#'
#' What [mobility_measures()] and [mobility_draws()] give for each window. Events are cut at a
#' window's edges, in proportion, so that times and distances add up over windows. Points (lone
#' bins) count only for `SigLocsVisited`. Places are those of [significant_places()].
#'
#' @section The 15 measures:
#' | name | unit | definition |
#' |---|---|---|
#' | `Hometime` | min | pause time at home |
#' | `DistTravelled` | m | sum of flight lengths |
#' | `RoG` | m | radius of gyration: root mean square distance from the mean position |
#' | `MaxDiam` | m | largest distance between two positions |
#' | `MaxHomeDist` | m | largest distance of a position from home |
#' | `SigLocsVisited` | count | places at which some event or point starts |
#' | `AvgFlightLen`, `StdFlightLen` | m | mean and sample SD of flight length; 0 with too few |
#' | `AvgFlightDur`, `StdFlightDur` | s | the same for flight duration |
#' | `ProbPause` | 0 to 1 | pause time over pause and flight time |
#' | `SigLocEntropy` | nats | entropy of the shares of pause time among places |
#' | `MinsMissing` | min | the window's length less the time observed |
#' | `CircdnRtn` | 0 to 1 | mean likeness to every other day |
#' | `WkEndDayRtn` | 0 to 1 | the same among days of its kind, weekday or weekend |
#'
#' `RoG` weighs events by duration and takes a flight at its midpoint. The positions of `MaxDiam`
#' and `MaxHomeDist` are the starts of events, and the last position before the window or the known
#' trace ends.
#'
#' For the likeness of day A to day B, take A's position at half past each hour. The hour matches
#' when an event of B that starts within 30 minutes of the same clock time (failing any, the event
#' that covers it) starts closer than `place_radius` to that position. Likeness is the share of
#' matches among the hours known on both days. It is `NA` unless `by = "day"`.
#'
#' @section Extra measures:
#' With `measures = "all"`:
#'
#' | name | unit | definition |
#' |---|---|---|
#' | `FlightTime`, `PauseTime` | min | total time in flights and in pauses |
#' | `AvgPauseDur`, `StdPauseDur` | s | mean and sample SD of pause duration; 0 with too few |
#' | `AvgSpeed` | m/s | distance over flight time; `NA` without a flight |
#' | `TripsFromHome` | count | times that the person leaves home's radius after a pause there |
#' | `FirstLeaveHome` | h | when the first such trip begins |
#' | `LastReturnHome` | h | when the last pause at home after being away begins |
#' | `PlaceTransitions` | count | stays of 5 min or more at another place than the stay before |
#' | `TimeAtTop1` to `TimeAtTop3` | min | pause time at the window's three most used places |
#' | `NormEntropy` | 0 to 1 | `SigLocEntropy` over the log of the places used; 0 with one |
#' | `LocVariance` | square m | variance of the pauses' positions, weighted by duration |
#' | `MinsObservedDay` | min | time observed from 08:00 to 20:00 |
#' | `MinsObservedNight` | min | time observed from 20:00 to 08:00 |
#'
#' Times of day are hours on the local clock since the midnight before the window's start, so 25.5
#' is half past one on the next date. They are `NA` where there is no such event. An estimate is
#' taken over the draws that have a value, and is `NA` if fewer than half do.
#'
#' With `zones`, `TimeIn_<name>` is the minutes inside each zone, pausing or moving.
#'
#' @name measures
NULL

standard_measures <- c(
  "Hometime", "DistTravelled", "RoG", "MaxDiam", "MaxHomeDist", "SigLocsVisited", "AvgFlightLen",
  "StdFlightLen", "AvgFlightDur", "StdFlightDur", "ProbPause", "SigLocEntropy", "MinsMissing",
  "CircdnRtn", "WkEndDayRtn"
)

measure_names <- c(
  standard_measures, "FlightTime", "PauseTime", "AvgPauseDur", "StdPauseDur", "AvgSpeed",
  "TripsFromHome", "FirstLeaveHome", "LastReturnHome", "PlaceTransitions", "TimeAtTop1",
  "TimeAtTop2", "TimeAtTop3", "NormEntropy", "LocVariance", "MinsObservedDay", "MinsObservedNight"
)
