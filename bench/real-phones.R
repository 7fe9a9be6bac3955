# Scores real phones, carried side by side, against the length and the modes of known routes
# (MobilityNet; Shankari and others, UC Berkeley). Source this file for its functions, or run it:
#
#   Rscript bench/real-phones.R [--methods=GLC,LI] [--save=yes]
#
# A day's truth is its routes, and 0.6 m/s for the short walks that have none. An interval holds it
# if it touches what it could be: the routes to within 1%, and 0 to 1.3 m/s on those walks.
source("bench/experiment.R")

phone_zone <- "America/Los_Angeles"
leg_columns <- c(walk = "WalkTime", cycle = "CycleTime", vehicle = "VehicleTime")

phone_days <- function() {
  split(utils::read.csv(reference_data("real-phones", "days.csv")), ~phone)
}

phone_legs <- function(days) {
  legs <- utils::read.csv(reference_data("real-phones", "legs.csv"))
  legs[legs$day %in% days$day, ]
}

# A true fix at each end of a day stands in for the nights. With an `offset`, the phone has
# Beiwe's cycle.
phone_fixes <- function(days, offset = NA) {
  fixes <- utils::read.csv(reference_data("real-phones", paste0(days$phone[1], ".csv.gz")))
  ends <- data.frame(
    time = c(days$start, days$end), latitude = c(days$start_latitude, days$end_latitude),
    longitude = c(days$start_longitude, days$end_longitude), accuracy = 10
  )
  fixes <- rbind(fixes[is.na(offset) | (fixes$time - offset) %% 660 < 60, ], ends)
  fixes[order(fixes$time), ]
}

measure_spans <- function(fixes, spans, ...) {
  fixes$time <- .POSIXct(fixes$time, "UTC")
  windows <- data.frame(lapply(spans[c("start", "end")], .POSIXct, "UTC"))
  as.data.frame(suppressWarnings(suppressMessages(
    mobility_measures(fixes, phone_zone, by = windows, seed = 1, ...)
  )))
}

phone_setting <- function(days) {
  if (grepl("medium", days$phone[1])) "medium accuracy" else "high accuracy"
}

distance_cases <- function(days, offset, method) {
  legs <- phone_legs(days)
  routed <- tapply(legs$metres, legs$day, sum)[days$day]
  is_unrouted <- legs$mode == "walk" & legs$metres == 0
  unrouted <- tapply((legs$end - legs$start) * is_unrouted, legs$day, sum)[days$day]
  fixes <- phone_fixes(days, offset)
  found <- measure_spans(fixes, days, measures = "DistTravelled", method = method)
  data.frame(
    design = if (is.na(offset)) "as recorded" else "1 min on, 10 off",
    setting = phone_setting(days), method, truth = routed + 0.6 * unrouted,
    estimate = found$DistTravelled, width = found$DistTravelled_upper - found$DistTravelled_lower,
    miss = pmax(
      found$DistTravelled_lower - 1.01 * routed - 1.3 * unrouted,
      0.99 * routed - found$DistTravelled_upper, 0
    )
  )
}

score_distances <- function(cases) {
  share <- function(metres) 100 * mean(metres / cases$truth)
  data.frame(
    days = nrow(cases), error = share(abs(cases$estimate - cases$truth)),
    bias = share(cases$estimate - cases$truth), coverage = 100 * mean(cases$miss == 0),
    score = share(cases$width + 40 * cases$miss)
  )
}

# The legs of three minutes or more.
leg_cases <- function(days) {
  legs <- phone_legs(days)
  legs <- legs[legs$metres > 0 & legs$end - legs$start >= 180, ]
  found <- measure_spans(phone_fixes(days), legs, measures = unname(leg_columns))
  minutes <- replace(as.matrix(found[leg_columns]), is.na(found[leg_columns]), 0)
  given <- minutes[cbind(seq_len(nrow(legs)), match(legs$mode, names(leg_columns)))]
  data.frame(
    setting = phone_setting(days), mode = legs$mode, given, noted = (legs$end - legs$start) / 60,
    right = given > 0 & given == apply(minutes, 1, max)
  )
}

score_legs <- function(cases) {
  minutes <- 100 * sum(cases$given) / sum(cases$noted)
  data.frame(legs = nrow(cases), right = 100 * mean(cases$right), minutes)
}

if (sys.nframe() == 0) {
  runs <- expand.grid(
    method = option("methods", c("matched", "GLC", "LI")), offset = c(NA, 0, 220, 440),
    days = phone_days(), stringsAsFactors = FALSE
  )
  cases <- do.call(rbind, .mapply(distance_cases, runs, NULL))
  scores <- summarise_cases(cases, c("design", "setting", "method"), score_distances)
  show_table(scores, "Distance, in percent:")
  save_result(scores, "real-phones")
  legs <- do.call(rbind, lapply(phone_days(), leg_cases))
  legs <- summarise_cases(legs, c("setting", "mode"), score_legs)
  show_table(legs, "Legs, in percent:")
  save_result(legs, "real-legs")
}
