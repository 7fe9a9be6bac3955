# The tables of other tools. Each has:
#   `peer`: the metres of its home and places, and the seconds that make a place, for the engine;
#   `labels(start, end, by)`: the columns that name a window, from its local clock times;
#   `columns(by)`: its columns in order, each an expression in the measures of a draw;
#   `reasons`: why those that are NA cannot be compared;
#   `file(id, by)`: where it writes a participant's table.
# A column that cannot be compared keeps the nearest expression that we have, by which
# bench/export.R measures how far it is off.

forest_tool <- function() {
  list(
    name = "Forest", peer = list(radius = 50, least = 900), prefix = "",
    labels = function(start, end, by) {
      time <- as.POSIXlt(start)
      date <- list(year = time$year + 1900L, month = time$mon + 1L, day = time$mday)
      c(date, if (by == "hour") list(hour = time$hour))
    },
    columns = function(by) if (by == "day") forest_daily else forest_hourly,
    reasons = forest_reasons,
    file = function(id, by) file.path(c(day = "daily", hour = "hourly")[[by]], paste0(id, ".csv"))
  )
}

forest_daily <- alist(
  obs_duration = (MinsObservedDay + MinsObservedNight) / 60, obs_day = MinsObservedDay / 60,
  obs_night = MinsObservedNight / 60, home_time = near_home / 3600,
  dist_traveled = DistTravelled / 1000, max_dist_home = MaxHomeDist / 1000,
  radius = mean_radius / 1000, diameter = MaxDiam / 1000, num_sig_places = places,
  entropy = entropy, total_flight_time = FlightTime / 60, av_flight_length = AvgFlightLen / 1000,
  sd_flight_length = StdFlightLen / 1000, av_flight_duration = AvgFlightDur / 3600,
  sd_flight_duration = StdFlightDur / 3600, total_pause_time = PauseTime / 60,
  av_pause_duration = AvgPauseDur / 3600, sd_pause_duration = StdPauseDur / 3600
)

# By the hour its times are minutes, and the lengths of flights are metres.
forest_hourly <- alist(
  obs_duration = MinsObservedDay + MinsObservedNight, home_time = near_home / 60,
  dist_traveled = DistTravelled / 1000, max_dist_home = MaxHomeDist / 1000,
  total_flight_time = FlightTime, av_flight_length = AvgFlightLen, sd_flight_length = StdFlightLen,
  av_flight_duration = AvgFlightDur / 60, sd_flight_duration = StdFlightDur / 60,
  total_pause_time = PauseTime, av_pause_duration = AvgPauseDur / 60,
  sd_pause_duration = StdPauseDur / 60
)

for_each <- function(reason, ...) {
  stats::setNames(rep(reason, ...length()), c(...))
}

forest_reasons <- c(
  for_each(
    "Forest's flights include the phone's noise at rest, and single flights across gaps",
    "av_flight_length", "sd_flight_length", "av_flight_duration", "sd_flight_duration"
  ),
  for_each(
    "Forest's pauses end at the phone's noise and at gaps, so a night at home is hundreds of them",
    "av_pause_duration", "sd_pause_duration"
  )
)

rapids_tool <- function() {
  list(
    name = "RAPIDS", peer = list(radius = 100, least = 300), prefix = "phone_locations_",
    labels = function(start, end, by) {
      label <- if (by == "day") "daily" else sprintf("hourly%04d", as.POSIXlt(start)$hour)
      edges <- lapply(list(start, end - 1), format, "%Y-%m-%d %H:%M:%S")
      list(
        local_segment = paste0(label, "#", edges[[1]], ",", edges[[2]]),
        local_segment_label = rep_len(label, length(start)),
        local_segment_start_datetime = edges[[1]], local_segment_end_datetime = edges[[2]]
      )
    },
    columns = function(by) c(if (by == "day") rapids_barnett, rapids_doryab),
    reasons = rapids_reasons,
    file = function(id, by) file.path(id, "phone_locations.csv")
  )
}

rapids_barnett <- alist(
  barnett_hometime = Hometime, barnett_disttravelled = DistTravelled, barnett_rog = RoG,
  barnett_maxdiam = MaxDiam, barnett_maxhomedist = MaxHomeDist,
  barnett_siglocsvisited = SigLocsVisited, barnett_avgflightlen = AvgFlightLen,
  barnett_stdflightlen = StdFlightLen, barnett_avgflightdur = AvgFlightDur,
  barnett_stdflightdur = StdFlightDur, barnett_probpause = ProbPause,
  barnett_siglocentropy = SigLocEntropy, barnett_minsmissing = MinsMissing,
  barnett_circdnrtn = CircdnRtn, barnett_wkenddayrtn = WkEndDayRtn
)

rapids_doryab <- alist(
  doryab_locationvariance = degree_variance, doryab_loglocationvariance = NA,
  doryab_totaldistance = DistTravelled, doryab_avgspeed = NA, doryab_varspeed = NA,
  doryab_numberofsignificantplaces = places, doryab_numberlocationtransitions = PlaceTransitions,
  doryab_radiusgyration = sqrt(LocVariance), doryab_timeattop1location = top1 / 60,
  doryab_timeattop2location = top2 / 60, doryab_timeattop3location = top3 / 60,
  doryab_movingtostaticratio = ProbPause, doryab_outlierstimepercent = NA,
  doryab_maxlengthstayatclusters = longest / 60, doryab_minlengthstayatclusters = shortest / 60,
  doryab_avglengthstayatclusters = mean_stay / 60, doryab_stdlengthstayatclusters = sd_stay / 60,
  doryab_locationentropy = entropy, doryab_normalizedlocationentropy = entropy / pmax(places, 1),
  doryab_timeathome = near_home / 60, doryab_homelabel = NA
)

rapids_reasons <- c(
  for_each(
    "its flights are cut and imputed otherwise, and last several times as long as ours",
    "barnett_avgflightdur", "barnett_stdflightdur"
  ),
  for_each(
    "its k-means finds fewer places than we do", "barnett_siglocsvisited", "barnett_siglocentropy"
  ),
  for_each(
    "they are computed from single fixes, and so depend on the phone's noise",
    "doryab_loglocationvariance", "doryab_avgspeed", "doryab_varspeed", "doryab_outlierstimepercent"
  ),
  for_each("it numbers RAPIDS' own clusters", "doryab_homelabel")
)

export_tool <- function(as, name = "as") {
  if (missing(as)) {
    fail("`as` is needed: give \"forest\" or \"rapids\".")
  }
  if (check_choice(as, c("forest", "rapids"), name) == "forest") forest_tool() else rapids_tool()
}

# The columns that the engine adds for a `peer`.
peer_columns <- c(
  "near_home", "mean_radius", "degree_variance", "places", "entropy", "shortest", "longest",
  "mean_stay", "sd_stay", "top1", "top2", "top3"
)
