fixes <- cycled_person()
draws <- mobility_draws(fixes, eastern, draws = 40, seed = 1)
results <- list(
  fixes = structure(fixes, settings = list(tz = eastern)), trace = mobility_trace(fixes, eastern),
  completed = impute_gaps(fixes, eastern, seed = 1), places = significant_places(fixes, eastern),
  draws = draws, measures = mobility_measures(draws), study = run_study(),
  hours = quiet_measures(fixes, eastern, by = "hour"), coverage = gps_coverage(fixes, eastern),
  study_coverage = gps_coverage(small_study(), eastern),
  validation = validate_imputation(simulate_gps(2, seed = 1), eastern, draws = 40, seed = 1)
)

for (name in names(results)) {
  test_that(paste("plot() and autoplot() draw", name), {
    withr::local_pdf(NULL)
    grDevices::dev.control("enable")
    before <- graphics::par(c("mfrow", "mar", "cex"))
    expect_identical(expect_silent(plot(results[[name]])), results[[name]])
    expect_gt(length(grDevices::recordPlot()[[1]]), 10)
    expect_identical(graphics::par(names(before)), before)
    skip_if_not_installed("ggplot2")
    expect_silent(print(ggplot2::autoplot(results[[name]])))
  })
}

layer_named <- function(picture, key) {
  Find(function(layer) identical(layer$key, key), picture$layers)$data
}

test_that("a map is in metres from home", {
  picture <- trace_picture(mobility_trace(route_events(triangle_route)), "UTC", days = 1)
  flights <- layer_named(picture, "Observed")
  expect_near(c(flights$xend, flights$yend), c(3000, 3000, 0, 0, 4000, 0), 0.01)
  expect_identical(picture$x_label, "Metres east of home")
})

test_that("bands are the intervals, and days that are not valid are set apart", {
  measures <- results$measures
  measures$valid[2] <- FALSE
  picture <- measures_picture(measures, "RoG")
  expect_identical(layer_named(picture, "95% interval")$yend, measures$RoG_upper / 1000)
  expect_identical(layer_named(picture, "Estimate")$x, measures$date[1])
  expect_identical(layer_named(picture, "Not valid")$x, measures$date[2] - 0.5)
  expect_named(picture$panels, "RoG (km)")
  measures$hours_with_fix[1] <- 5L
  picture <- measures_picture(measures, "RoG", min_coverage = 0.75)
  expect_identical(layer_named(picture, "Little data")$x, measures$date[1] - 0.5)
  expect_error(plot(measures, min_coverage = 75), "give 0.75")
  expect_error(plot(measures, measures = "Rog"), "`measures`.*mean \"RoG\"")
})

test_that("one long journey does not flatten the other days", {
  days <- data.frame(id = rep(letters[1:4], each = 5), date = as.Date(friday) + 0:4, RoG = 1000)
  days$RoG[20] <- 1e6
  picture <- study_picture(days)
  expect_named(picture$panels, "RoG (km), log scale")
  panel <- picture$panels[[1]]
  expect_equal(layer_named(picture, "Median")$y, rep(asinh(1), 4))
  expect_equal(panel$y_ticks[["1,000"]], panel$y[2])
  expect_named(study_picture(days[-20, ])$panels, "RoG (m)")
})

test_that("traces and places convert to sf", {
  skip_if_not_installed("sf")
  features <- sf::st_as_sf(mobility_trace(route_events(triangle_route)))
  lines <- features[features$type == "flight", ]
  expect_near(as.double(sf::st_length(lines)), c(3000, 4000, 5000), 1)
  crossing <- mobility_trace(route_events(triangle_route, origin = c(-16.8, 179.99)))
  expect_s3_class(sf::st_geometry(sf::st_as_sf(crossing))[[2]], "MULTILINESTRING")
  places <- sf::st_coordinates(sf::st_as_sf(results$places))
  expect_equal(unname(places[, "Y"]), results$places$latitude)
})

test_that("outages and silent stays are drawn as such", {
  fixes <- stay_fixes("2024-01-05", "2024-01-06 23:59", every = 10)
  hour <- (as.double(fixes$time) - as.double(friday)) / 3600
  fixes <- fixes[hour <= 10 | hour >= 14, ]
  keys <- function(picture) picture_keys(picture)$key
  class_hours <- function(sampling, colour) {
    picture <- coverage_picture(gps_coverage(fixes, "UTC", sampling = sampling))
    Find(function(layer) layer$colour == plot_colours[[colour]], picture$layers)$data$x
  }
  off <- mobility_trace(fixes, "UTC", sampling = "continuous")
  for (x in list(off, suppressMessages(impute_gaps(off, "UTC", seed = 1)))) {
    picture <- trace_picture(x, "UTC")
    expect_named(picture$panels, c("Fri 2024-01-05, 4.0 h outage", "Sat 2024-01-06"))
    expect_identical(intersect(keys(picture), c("Outage", "Silent stay")), "Outage")
  }
  expect_near(layer_named(trace_picture(off, "UTC"), "Outage")$size, pause_size(4 * 3600), 0.01)
  expect_equal(class_hours("continuous", "purple"), 10:13)
  expect_null(class_hours("continuous", "green"))

  resting <- trace_picture(mobility_trace(fixes, "UTC", sampling = "on movement"), "UTC")
  expect_identical(intersect(keys(resting), c("Outage", "Silent stay")), "Silent stay")
  expect_equal(class_hours("on movement", "green"), 10:13)
  expect_null(class_hours("on movement", "purple"))
})

test_that("a picture of sparse phones does not give them a duty cycle", {
  sparse <- route_fixes(commute_route(2), every = 1200)
  fixes <- rbind(cbind(id = "a", sparse), cbind(id = "b", sparse))
  expect_match(coverage_picture(gps_coverage(fixes, "UTC"))$subtitle, " 0 with a duty cycle")
})
