skip_if_not_installed("sf")

# A square park of 1,200 m around the triangle's workplace, a cafe that is also a shop, a loop of
# road, and a park whose other corners lie beyond the extract.
small_map <- function() {
  at <- route_degrees(
    c(2400, 3600, 3600, 2400, 3000), c(-600, -600, 600, 600, 4000), c(0.5, 10)
  )
  tag <- function(key, value) paste(sprintf('<tag k="%s" v="%s"/>', key, value), collapse = "")
  way <- function(id, nodes, tags) {
    paste0('<way id="', id, '">', paste0('<nd ref="', nodes, '"/>', collapse = ""), tags, "</way>")
  }
  tags <- c("", "", "", tag("shop", "no"), tag(c("amenity", "shop"), c("cafe", "Jo's")))
  file <- tempfile(fileext = ".osm")
  writeLines(c(
    '<osm version="0.6">',
    sprintf('<node id="%d" lat="%.7f" lon="%.7f">%s</node>', 1:5, at$latitude, at$longitude, tags),
    way(1, c(1:4, 1), tag("leisure", "park")), way(2, c(1:4, 1), tag("highway", "service")),
    way(3, c(1, 2, 8, 9, 1), tag("leisure", "park")), "</osm>"
  ), file)
  file
}

read_map <- function(...) suppressMessages(osm_zones(...))

test_that("areas keep their outline, points get a radius, and what is left out is named", {
  said <- capture_messages(zones <- osm_zones(small_map()))
  expect_match(said[1], "1 area whose outline is broken.*way/3")
  expect_match(said[2], "health, education, worship, sport, transit")
  expect_identical(zones$osm_id, c("way/1", "node/5", "node/5"))
  day <- quiet_measures(route_events(triangle_route), zones = zones)[1, ]
  # The cafe is reached at 200 m a minute, and left at 5,000 m in 30.
  cafe <- 325 + 25 / 200 + 25 * 30 / 5000
  expect_near(unlist(day[paste0("TimeIn_", zones$name)]), c(235, cafe, cafe), 1e-3)
  expect_identical(attr(day, "settings")$zones, zones)
})

test_that("the kinds can be replaced, and a box limits what is read", {
  file <- small_map()
  own <- read_map(file, list(jo = "shop=Jo's", road = "highway"), radius = 10)
  expect_identical(list(own$name, own$radius), list("jo", 10))
  north <- c(xmin = 10, ymin = 0.52, xmax = 10.1, ymax = 0.6)
  expect_identical(read_map(file, bbox = north)$name, c("food_drink", "shop"))
  projected <- sf::st_bbox(sf::st_transform(sf::st_as_sfc(sf::st_bbox(north, crs = 4326)), 3857))
  expect_identical(read_map(file, bbox = projected)$name, c("food_drink", "shop"))
  expect_error(read_map(file, bbox = c(0, 0, 1, 1)), "no place.*within `bbox`")
})

test_that("time beyond the map is reported", {
  elsewhere <- route_events(triangle_route, origin = c(5, 10))
  expect_message(
    mobility_measures(elsewhere, "UTC", method = "LI", zones = read_map(small_map())),
    "100% of the time at places lies beyond the map"
  )
})

test_that("bad maps and arguments are refused", {
  file <- small_map()
  expect_error(osm_zones(tempfile(fileext = ".pbf")), "no file")
  expect_error(osm_zones(file, list("shop")), "each named once")
  expect_error(osm_zones(file, list(a = "sh\"op")), "key=value")
  expect_error(osm_zones(file, bbox = c(1, 1, 0, 0)), "west, south, east and north")
  expect_error(osm_zones(file, radius = 0), "`radius`")
  writeLines(utils::head(readLines(file), -1), file)
  expect_error(osm_zones(file), "Cannot read")
})

test_that("an hour in the Leeds park is 60 minutes there", {
  zones <- read_map(shared_path("data", "osm", "leeds.osm.pbf"))
  hour <- route_fixes(
    way_points(600, 0, 0, 660 + 1 / 6, 0, 0),
    origin = c(53.80886, -1.55643)
  )
  day <- quiet_measures(hour, "Europe/London", zones = zones)
  expect_equal(c(day$TimeIn_park, day$TimeIn_shop), c(60, 0))
})

test_that("maps are read as Overpass and JOSM write them", {
  corners <- sprintf('lat="%s" lon="%s"', c(41, 41, 41.01, 41.01), c(8, 8.01, 8.01, 8))
  nodes <- function(ids) sprintf('<node id="%d" %s/>', ids, corners)
  park <- '<tag k="leisure" v="park"/>'
  way <- function(id, nds, tags = park) c(sprintf("<way %s>", id), nds[c(1:4, 1)], tags, "</way>")
  refs <- function(ids) sprintf("<nd ref='%d'/>", ids)
  inline <- sprintf("<nd %s/>", corners)
  map <- function(...) read_map(file_of(c('<osm version="0.6">', ..., "</osm>"), "map.osm"))
  expect_park <- function(zones, id) {
    expect_identical(zones$osm_id, id)
    expect_equal(as.double(sf::st_bbox(zones)), c(8, 41, 8.01, 41.01))
  }
  expect_park(map(way('id="1"', refs(4:1)), nodes(4:1), way('id="1"', refs(4:1), "")), "way/1")
  expect_park(map(way('id="1"', inline)), "way/1")
  member <- c('<member type="way" ref="5" role="outer">', inline[c(1:4, 1)], "</member>")
  multipolygon <- '<tag k="type" v="multipolygon"/>'
  expect_park(map('<relation id="2">', member, multipolygon, park, "</relation>"), "relation/2")
  deleted <- way('id="7" action="delete"', refs(-1:-4))
  expect_park(map(nodes(-1:-4), way('id="-9"', refs(-1:-4)), deleted), "way/-9")
  expect_error(map(way('id="1"', refs(1:4))), "no outlines.*out geom")
  expect_error(map(nodes(1:4), "<remark> runtime error: timed out</remark>"), "Overpass gave up")
  kinds <- sprintf('<tag k="%s" v="station"/>', c("healthcare", "public_transport", "railway"))
  areas <- Map(way, sprintf('id="%d"', 1:3), list(refs(1:4)), kinds)
  expect_identical(map(nodes(1:4), unlist(areas))$name, c("health", "transit", "transit"))
})
