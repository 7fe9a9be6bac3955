commuter <- thin_gps(with_noise(route_fixes(commute_route(12)), 2), 60, 600)
commuter <- without_hours(commuter, 156, 163)
past <- function(fixes, ...) {
  bare_columns(quiet_measures(fixes, past_only = TRUE, measures = "all", draws = 10, ...))
}
first_rows <- function(columns, rows) lapply(columns, `[`, rows)

test_that("a row from the past alone is the same whatever follows it", {
  later <- hours_in(commuter) > 8 * 24 + 0.5
  moved <- displaced(commuter, later, 3000)
  own <- first_rows(past(commuter), 1:8)
  expect_identical(first_rows(past(moved), 1:8), own)
  expect_identical(first_rows(past(commuter[!later, ], threads = 1), 1:8), own)
  expect_false(identical(quiet_measures(moved)$CircdnRtn[8], quiet_measures(commuter)$CircdnRtn[8]))
  # The seventh day's outage, from 12:00 to 19:00, borrows from the six days before it.
  expect_near(own$Hometime[7], 880, 60)
  expect_near(own$DistTravelled[2:8] / 12000, 1.05, 0.15)
  expect_identical(own$CircdnRtn[1], NA_real_)
  expect_near(own$CircdnRtn[2:6], 1, 0.05)
})

test_that("no fix over 18 hours after a window closes its last gap", {
  unfilled <- function(until) past(without_hours(commuter, 71, until))$mins_unfilled[3]
  expect_identical(unfilled(72 + 17), 0)
  expect_near(unfilled(72 + 19), 60, 11)
})

test_that("it works for any window and method, and days without a fix", {
  fixes <- without_hours(commuter, 60, 130)
  published <- past(fixes, method = "GLC")
  expect_identical(is.na(published$DistTravelled[3:6]), c(FALSE, TRUE, TRUE, FALSE))
  expect_near(past(commuter, by = "week")$DistTravelled[2] / 84000, 1, 0.15)
  early <- data.frame(start = friday - 86400 * 3, end = friday - 86400 * 2)
  expect_identical(past(commuter, by = early)$Hometime, NA_real_)
})

test_that("it is refused where the fixes are gone", {
  expect_error(past(route_events(triangle_route)), "needs the fixes")
  done <- suppressMessages(impute_gaps(commuter, "UTC", draws = 1))
  expect_error(mobility_draws(done, past_only = TRUE), "`past_only` has no use")
})

at_home <- function(days) thin_gps(route_fixes(way_points(0, 0, 0, 1440 * days, 0, 0)), 60, 600)

# Phone "a" is carried until hour `swap` and "b" after it, while the other lies at home.
two_phones <- function(days, swap) {
  carried <- commuter[hours_in(commuter) < 24 * days, ]
  still <- at_home(days)
  phone <- function(before, after, device) {
    cbind(rbind(before[hours_in(before) < swap, ], after[hours_in(after) >= swap, ]), device)
  }
  second <- transform(phone(still, carried, "b"), time = time + 1)
  data.frame(rbind(phone(carried, still, "a"), second))
}

test_that("the device is chosen period by period, and a later one changes no row", {
  fixes <- two_phones(6, swap = 48)
  expect_near(quiet_measures(fixes, one_person = TRUE)$DistTravelled / 12000, 1.05, 0.15)
  own <- past(fixes, one_person = TRUE)
  expect_near(own$DistTravelled / 12000, 1.05, 0.15)
  early <- past(fixes[hours_in(fixes) < 48.5, ], one_person = TRUE)
  expect_identical(first_rows(early, 1:2), first_rows(own, 1:2))

  read <- suppressMessages(read_gps(fixes, one_person = TRUE))
  notes <- mobility_notes(quiet_measures(read, past_only = TRUE, measures = "RoG"))
  expect_match(notes$note[notes$kind == "past only"], "later days included")
})

test_that("a tablet that jumps for a moment does not become the person's device", {
  phone <- commuter[hours_in(commuter) < 72, ]
  tablet <- transform(at_home(3), time = time + 1)
  tablet <- displaced(tablet, which(hours_in(tablet) > 26)[1:6], 3000)
  both <- data.frame(rbind(cbind(phone, device = "a"), cbind(tablet, device = "b")))
  expect_equal(suppressMessages(read_gps(both, one_person = TRUE))$time, phone$time)
})

test_that("spikes and new offsets are judged by what was known, also in a study period", {
  fixes <- data.frame(commuter[hours_in(commuter) < 120, ])
  # Only the later days show that the same places recur, and so that this was no journey.
  reinstalled <- hours_in(fixes) > 68
  fixes[reinstalled, ] <- shifted(fixes[reinstalled, ], 150000)
  spike <- which(hours_in(fixes) > 24)[1:6]
  fixes <- displaced(fixes, spike, 90000)
  periods <- data.frame(first = "2024-01-05", last = "2024-01-20")
  rows <- function(until, rows) {
    known <- cbind(fixes[hours_in(fixes) < until, ], id = "a")
    study <- quietly(run_study(known, tz = "UTC", past_only = TRUE, periods = periods))
    columns_of(study, rows)
  }
  whole <- rows(120, 1:3)
  expect_identical(rows(72.5, 1:3), whole)
  expect_identical(rows(24.1, 1), first_rows(whole, 1))
})

test_that("each row has the number of its home, and \"one\" stays the first", {
  # 15 nights at home, 17 in hospital, and home again.
  route <- way_points(0, 0, 0, 369, 0, 0, 370, 9000, 0, 777, 9000, 0, 778, 0, 0, 840, 0, 0)
  fixes <- route_fixes(route * rep(c(60, 1, 1), each = 6), every = 600)
  rows <- function(...) {
    quiet_measures(fixes, past_only = TRUE, method = "LI", measures = "Hometime", ...)
  }
  one <- rows(home = "one")
  expect_identical(one$home_number, rep(1L, 35))
  expect_identical(one$Hometime[17:32], rep(0, 16))
  expect_near(one$Hometime[34], 1440, 1)
  found <- rows()
  expect_identical(found$home_number[c(1, 25, 32)], c(1L, 1L, 2L))
  expect_match(mobility_notes(found)$note, "against 2 homes", all = FALSE)

  homes <- data.frame(route_degrees(c(0, 9000, 0), 0, c(0.5, 10)), from = friday + 86400 * 0:2 * 15)
  given <- quiet_measures(fixes, home = homes)
  expect_identical(given$home_number, rep(c(1L, 2L, 1L), c(15, 15, 5)))
  by_day <- stay_fixes("2024-01-05 10:00", "2024-01-05 12:00")
  expect_identical(quiet_measures(by_day)$home_number, NA_integer_)
})

test_that("a diary from the past has the draws of the measures, and final rows", {
  fixes <- without_hours(commuter[hours_in(commuter) < 168, ], 70, 110)
  diary <- function(fixes, ...) {
    quietly(mobility_diary(fixes, "UTC", past_only = TRUE, draws = 5, seed = 1, ...))
  }
  each <- diary(fixes, each = TRUE)
  draws <- quietly(mobility_draws(fixes, "UTC", past_only = TRUE, draws = 5, seed = 1))
  metres <- tapply(each$distance, list(as.Date(each$start), each$.imp), sum, na.rm = TRUE)
  expect_equal(c(metres), replace(draws$DistTravelled, is.na(draws$DistTravelled), 0))

  typical <- diary(fixes)
  expect_identical(typical$start[-1], typical$end[-nrow(typical)])
  expect_identical(typical$place[1:5], c(1L, NA, 2L, NA, 1L))
  expect_identical(typical$home[1:5], c(TRUE, FALSE, FALSE, FALSE, TRUE))
  expect_true(mobility_settings(typical)$past_only)
  finished <- function(x) columns_of(x, x$end <= friday + 2 * 86400)
  expect_identical(finished(diary(fixes[hours_in(fixes) < 48.5, ])), finished(typical))
})
