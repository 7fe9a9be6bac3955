quiet_diary <- function(x, tz = "UTC", ..., draws = 10) {
  suppressMessages(mobility_diary(x, tz, ..., draws = draws, seed = 1))
}

# A drive of 9 km, a walk of 1,200 m and back, and home by a walk, a wait and a bus.
day_out <- way_points(
  0, 0, 0, 480, 0, 0, 495, 9000, 0, 720, 9000, 0, 735, 9000, 1200, 780, 9000, 1200, 795, 9000, 0,
  1020, 9000, 0, 1030, 8200, 0, 1033, 8200, 0, 1045, 0, 0, 2880, 0, 0
)

test_that("a day worked out by hand", {
  diary <- expect_silent(mobility_diary(route_events(day_out), "UTC", seed = 1))
  edges <- friday + 60 * c(0, 480, 495, 720, 735, 780, 795, 1020, 1045, 2880)
  expect_identical(diary$type, rep_len(c("stay", "trip"), 9))
  expect_equal(c(diary$start, diary$end[9]), edges)
  expect_identical(diary$place, c(1L, NA, 2L, NA, 3L, NA, 2L, NA, 1L))
  expect_identical(which(diary$home), c(1L, 9L))
  expect_identical(diary$mode[c(1, 2, 4, 6, 8)], c(NA, "vehicle", "walk", "walk", "vehicle"))
  expect_near(diary$distance, c(0, 9000, 0, 1200, 0, 1200, 0, 9000, 0), 0.01)
  expect_equal(c(diary$mins_walk[8], diary$mins_vehicle[8]), c(10, 12))
  expect_equal(c(diary$observed, diary$support, diary$outage), rep(c(1, 1, 0), each = 9))
  expect_equal(c(diary$start_lower, diary$end_upper), c(diary$start, diary$end))
  expect_output(print(diary), "01-05 17:25 00:00+2", fixed = TRUE)
})

test_that("modes are cut at a window's edges", {
  by <- data.frame(start = friday + 60 * c(0, 725), end = friday + 60 * c(725, 1440))
  names <- c("WalkTime", "CycleTime", "VehicleTime", "WalkDist")
  found <- quiet_measures(route_events(day_out), by = by, measures = names)
  expect_near(unlist(found[names]), c(5, 35, 0, 0, 15, 12, 400, 2800), 0.01)
})

test_each_method("the diaries of the draws add up to the measures", function(method) {
  trace <- mobility_trace(cycled_person(days = 3))
  whole <- data.frame(start = trace$start[1], end = max(trace$end) + 1)
  draws <- mobility_draws(trace, eastern, whole, method, 3, seed = 1, measures = "all")
  diary <- quiet_diary(trace, eastern, method = method, draws = 3, each = TRUE)
  sums <- rowsum(data.frame(diary)[c("distance", paste0("mins_", travel_modes))], diary$.imp)
  measured <- data.frame(draws)[c("DistTravelled", "WalkTime", "CycleTime", "VehicleTime")]
  expect_equal(sums, measured, ignore_attr = TRUE)
  expect_equal(rowSums(measured[-1]), draws$FlightTime, ignore_attr = TRUE)
  leaves <- diary$home & diary$end < max(diary$end)
  expect_equal(tabulate(diary$.imp[leaves]), draws$TripsFromHome)
  completed <- impute_gaps(trace, eastern, method, 3, seed = 1)
  expect_equal(bare_columns(mobility_diary(completed, each = TRUE)), bare_columns(diary))
})

test_that("on a duty cycle the bounds hold the true times, and an outage is told", {
  fixes <- thin_gps(route_fixes(commute_route(5, far = 12000)), on = 60, off = 600)
  diary <- quiet_diary(without_hours(fixes, 48 + 6, 48 + 11), draws = 40)
  expect_identical(diary$type, rep_len(c("stay", "trip"), 21))
  expect_identical(diary$start[-1], diary$end[-21])
  trips <- diary[diary$type == "trip", ]
  leaves <- friday + 3600 * (rep(0:4 * 24, each = 2) + c(8, 17))
  expect_true(all(trips$start_lower <= leaves + 60 & leaves - 60 <= trips$start_upper))
  expect_identical(trips$outage, replace(double(10), 5, 1))
  expect_identical(unique(trips$mode), "vehicle")
  expect_near(diary$observed[3], 50 / 660, 0.01)
  expect_identical(quiet_diary(fixes, threads = 2), quiet_diary(fixes, threads = 1))
  expect_true(all(is.na(quiet_diary(fixes, draws = 1)$end_upper)))
})

test_that("a gap that is not filled is unknown", {
  fixes <- without_hours(route_fixes(commute_route(4), every = 20), 20, 50)
  unknown <- subset(quiet_diary(fixes, coordinates = TRUE), type == "unknown")
  expect_near(hours_in(list(time = c(unknown$start, unknown$end))), c(20, 50), 0.01)
  expect_true(all(is.na(unknown[c("home", "distance", "mode", "mins_walk", "latitude")])))
  expect_identical(nrow(quiet_diary(fixes[1, ])), 0L)
})

test_that("a diary holds no position unless asked", {
  events <- route_events(day_out, origin = c(47.123, 10))
  home <- data.frame(latitude = 47.123, longitude = 10)
  expect_false(holds_latitude(quiet_diary(events, home = home), 47.123))
  shown <- quiet_diary(events, coordinates = TRUE)
  expect_equal(shown$latitude[1:2], c(47.123, 47.123))
  expect_false(holds_latitude(shown[setdiff(names(shown), coordinate_columns)], 47.123))
})

test_that("days are chosen by date or number, and arguments are checked", {
  events <- route_events(commute_route(3))
  second <- quiet_diary(events, days = "2024-01-06")
  expect_equal(second$start, friday + 60 * c(1040, 1440 + c(480, 500, 1020, 1040)))
  expect_identical(quiet_diary(events, days = 2), second)
  expect_error(quiet_diary(events, days = "2023-01-06"), "from 2024-01-05 to 2024-01-08")
  for (wrong in list("Monday", 0, NA, character(), TRUE)) {
    expect_error(quiet_diary(events, days = wrong), "`days` must be dates")
  }
  expect_error(quiet_diary(events, each = NA), "`each` must be")
  expect_error(quiet_diary(events, day_start = 30), "`day_start` must be")
  expect_error(quiet_diary(events, seeed = 2), "Did you mean `seed`")
  expect_error(mobility_diary(events), "`tz` is needed")
  expect_error(mobility_diary(quiet_measures(events), "UTC"), "needs the fixes")
})

test_that("a study's diary has the draws of its measures", {
  study <- run_study(measures = "DistTravelled", keep_draws = TRUE)
  diary <- mobility_diary(study, each = TRUE)
  draws <- study_draws(study)
  total <- function(x, name) tapply(x[[name]], paste(x$id, x$.imp), sum, na.rm = TRUE)
  expect_equal(total(diary, "distance"), total(draws, "DistTravelled"))
  direct <- quiet_diary(small_study(), eastern, draws = 4, each = TRUE)
  expect_identical(bare_columns(direct), bare_columns(diary))
  expect_identical(unique(mobility_diary(study, id = "002")$id), "002")
  expect_error(mobility_diary(study, "UTC"), "has its own `tz`")
  zones <- c("001" = eastern, "002" = "UTC")
  expect_warning(some <- quiet_diary(small_study(), zones), "No diary for 003")
  expect_identical(unique(some$id), names(zones))
})

test_that("a study's diary keeps to its periods", {
  fixes <- cbind(id = "a", route_fixes(commute_route(4), every = 30))
  periods <- data.frame(first = "2024-01-06", last = "2024-01-06")
  diary <- quiet_diary(fixes, id = "a", periods = periods)
  expect_near(hours_in(list(time = diary$start)), 24 + c(0, 8, 25 / 3, 17, 52 / 3), 0.02)
  study <- run_study(periods = data.frame(first = "2024-04-02"), id = "001")
  expect_identical(unique(format(mobility_diary(study)$end, "%d")), "02")
})

test_that("a study's diary uses and records the rules, homes and breaks of its measures", {
  homes <- data.frame(id = "002", latitude = 42.3005, longitude = -71.2)
  breaks <- data.frame(id = "001", date = as.Date("2024-04-02"))
  study <- run_study(
    measures = c("DistTravelled", "Hometime"), keep_draws = TRUE, home = homes, breaks = breaks,
    interval = 20, pause_radius = 90, place_radius = 120, stay_odds = 2
  )
  diary <- mobility_diary(study, each = TRUE)
  total <- function(x, name) tapply(x[[name]], paste(x$id, x$.imp), sum, na.rm = TRUE)
  expect_equal(total(diary, "distance"), total(study_draws(study), "DistTravelled"))
  unused <- c("by", "measures", "level", "valid", "keep_draws", "per_day")
  for (id in list("001", "002", NULL)) {
    measured <- unclass(mobility_settings(study, id))
    recorded <- unclass(mobility_settings(diary, id))
    expect_identical(recorded, measured[setdiff(names(measured), unused)])
  }
  expect_identical(mobility_settings(diary, "002")$home$latitude, 42.3005)
  expect_false(holds_latitude(diary, 42.3005))
  again <- quietly(do.call(mobility_diary, c(small_study(), mobility_settings(diary), each = TRUE)))
  expect_identical(bare_columns(again), bare_columns(diary))
  expect_identical(mobility_settings(again), mobility_settings(diary))
})

test_that("one person's settings give their diary again", {
  fixes <- cycled_person()
  home <- c(latitude = 42.3005, longitude = -71.2)
  diary <- quiet_diary(fixes, eastern, home = home, interval = 30, place_radius = 40, level = 0.5)
  again <- quietly(do.call(mobility_diary, c(list(fixes), mobility_settings(diary))))
  expect_identical(bare_columns(again), bare_columns(diary))
  expect_false(identical(quiet_diary(fixes, eastern)$distance, diary$distance))
})

test_that("`clean = FALSE` reaches the diary of a study period", {
  fixes <- cbind(id = "a", route_fixes(way_points(0, 0, 0, 1440, 0, 0), every = 30))
  fixes <- displaced(fixes, 1000:1002, 3000)
  periods <- data.frame(first = "2024-01-05")
  metres <- function(...) sum(quiet_diary(fixes, id = "a", periods = periods, ...)$distance)
  expect_identical(metres(), 0)
  expect_gt(metres(clean = FALSE), 5900)
})
