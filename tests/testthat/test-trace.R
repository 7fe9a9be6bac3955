test_that("a stay, a walk and a stay are three events", {
  trace <- mobility_trace(route_fixes(way_points(0, 0, 0, 20, 0, 0, 30, 600, 800, 50, 600, 800)))
  expect_identical(trace$type, c("pause", "flight", "pause"))
  # Each bin stands at its middle, five seconds after its one fix.
  expect_equal(as.double(trace$start) - as.double(friday), c(5, 1205, 1805))
  expect_equal(trace$duration, c(1200, 600, 1190))
  expect_equal(trace$distance, c(0, 1000, 0), tolerance = 1e-6)
})

test_that("a silence is a gap only when it is longer than min_gap", {
  walk <- route_fixes(way_points(0, 0, 0, 20, 2000, 0))
  types <- function(hidden, ...) mobility_trace(walk[-hidden, ], ...)$type
  expect_identical(types(11:12), "flight")
  expect_identical(types(11:13), c("flight", "gap", "flight"))
  expect_identical(types(11:13, min_gap = 40), "flight")
  expect_identical(types(c(11:19, 21:29)), c("flight", "gap", "point", "gap", "flight"))
  min_gap <- function(every) attr(mobility_trace(walk[seq(1, 120, every), ]), "settings")$min_gap
  expect_equal(vapply(c(1, 6, 30, 40), min_gap, 0), c(30, 150, 450, 300))
})

test_that("a gap within a stay is a pause, unless it is longer than max_gap", {
  fixes <- stay_fixes("2024-01-05 00:00", "2024-01-05 03:00", every = 10)[-(361:720), ]
  expect_identical(mobility_trace(fixes)$type, "pause")
  expect_identical(mobility_trace(fixes, max_gap = 3600)$type, c("pause", "gap", "pause"))
})

test_that("fixes beyond a limit are set aside, and those of unknown accuracy kept", {
  fixes <- stay_fixes("2024-01-05 00:00", "2024-01-05 00:05")
  fixes$accuracy[1:3] <- c(NA, 50.9, 51)
  expect_identical(quiet_measures(fixes, accuracy_limit = 51)$n_fixes, 9L)
  expect_identical(quiet_measures(fixes, method = "LI")$n_fixes, 9L)
  expect_identical(quiet_measures(fixes)$n_fixes, 10L)
  expect_identical(quiet_measures(fixes, accuracy_limit = Inf)$n_fixes, 10L)
})

test_each_method("a 4 km walk is the same all over the world, within one trace", function(method) {
  towns <- list(
    london = c(51.5, -0.01), wellington = c(-41.3, 174.8), taveuni = c(-16.8, 179.99),
    svalbard = c(78.2, 15.6), new_york = c(40.7, -74), sydney = c(-33.9, 151.2)
  )
  walk <- way_points(0, 0, 0, 20, 0, 0, 70, 3200, 2400, 90, 3200, 2400)
  starts <- friday + 2 * 86400 * seq_along(towns)
  fixes <- do.call(rbind, Map(route_fixes, list(walk), as.list(starts), towns))
  result <- quiet_measures(fixes, method = method)[seq(1, 11, 2), ]
  expect_near(c(result$DistTravelled, result$MaxDiam), 4000, 20)
  expect_near(result$RoG, 2000 * sqrt(40 / 90), 6)

  # A borrowed flight keeps its length and heading wherever it was made.
  windows <- data.frame(start = starts, end = starts + 5400)
  hidden <- quiet_measures(thin_gps(fixes, 300, 300), by = windows, method = method, draws = 20)
  expect_near(hidden$MaxDiam, 4000, 200)
})

test_that("a trace gives later steps the same result as its fixes", {
  fixes <- cycled_person()
  trace <- mobility_trace(fixes, interval = 20, max_gap = 3600)
  direct <- function(...) quiet_measures(fixes, eastern, interval = 20, max_gap = 3600, ...)
  expect_identical(quiet_measures(trace, eastern), direct())
  expect_identical(quiet_measures(trace, eastern, pause_radius = 30), direct(pause_radius = 30))
  expect_identical(quiet_measures(unserialize(serialize(trace, NULL)), eastern), direct())
  expect_identical(quiet_measures(trace[rev(seq_len(nrow(trace))), ], eastern), direct())
  expect_identical(quiet_measures(subset(trace, TRUE), eastern), direct())
  expect_error(quiet_measures(trace, clean = FALSE), "already been read")
})

test_each_method("the time of a removed row is a gap", function(method) {
  trace <- mobility_trace(route_fixes(triangle_route))
  edited <- subset(trace, !(type == "flight" & distance > 4500))
  open <- quiet_measures(edited, method = method, max_gap = 0)[1, ]
  expect_near(open$DistTravelled, 7000, 1)
  expect_near(c(open$MinsMissing, open$mins_unfilled), 30, 0.1)
  filled <- quiet_measures(edited, method = method)[1, ]
  expect_gte(filled$DistTravelled, 11999)
  expect_near(c(filled$MinsMissing, filled$mins_unfilled), c(30, 0), 0.1)
})

test_that("traces that were joined or shifted are refused, not counted as missing", {
  first <- mobility_trace(stay_fixes("2024-01-05", "2024-01-06"))
  second <- mobility_trace(stay_fixes("2024-01-06", "2024-01-07"))
  expect_error(quiet_measures(rbind(first, second)), "Join or shift the fixes")
  expect_error(quiet_measures(rbind(second, first)), "Join or shift the fixes")
  done <- lapply(list(first, second), impute_gaps, "UTC")
  expect_error(mobility_draws(do.call(rbind, done)), "Join or shift the fixes")
  first$start <- first$start - 3600
  expect_error(quiet_measures(first), "Join or shift the fixes")
})

test_that("rows that are no one person's trace are refused", {
  events <- route_events(triangle_route)
  refused <- function(x, message, ...) expect_error(quiet_measures(x, ...), message, fixed = TRUE)
  refused(events, "cannot be changed on an edited trace", interval = 5)
  refused(rbind(events, events), "overlap")
  refused(cbind(events, id = c(1, 1, 1, 2, 2, 2, 2)), "several people")
  refused(transform(events, type = replace(type, 2, "walk")), "see row 2")
  refused(transform(events, end = format(end)), "`x$end` must be POSIXct")
  refused(transform(events, end_latitude = NA_real_), "latitudes from -90 to 90")
  refused(events[0, ], "no flight, pause or point")
})
