# The user's zones as the engine takes them: a `column` and its `parts` for each name.
native_zones <- function(zones) {
  if (is.null(zones)) {
    return(list())
  }
  name <- enc2utf8(as.character(check_columns(zones, "name")[["name"]]))
  if (anyNA(name) || !all(nzchar(name), validUTF8(name))) {
    fail("Every row of `zones` must have a `name`.")
  }
  parts <- if (inherits(zones, "sf")) polygon_parts(zones) else circle_parts(zones)
  lapply(unique(name), function(zone) {
    list(column = paste0("TimeIn_", zone), parts = do.call(c, parts[name == zone]))
  })
}

circle_parts <- function(zones) {
  check_coordinates(check_columns(zones, c("latitude", "longitude", "radius")), "zones")
  circle <- function(latitude, longitude, radius) {
    radius <- check_number(radius, positive = TRUE, max = 1e7, name = "zones$radius")
    list(list(latitude = latitude, longitude = longitude, radius = radius))
  }
  Map(circle, as.double(zones$latitude), as.double(zones$longitude), zones$radius)
}

polygon_parts <- function(zones) {
  if (!requireNamespace("sf", quietly = TRUE)) {
    fail("Polygons in `zones` need the sf package.")
  }
  shapes <- sf::st_geometry(zones)
  if (!all(sf::st_is(shapes, c("POLYGON", "MULTIPOLYGON"))) || any(sf::st_is_empty(shapes))) {
    fail("An sf object in `zones` must hold polygons only, none of them empty.")
  }
  if (is.na(sf::st_crs(shapes))) {
    fail("`zones` has no coordinate reference system: set one with sf::st_set_crs().")
  }
  ring <- function(corners) {
    check_coordinates(list(latitude = corners[, 2] + 0, longitude = corners[, 1] + 0), "zones")
  }
  lapply(sf::st_transform(shapes, "OGC:CRS84"), function(shape) {
    polygons <- if (inherits(shape, "POLYGON")) list(shape) else unclass(shape)
    lapply(polygons, function(polygon) list(rings = lapply(unclass(polygon), ring)))
  })
}
