# 14 hours at home, 8 at work 6 km away, and an hour each way. On the second day a stop of 12
# minutes 4 km further on takes the place of 12 at home.
export_route <- way_points(
  0, 0, 0, 480, 0, 0, 540, 6000, 0, 1020, 6000, 0, 1080, 0, 0,
  1920, 0, 0, 1980, 6000, 0, 2460, 6000, 0, 2490, 10000, 0, 2502, 10000, 0, 2532, 0, 0, 4320, 0, 0
)

exported <- function(as, ..., x = route_events(export_route), tz = "UTC") {
  suppressMessages(mobility_export(x, tz, as, ..., draws = 2, seed = 1))
}

test_that("Forest's days are what Forest 1.0 gives for the same flights and pauses", {
  days <- exported("forest")
  expected <- list(
    home_time = c(14, 13.8), dist_traveled = c(12, 20), max_dist_home = c(6, 10),
    radius = c(2.77686, 2.85124), diameter = c(6, 10), num_sig_places = c(2, 2),
    entropy = c(0.655462, 0.657305), total_flight_time = c(2, 2), total_pause_time = c(22, 22)
  )
  expect_equal(columns_of(days, 1:2)[names(expected)], expected, tolerance = 1e-4)
  expect_identical(c(days$year[1], days$month[1], days$day[1]), c(2024L, 1L, 5L))
  expect_true(all(is.na(days$av_pause_duration)))
  expect_match(mobility_notes(days)$note, "sd_pause_duration: Forest", all = FALSE)
})

test_that("Forest's hours are in minutes, on the local clock", {
  hours <- exported("forest", by = "hour", x = route_fixes(commute_route(2)), tz = "Asia/Tokyo")
  expect_identical(
    names(hours)[1:8],
    c("year", "month", "day", "hour", "obs_duration", "home_time", "dist_traveled", "max_dist_home")
  )
  leaving <- hours[hours$day == 5 & hours$hour == 17, ]
  expect_near(unlist(leaving[c("obs_duration", "total_flight_time")]), c(60, 20), 0.5)
})

test_that("RAPIDS' table has its segments and its definitions", {
  day <- exported("rapids")[1, ]
  expect_identical(day$local_segment, "daily#2024-01-05 00:00:00,2024-01-05 23:59:59")
  share <- 8 / 22
  entropy <- -share * log(share) - (1 - share) * log(1 - share)
  expected <- c(
    barnett_hometime = 840, barnett_disttravelled = 12000, doryab_timeathome = 840,
    doryab_locationvariance = share * (1 - share) * (6 / 111.19)^2,
    doryab_radiusgyration = 6000 * sqrt(share * (1 - share)), doryab_timeattop2location = 480,
    doryab_minlengthstayatclusters = 480, doryab_avglengthstayatclusters = 660,
    doryab_normalizedlocationentropy = entropy / 2, doryab_movingtostaticratio = 22 / 24
  )
  expect_near(unlist(day[paste0("phone_locations_", names(expected))]) / expected, 1, 1e-3)
  hours <- exported("rapids", by = "hour")
  expect_identical(hours$local_segment[9], "hourly0008#2024-01-05 08:00:00,2024-01-05 08:59:59")
  expect_false(any(grepl("barnett", names(hours))))
  expect_error(exported("Forrest"), "Did you mean \"forest\"")
  expect_error(exported("forest", day_start = 4), "midnight")
})

test_that("the dates of both tables are shifted for sharing", {
  shifted <- function(x) mobility_deidentify(x, shift_dates = TRUE, key = strrep("k", 16))
  date <- shifted(data.frame(date = as.Date("2024-01-05")))$date
  forest <- shifted(exported("forest"))[1, ]
  expect_identical(as.Date(ISOdate(forest$year, forest$month, forest$day)), date)
  rapids <- shifted(exported("rapids"))[1, ]
  expect_identical(rapids$local_segment, sprintf("daily#%s 00:00:00,%1$s 23:59:59", date))
  expect_identical(rapids$local_segment_end_datetime, paste(date, "23:59:59"))
})

test_that("a study is exported from its own draws, also from the command line", {
  periods <- data.frame(id = "002", first = as.Date("2024-04-02"), last = as.Date("2024-04-02"))
  study <- run_study(periods = periods)
  table <- suppressMessages(mobility_export(study, as = "forest"))
  expect_identical(table$id, study$id)
  expect_equal(table$dist_traveled_upper, study$DistTravelled_upper / 1000)

  output <- withr::local_tempdir()
  arguments <- c(small_study(), "--tz", eastern, "--out", output, "--draws=4", "--seed=1")
  capture.output(status <- suppressMessages(mobility_command(c(arguments, "--export=forest"))))
  expect_identical(status, 0L)
  written <- utils::read.csv(file.path(output, "forest", "daily", "001.csv"))
  expect_equal(written$radius, table$radius[table$id == "001"])
  table$id <- "../away"
  expect_error(write_export(table, forest_tool(), "day", output), "cannot name a file")
  expect_identical(option_value("a=x.tif,b=y.tif", "RASTERS", ""), c(a = "x.tif", b = "y.tif"))
})

test_that("on the Beiwe month the table has Forest's columns, and sums within 15% of its own", {
  theirs <- utils::read.csv(shared_path("data", "forest-1.0", "month-daily.csv"))
  ours <- exported("forest", x = shared_path("data", "beiwe-month.zip"), tz = eastern)
  expect_identical(names(ours)[seq_along(theirs)], names(theirs))
  held <- c("obs_duration", "home_time", "dist_traveled", "max_dist_home", "radius", "diameter")
  expect_near(colSums(ours[held], na.rm = TRUE) / colSums(theirs[held], na.rm = TRUE), 1, 0.15)
})
