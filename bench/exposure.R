# Scores the daily exposure on real weeks as three phones would record them, beside the mean over
# the fixes and the value at the home address. Then times a raster of a million cells.
#
#   Rscript bench/exposure.R [--draws=100] [--days=21] [--save=yes]
source("bench/phones.R")

# 20 +- 10, with so many metres from a peak to the next trough.
wave <- function(origin, metres) {
  east_of <- 111195 * cospi(origin[["latitude"]] / 180)
  function(latitude, longitude, time) {
    north <- (latitude - origin[["latitude"]]) * 111195 / metres
    east <- (longitude - origin[["longitude"]]) * east_of / metres
    20 + 10 * sinpi(north + 0.3) * cospi(east + 0.2)
  }
}

# One outage of 2 to 6 hours on each day, at any time.
with_outages <- function(fixes) {
  day <- as.double(fixes$time) %/% 86400
  day <- day - min(day) + 1
  set.seed(2)
  hours <- stats::runif(max(day), 2, 6)
  since <- as.double(fixes$time) %% 86400 / 3600 - stats::runif(max(day), 0, 24 - hours)[day]
  fixes[since < 0 | since > hours[day], ]
}

designs <- list(
  "Beiwe's cycle" = function(life) thin_gps(life, 120, 600),
  "with outages" = function(life) with_outages(thin_gps(life, 120, 600)),
  "on movement" = function(life) thin_gps(life, design = "moving")
)

# `truth` has the true positions at the times of `life`.
exposure_cases <- function(life, truth, designs, tz = "UTC") {
  home <- unlist(truth[1, c("latitude", "longitude")])
  fields <- list("5 km" = wave(home, 5000), "200 m" = wave(home, 200))
  do.call(rbind, lapply(names(designs), function(design) {
    fixes <- designs[[design]](life)
    days <- inner_days(suppressWarnings(suppressMessages(mobility_measures(
      fixes, tz,
      measures = "Hometime", exposures = fields, draws = option("draws", 100), seed = 1
    ))))
    days <- days[days$valid, ]
    do.call(rbind, lapply(names(fields), function(field) {
      daily <- function(at) {
        means <- tapply(fields[[field]](at$latitude, at$longitude), as.Date(at$time, tz = tz), mean)
        unname(means[format(days$date)])
      }
      ours <- function(end) days[[paste0("Exposure_", field, end)]]
      data.frame(
        design, field,
        truth = daily(truth), estimate = ours(""), lower = ours("_lower"), upper = ours("_upper"),
        fixes = daily(fixes), address = fields[[field]](home[[1]], home[[2]])
      )
    }))
  }))
}

real_cases <- function(path) {
  life <- truth <- dense_life(path, option("days", 21))
  way <- utils::read.csv(path)
  for (name in c("latitude", "longitude")) {
    truth[[name]] <- stats::approx(way$time, way[[name]], as.double(life$time), ties = mean)$y
  }
  exposure_cases(life, truth, designs)
}

# The real weeks have little error, so that nearly all the scatter in a stay is movement. These
# invented people sit still, so that all of it is error.
invented_cases <- function(seed) {
  person <- function(...) simulate_gps(7, seed = seed, interval = 5, ...)
  cycle <- list("Beiwe's cycle, invented people" = designs[[1]])
  exposure_cases(person(), person(noise = 0), cycle, "America/New_York")
}

each <- c(lapply(lives(), real_cases), lapply(1:6, invented_cases))
cases <- do.call(rbind, Map(cbind, person = seq_along(each), each))
scores <- summarise_cases(cases, c("design", "field"), function(days) {
  error <- function(estimate) mean(abs(estimate - days$truth), na.rm = TRUE)
  # A day at home can have an interval of no width. 0.001 is a twenty-thousandth of the range.
  held <- pmax(days$lower - days$truth, days$truth - days$upper) <= 0.001
  data.frame(
    people = length(unique(days$person)), days = nrow(days), error = error(days$estimate),
    fixes_error = error(days$fixes), address_error = error(days$address),
    width = mean(days$upper - days$lower), coverage = 100 * mean(held),
    held_out_coverage = 100 * mean(held[days$person %% 2 == 0]),
    worst_coverage = 100 * min(tapply(held, days$person, mean))
  )
})
print(scores, digits = 3)
save_result(scores, "exposure")

rm(each, cases)
month <- suppressMessages(read_gps(beiwe_month()))
raster <- terra::rast(
  nrows = 1000, ncols = 1000, extent = terra::ext(5e5, 9e5, 4.4e6, 4.8e6), crs = "EPSG:32618",
  vals = stats::runif(1e6)
)
seconds <- function(...) {
  run <- function() suppressMessages(mobility_measures(month, "America/New_York", seed = 1, ...))
  times <- vapply(1:5, function(i) system.time(run())[1:3], double(3))
  c(cpu = stats::median(times[1, ] + times[2, ]), elapsed = stats::median(times[3, ]))
}
print(rbind(without = seconds(), with = seconds(exposures = list(no2 = raster))))
