home <- c(latitude = 41.34567, longitude = -73.4)
fixes <- thin_gps(route_fixes(commute_route(3)[, c(1, 3, 2)], origin = home), 60, 600)
holds_home <- function(x) holds_latitude(x, home[["latitude"]])

test_that("removing or blurring coordinates leaves none behind", {
  trace <- mobility_trace(fixes)
  results <- list(trace, impute_gaps(trace, "UTC", draws = 2), significant_places(trace, "UTC"))
  for (result in results) {
    columns <- intersect(coordinate_columns, names(result))
    edit <- function(x, change) replace(x, columns, lapply(data.frame(c(x))[columns], change))
    expect_true(holds_home(result))
    expect_false(holds_home(edit(result, function(degrees) NULL)))
    expect_false(holds_home(edit(result, function(degrees) round(degrees, 1))))
    expect_false(holds_home(edit(as.data.frame(result), round)))
    away <- abs(result$latitude - 41.4) < 0.01 & (result[["end_latitude"]] %||% 42) > 41.39
    expect_false(holds_home(result[away, ]))
    skip_if_not_installed("dplyr")
    expect_false(holds_home(edit(dplyr::as_tibble(result), round)))
    expect_false(holds_home(dplyr::mutate(result, dplyr::across(dplyr::all_of(columns), round))))
  }
})

test_that("sorting a trace, or taking whole draws, loses nothing", {
  trace <- mobility_trace(fixes)
  expect_identical(attr(trace[order(trace$type), ], "fixes"), attr(trace, "fixes"))
  done <- impute_gaps(trace, "UTC", draws = 2)
  expect_identical(attr(done[done$.imp == 2, ], "trace"), attr(done, "trace"))
})

test_that("a given home or zone is among the settings, but not in the result", {
  zones <- data.frame(name = "bed", as.list(home), radius = 50)
  daily <- quiet_measures(fixes, home = home, zones = zones)
  output <- withr::local_tempfile()
  study <- run_study(cbind(id = "a", fixes), home = home, zones = zones, output = output)
  saved <- suppressMessages(read_study(output))
  for (result in list(daily, study, saved)) {
    expect_false(holds_home(result))
    expect_false(holds_home(mobility_summary(result)))
    expect_identical(mobility_settings(result)$home, home)
    expect_identical(attr(result, "settings")$zones, zones)
  }
  expect_identical(mobility_settings(saved, "a")$home, home)

  # As in another session.
  rm(list = names(session_positions), envir = session_positions)
  expect_warning(settings <- mobility_settings(daily), "does not record the `home`")
  expect_null(settings[["home"]])
  expect_identical(mobility_settings(suppressMessages(read_study(output)))$home, home)
})
