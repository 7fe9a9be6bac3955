positions <- function(x, tz = "UTC", ...) {
  suppressMessages(mobility_positions(x, tz, ..., draws = 2, seed = 1))
}

test_that("positions lie on the route at regular instants of the local clock", {
  fixes <- route_fixes(commute_route(2), every = 20)
  at <- positions(fixes, every = 600)
  expect_named(at, c(".imp", "time", "latitude", "longitude"))
  # The trace begins in the middle of its first bin.
  expect_equal(as.double(at$time), rep(as.double(friday) + 600 * 1:287, 2))
  # At 08:00, 08:10 and 08:20.
  expect_near(at$longitude[48:50], route_degrees(c(0, 3000, 6000), 0, c(0.5, 10))$longitude, 5e-4)
  expect_identical(unique(format(positions(fixes, "Asia/Kolkata", every = 3600)$time, "%M")), "00")
  expect_named(suppressMessages(mobility_deidentify(at)), c(".imp", "time"))
  skip_if_not_installed("sf")
  expect_equal(unname(sf::st_coordinates(sf::st_as_sf(at))[, 1]), at$longitude)
})

test_that("they are those of the completed traces, and unfilled time has no rows", {
  fixes <- cycled_person()
  done <- suppressMessages(impute_gaps(fixes, eastern, draws = 2, seed = 1))
  piped <- suppressMessages(mobility_positions(done))
  expect_equal(bare_columns(piped), bare_columns(positions(fixes, eastern)))
  holed <- without_hours(stay_fixes("2024-01-05", "2024-01-08"), 10.5, 40.5)
  at <- positions(holed, every = 3600)
  expect_identical(nrow(at), 2L * (71L - 30L))
  expect_match(mobility_notes(at)$note, "30 of 71 instants", all = FALSE)
})

test_that("a request that is too large is refused with its size", {
  fixes <- stay_fixes("2024-01-05", "2024-01-06")
  expect_error(
    mobility_positions(fixes, "UTC", every = 1, draws = 1e4), "863,710,000 rows and 24 GB"
  )
  expect_error(mobility_positions(run_study(), every = 0.001), "50 million")
  expect_error(mobility_positions(fixes, "UTC", every = 0), "`every`")
})

test_that("a study gives each participant's own draws", {
  study <- run_study()
  at <- mobility_positions(study, every = 3600, id = c("001", "003"))
  expect_identical(unique(at$id), c("001", "003"))
  alone <- suppressMessages(mobility_positions(
    file.path(small_study(), "003"), eastern,
    every = 3600, draws = 4, seed = mobility_settings(study, "003")$seed
  ))
  expect_equal(at$latitude[at$id == "003"], alone$latitude)
})
