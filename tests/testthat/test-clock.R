day_lengths <- function(from, to, tz, zone = tz, ...) {
  result <- quiet_measures(stay_fixes(from, to, zone), tz, ...)
  stats::setNames(result$Hometime, format(result$date))[-c(1, nrow(result))]
}

test_that("the time zone is required, and must be a real one", {
  fixes <- stay_fixes("2024-01-05 00:00", "2024-01-05 01:00")
  for (step in list(mobility_measures, mobility_draws, impute_gaps, significant_places)) {
    expect_error(step(fixes), "`tz` is needed")
    expect_error(step(fixes, ""), "`tz` must be a time zone")
    expect_error(step(fixes, "America/Boston"), "America/Boston")
    expect_error(step(fixes, c("UTC", "UTC")), "`tz` must be one string")
  }
})

test_that("a zone that only looks like New York's gets a message", {
  skip_if_not("EST" %in% OlsonNames(), "this system has no zone EST")
  fixes <- stay_fixes("2024-07-05 00:00", "2024-07-06 00:00")
  expect_message(mobility_measures(fixes, "EST"), "no summer time.*America/New_York")
  expect_silent(mobility_measures(fixes, eastern))
})

test_that("the machine's own time zone changes nothing", {
  fixes <- cycled_person()
  at <- function(zone) withr::with_timezone(zone, quiet_measures(fixes, eastern, measures = "all"))
  expect_identical(at("Asia/Kolkata"), at("UTC"))
})

test_that("offsets change at the very second", {
  spring <- as.double(as.POSIXct("2024-03-10 07:00", "UTC"))
  expect_equal(
    local_clock(eastern, spring), list(changes = spring, offsets = c(-5, -4) * 3600),
    ignore_attr = "tz"
  )
  expect_equal(local_clock("Asia/Kathmandu", spring)$offsets, 5.75 * 3600)
})

test_each_method("days on which clocks change have their true length", function(method) {
  one_day <- function(date, tz) {
    noons <- paste(as.Date(date) + c(-1, 1), "12:00")
    day_lengths(noons[1], noons[2], tz, method = method)
  }
  expect_equal(one_day("2024-03-10", eastern), c("2024-03-10" = 1380))
  expect_equal(one_day("2024-11-03", eastern), c("2024-11-03" = 1500))
  # Midnight is skipped in Sao Paulo, and comes twice in Havana.
  expect_equal(one_day("2017-10-15", "America/Sao_Paulo"), c("2017-10-15" = 1380))
  expect_equal(one_day("2018-02-17", "America/Sao_Paulo"), c("2018-02-17" = 1500))
  expect_equal(one_day("2023-11-05", "America/Havana"), c("2023-11-05" = 1500))
  expect_equal(one_day("2023-10-01", "Australia/Lord_Howe"), c("2023-10-01" = 1410))
})

test_that("a date that never was has no row", {
  lengths <- day_lengths("2011-12-28 12:00", "2012-01-01 12:00", "Pacific/Apia")
  expect_equal(lengths, c("2011-12-29" = 1440, "2011-12-31" = 1440))
})

test_that("a traveller's days follow a table of zones", {
  lengths <- function(zones, from = as.POSIXct("2024-01-06 18:00", "UTC")) {
    table <- data.frame(from = c(from, from - 100), tz = rev(zones))
    unname(day_lengths("2024-01-04 12:00", "2024-01-08 12:00", table, "UTC"))
  }
  expect_equal(lengths(c(eastern, "Europe/London")), c(24, 19, 24) * 60)
  expect_equal(lengths(c("Europe/London", eastern)), c(24, 29, 24) * 60)
  expect_equal(lengths(c("Europe/London", eastern), as.Date("2024-01-07")), c(24, 24, 29) * 60)
  # The seventh has begun in Sydney when the clock goes back to the sixth.
  expect_equal(lengths(c("Australia/Sydney", eastern)), c(24, 24, 40) * 60)
})

test_that("a bad table of zones is refused", {
  zones <- data.frame(from = as.Date("2024-01-01") + 0:1, tz = c("UTC", eastern))
  expect_error(check_tz(zones[0, ]), "at least one row")
  expect_error(check_tz(cbind(zones, id = 1:2)), "one person")
  expect_error(check_tz(zones[c(1, 1), ]), "repeated")
  expect_error(check_tz(transform(zones, from = from[c(1, NA)])), "missing")
  expect_error(check_tz(transform(zones, from = format(from))), "POSIXct or Date")
  expect_error(check_tz(transform(zones, tz = "Mars")), "Mars")
})

test_that("spaces around the name of a zone do not count", {
  expect_identical(check_tz("Europe/Paris\u00a0"), "Europe/Paris")
  table <- data.frame(from = as.Date("2024-01-01"), tz = "\u00a0Asia/Tokyo ")
  expect_identical(check_tz(table)$tz, "Asia/Tokyo")
})
