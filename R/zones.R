# The user's zones as the engine takes them: the names of their `columns`, and flat tables of
# `circles`, of `rings` and of their `corners`. A map has many thousands of shapes, so nothing here
# calls sf, or checks, shape by shape.
native_zones <- function(zones) {
  if (is.null(zones)) {
    return(list())
  }
  if (is_rings(zones)) {
    return(native_rings(zones))
  }
  if (is.list(zones) && !is.data.frame(zones) && any(vapply(zones, is_rings, NA))) {
    fail("`zones` takes either home_rings() or a table of areas. Measure once with each.")
  }
  name <- enc2utf8(as.character(check_columns(zones, "name")[["name"]]))
  if (anyNA(name) || !all(nzchar(name), validUTF8(name))) {
    fail("Every row of `zones` must have a `name`.")
  }
  zone <- as.double(match(name, unique(name)))
  tables <- if (inherits(zones, "sf")) {
    shape_tables(zones, zone)
  } else {
    check_columns(zones, c("latitude", "longitude", "radius"))
    c(list(circles = circle_table(zones, zones$radius, zone)), polygon_tables(list(), double()))
  }
  c(list(columns = sprintf("TimeIn_%s", unique(name))), tables)
}

circle_table <- function(centres, radius, zone) {
  check_coordinates(centres, "zones")
  valid <- if (is.numeric(radius)) is.finite(radius) & radius > 0 & radius <= 1e7 else FALSE
  if (length(zone) && !all(valid)) {
    check_number(radius[!valid][1], positive = TRUE, max = 1e7, name = "zones$radius")
  }
  at <- as.list(centres)[c("latitude", "longitude")]
  lapply(c(at, list(radius = radius, zone = zone)), as.double)
}

shape_tables <- function(zones, zone) {
  need_sf("Shapes in `zones`")
  crs <- sf::st_crs(zones)
  if (is.na(crs)) {
    fail("`zones` has no coordinate reference system: set one with sf::st_set_crs().")
  }
  shapes <- unclass(sf::st_geometry(zones))
  type <- vapply(lapply(shapes, oldClass), `[`, "", 2L)
  shapes <- lapply(shapes, unclass)
  point <- type == "POINT" & "radius" %in% names(zones)
  single <- type == "POLYGON"
  several <- type == "MULTIPOLYGON"
  if (!all(point | single | several) || !all(lengths(shapes))) {
    fail("An sf object in `zones` must hold polygons, or points with a `radius`, and none empty.")
  }
  centres <- flat_degrees(shapes[point], rep(1L, sum(point)), crs)
  polygons <- c(shapes[single], unlist(shapes[several], recursive = FALSE))
  owners <- c(zone[single], rep(zone[several], lengths(shapes[several])))
  c(
    list(circles = circle_table(centres, zones[["radius"]][point], zone[point])),
    polygon_tables(polygons, owners, crs)
  )
}

# Each polygon is a list of rings.
polygon_tables <- function(polygons, zone, crs = NULL) {
  rings <- unlist(polygons, recursive = FALSE)
  size <- vapply(rings, dim, integer(2))[1, ]
  polygon <- rep(seq_along(polygons), lengths(polygons))
  list(
    rings = list(zone = zone[polygon], polygon = as.double(polygon), size = as.double(size)),
    corners = flat_degrees(rings, size, crs)
  )
}

# The positions in a list of matrices with `rows` rows each, whose first columns are x and y.
flat_degrees <- function(matrices, rows, crs) {
  if (!sum(rows)) {
    return(list(latitude = double(), longitude = double()))
  }
  values <- as.double(unlist(matrices, use.names = FALSE))
  first <- cumsum(lengths(matrices)) - lengths(matrices) + 1
  xy <- cbind(values[sequence(rows, first)], values[sequence(rows, first + rows)])
  if (all(is.finite(xy))) {
    xy <- sf::sf_project(crs, sf::st_crs("OGC:CRS84"), xy, keep = TRUE, warn = FALSE)
  }
  check_coordinates(list(latitude = xy[, 2], longitude = xy[, 1]), "zones")
}

need_sf <- function(what) {
  if (!requireNamespace("sf", quietly = TRUE)) {
    fail(what, " need the sf package.")
  }
}
