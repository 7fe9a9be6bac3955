zone_at <- function(name, east, north, radius) {
  data.frame(name, route_degrees(east, north, c(0.5, 10)), radius)
}

friday_in <- function(zones) {
  result <- quiet_measures(route_events(triangle_route), zones = zones)
  unlist(result[1, paste0("TimeIn_", unique(zones$name))], use.names = FALSE)
}

test_that("time in a circle counts pauses, and flights in proportion", {
  # The flights to and from work go at 300 and 200 m a minute.
  zones <- zone_at(c("work", "on the way", "far"), c(3000, 1500, 9000), 0, c(600, 150, 100))
  expect_equal(friday_in(zones), c(230 + 2 + 3, 1, 0), tolerance = 1e-6)
})

test_that("circles that share a name are one zone, counted once", {
  expect_equal(friday_in(zone_at("road", c(1500, 1650), 0, 150)), 1.5, tolerance = 1e-6)
})

test_that("polygons may have holes and any coordinate system", {
  skip_if_not_installed("sf")
  square <- function(half) {
    corners <- route_degrees(
      3000 + half * c(-1, 1, 1, -1, -1), half * c(-1, -1, 1, 1, -1), c(0.5, 10)
    )
    cbind(corners$longitude, corners$latitude)
  }
  shapes <- list(sf::st_polygon(list(square(600))), sf::st_polygon(list(square(600), square(300))))
  zones <- sf::st_sf(name = c("campus", "ring"), geometry = sf::st_sfc(shapes, crs = 4326))
  expect_equal(friday_in(zones), c(235, 2.5), tolerance = 1e-5)
  expect_equal(friday_in(sf::st_transform(zones, 3857)), c(235, 2.5), tolerance = 1e-5)
  expect_error(friday_in(sf::st_set_crs(zones, NA)), "no coordinate reference system")
  expect_error(friday_in(sf::st_cast(zones[1, "geometry"], "LINESTRING")), "no column `name`")
})

test_that("bad zones are refused", {
  zone <- zone_at("work", 0, 0, 100)
  expect_error(friday_in(transform(zone, name = NA)), "must have a `name`")
  expect_error(friday_in(transform(zone, radius = -1)), "zones\\$radius")
  expect_error(friday_in(transform(zone, latitude = 100)), "latitudes")
  expect_error(friday_in(zone[-4]), "no column `radius`")
})
