# Kilometres east of the routes' origin.
east_km <- function(latitude, longitude, time) (longitude - 10) * 111.195 * cospi(0.5 / 180)

commuter <- route_fixes(commute_route(3), every = 20)

exposed <- function(exposures, x = commuter, tz = "UTC", ...) {
  quiet_measures(x, tz, measures = "Hometime", exposures = exposures, ...)
}

# Two cells of 10 and 20 that meet 3 km east of home, in a layer for each of `add`.
two_cells <- function(add = 0, crs = "EPSG:4326", box = c(9.927, 10.127, 0.4, 0.6)) {
  skip_if_not_installed("terra")
  terra::rast(
    nrows = 1, ncols = 2, nlyrs = length(add), extent = terra::ext(box), crs = crs,
    vals = c(10, 20) + rep(add, each = 2)
  )
}

test_that("a function gives its mean along the path, away from home and at home", {
  air <- function(latitude, longitude, time) {
    10 + 5 * east_km(latitude, longitude) + 4 * (as.POSIXlt(time)$hour %in% 7:18)
  }
  day <- exposed(list(no2 = air))[2, ]
  # 520 minutes at 6 km, and 40 on the way.
  expect_near(day$Exposure_no2, 10 + 30 * 540 / 1440 + 2, 0.03)
  expect_near(day$ExposureAway_no2, 14 + 30 * 540 / 560, 0.1)
  expect_near(day$ExposureHome_no2, 12, 0.01)
  expect_identical(day$ExposureMissing_no2, 0)
  expect_false(anyNA(mobility_dictionary(day)$definition))

  windows <- data.frame(start = friday + 3600 * c(32, 25, 32), end = friday + 3600 * c(33, 26, 34))
  own <- exposed(list(east = east_km), by = windows)
  expect_near(own$Exposure_east, c(5, 0, 5.5), 0.03)
  expect_identical(is.na(own$ExposureAway_east), c(FALSE, TRUE, FALSE))
})

test_that("time without a value is left out, and is told", {
  near <- function(...) ifelse(east_km(...) < 3, 7, NA)
  expect_message(
    days <- mobility_measures(commuter, "UTC", exposures = list(a = near), draws = 40, seed = 1),
    "no value for 3[78]% of the known time, in 3 windows"
  )
  expect_identical(days$Exposure_a, rep(7, 3))
  expect_near(days$ExposureMissing_a[2], 540 / 1440, 0.002)
  expect_warning(nowhere <- exposed(list(a = function(lat, lon, time) lat * NA)), "100%")
  expect_identical(nowhere$Exposure_a, rep(NA_real_, 3))
})

test_that("threads, completed traces and other measures do not change an exposure", {
  fixes <- cycled_person()
  wavy <- list(a = function(latitude, longitude, time) sin(2000 * longitude))
  one <- exposed(wavy, fixes, eastern, threads = 1, draws = 6)
  expect_true(all(one$Exposure_a_upper > one$Exposure_a_lower))
  expect_identical(exposed(wavy, fixes, eastern, threads = 2, draws = 6)$Exposure_a, one$Exposure_a)
  expect_identical(exposed(NULL, fixes, eastern, draws = 6)$Hometime, one$Hometime)
  done <- suppressMessages(impute_gaps(fixes, eastern, draws = 6, seed = 1))
  piped <- suppressMessages(mobility_measures(done, exposures = wavy))
  expect_equal(piped$Exposure_a, one$Exposure_a)
  expect_near(exposed(list(a = east_km), past_only = TRUE)$Exposure_a[2], 2.25, 0.01)
})

test_that("the interval reaches from a stay's centre to the scatter of its fixes", {
  # The squared distance from the centre is 0 there, and 2 x 3^2 on average over the fixes.
  fixes <- with_noise(stay_fixes("2024-01-05", "2024-01-07"), 3)
  square <- function(latitude, longitude, time) 111195^2 * ((latitude - 0.5)^2 + (longitude - 10)^2)
  day <- exposed(list(a = square), fixes, draws = 40)[1, ]
  expect_near(c(day$Exposure_a_lower, day$Exposure_a_upper), c(0, 18), 3)
})

test_that("a raster is read in its own projection, from memory or from its file", {
  expected <- 10 + 10 * 540 / 1440
  file <- withr::local_tempfile(fileext = ".tif")
  # In web Mercator, 10 degrees east is 1,113,195 m.
  terra::writeRaster(two_cells(crs = "EPSG:3857", box = c(1106198, 1126198, 5e4, 6e4)), file)
  turned <- two_cells(box = c(9.927, 10.127, 0.4, 0.6) + c(-360, -360, 0, 0))
  day <- exposed(list(a = two_cells(), b = file, c = turned))[2, ]
  expect_near(c(day$Exposure_a, day$Exposure_b, day$Exposure_c), rep(expected, 3), 0.01)

  large <- raster_field(file, "b", most = 1)
  expect_null(large$values)
  points <- list(latitude = c(0.5, 0.5, 0.5, 3), longitude = c(10.05, 10, 10.05, 10), time = 1:4)
  expect_identical(raster_reader(large, NULL)(points), c(20, 10, 20, NA))
})

test_that("positions are projected to within 20 cm, also at the edge of a map", {
  skip_if_not_installed("terra")
  longitude <- seq(-0.05, 0.05, length.out = 300)
  latitude <- rev(60 + longitude)
  # The last is cut at 0.003 degrees east.
  for (crs in c("EPSG:32631", "EPSG:3035", "+proj=merc +lon_0=-179.997 +datum=WGS84")) {
    exact <- terra::project(cbind(longitude, latitude), "OGC:CRS84", crs)
    expect_near(Mod(projected(longitude, latitude, crs) - exact %*% c(1, 1i)), 0, 0.2)
  }
})

test_that("a layer holds from its time until the next", {
  layers <- two_cells(c(0, 100))
  terra::time(layers) <- as.Date("2024-01-05") + 0:1
  # In Tokyo the third day, which has no layer, begins at 15:00 UTC on the second.
  days <- suppressWarnings(exposed(list(a = layers), tz = "Asia/Tokyo"))
  expect_identical(days$ExposureHome_a, c(10, 110, NA, NA))
  terra::time(layers) <- friday + 3600 * c(6, 18)
  days <- suppressWarnings(exposed(list(a = layers)))
  expect_near(days$ExposureHome_a[1:2], c((12 * 10 + 6 * 110) / 18, 110), 0.01)
  expect_near(days$ExposureMissing_a, c(0.25, 0.75, 1), 0.001)
  terra::time(layers) <- as.Date(c("2024-02-01", "2024-03-01"))
  expect_identical(raster_field(layers, "a")$edges[3], as.Date("2024-04-01"))
})

test_that("a field that cannot be used is refused by name", {
  refused <- function(field, text) expect_error(exposed(list(no2 = field)), paste0("no2.*", text))
  expect_error(exposed(list(east_km)), "needs a name")
  expect_error(exposed(east_km), "named list")
  refused(3, "must be a function")
  refused(function(x) x, "latitude, longitude and time")
  refused(function(...) 1, "a number for each point")
  refused(function(a, b, c) a / 0, "infinite")
  refused(function(...) stop("100% broken"), "100% broken")
  refused(two_cells(0:1), "dates or times")
  refused(two_cells(crs = ""), "coordinate system")
  refused(terra::as.factor(two_cells()), "categories")
  refused("absent.tif", "no file")
})

test_that("a store notices a change of a field or of what it names, and holds neither", {
  output <- withr::local_tempdir()
  status <- function(...) unique(study_status(run_study(output = output, id = "001", ...))$status)
  secret <- 41.23456
  level <- function(n) if (n > 0) level(n - 1) else secret
  flat <- function(latitude, longitude, time) rep(round(level(2)), length(time))
  expect_identical(status(exposures = list(a = flat)), "done")
  expect_identical(status(exposures = list(a = flat)), "reused")
  secret <- 55.23456
  expect_identical(status(exposures = list(a = flat)), "done")
  study <- suppressMessages(read_study(output))
  expect_identical(unique(study$Exposure_a), 55)
  saved <- lapply(list.files(output, "rds$", full.names = TRUE, recursive = TRUE), readRDS)
  expect_type(saved[[length(saved)]]$settings$exposures, "character")
  expect_false(holds_latitude(list(saved, study), secret))
  rm(list = ls(session_fields), envir = session_fields)
  expect_error(status(), "Give `exposures` again")

  file <- withr::local_tempfile(fileext = ".tif")
  write <- function(add) {
    terra::writeRaster(two_cells(add, box = c(-180, 180, -90, 90)), file, overwrite = TRUE)
  }
  write(0)
  expect_identical(status(exposures = list(a = file)), "done")
  expect_identical(status(), "reused")
  write(1)
  expect_identical(unique(run_study(output = output, id = "001")$Exposure_a), 11)
})

test_that("workers get rasters, and the objects that a function names", {
  skip_unless_installed()
  world <- two_cells(box = c(-180, 180, -90, 90))
  twice <- function(latitude, longitude, time) {
    2 * terra::extract(world, cbind(longitude, latitude))[[1]]
  }
  local_plan(future::multisession, workers = 2)
  study <- run_study(id = "001", exposures = list(a = world, b = twice))
  expect_identical(unique(c(study$Exposure_a, study$Exposure_b)), c(10, 20))
})

test_that("exposures are removed or rounded for sharing, and left out of a report without maps", {
  field <- list(xyzzy = function(latitude, longitude, time) rep(12.345, length(time)))
  study <- run_study(id = "001", exposures = field)
  expect_message(shared <- mobility_deidentify(study), "ExposureHome_xyzzy")
  expect_false(any(grepl("xyzzy", names(shared))))
  expect_identical(unique(mobility_deidentify(study, exposure_digits = 2)$ExposureHome_xyzzy), 12)
  shows <- function(maps) {
    file <- withr::local_tempfile(fileext = ".html")
    suppressMessages(mobility_report(study, file, maps = maps, viewer = FALSE))
    any(grepl("Exposure to xyzzy", readLines(file), fixed = TRUE))
  }
  expect_identical(c(shows(TRUE), shows(FALSE)), c(TRUE, FALSE))
})
