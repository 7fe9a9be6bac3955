#' Kinds of place from an offline map
#'
#' Reads parks, shops and other kinds of place from an OpenStreetMap extract on your disk, for the
#' argument `zones` of [mobility_measures()] and [mobility_study()]. No position leaves the machine.
#'
#' Download an extract of the study's region yourself, for instance from Geofabrik. Only the shapes
#' of the wanted kinds, within `bbox`, are kept while the file is read. A county is a good size;
#' read it once, and save the result with [saveRDS()]. An `.osm` file may also come from JOSM or
#' Overpass, in any order, and with `out geom` or its ways' nodes; `out center` gives no outlines.
#'
#' A place that is mapped as an area keeps its outline, and one mapped as a point becomes a circle.
#' Lines are not used, and an area that the edge of the extract cuts is cut short or left out, so
#' take an extract with room to spare. A shape of several kinds counts in each, and so does time
#' where kinds overlap. Time in a zone includes passing through it, and living in it: a flat above a
#' shop, or a room on a campus. GPS is seldom better than 10 m, so expect parks and campuses to be
#' measured well, and single shops roughly. Maps are also more complete in some regions than in
#' others.
#'
#' @section Licence:
#' The data are copyright OpenStreetMap contributors, under the Open Database Licence (ODbL). Credit
#' them wherever you publish results, and read <https://www.openstreetmap.org/copyright> before you
#' share the zones themselves.
#'
#' @param file A string: the path of an `.osm.pbf` or `.osm` file.
#' @param kinds A named list of character vectors: for each kind, the OpenStreetMap tags that mark
#'   it, as `"key=value"`, or `"key"` for any value but `no`. Change it to ask your own question, as
#'   in `c(osm_kinds(), list(library = "amenity=library"))`.
#' @param bbox `NULL` for the whole file, or the box to read, which saves memory: a result of
#'   [sf::st_bbox()], or degrees as `c(xmin = , ymin = , xmax = , ymax = )` (west, south, east and
#'   north). Shapes that reach into it are kept whole.
#' @param radius A positive number: the metres around a place that is mapped as a point. Raise it
#'   for coarse positions, at the cost of counting the neighbours.
#' @return `osm_zones()` gives an `sf` data frame with a row for each shape and kind: `name` (the
#'   kind), `osm_id` (such as `"way/123"`), `radius` (`NA` for areas) and the geometry. A kind that
#'   the map lacks has no row, and so no column in the measures; a message names it.
#'
#'   `osm_kinds()` gives the default kinds: `park`, `food_drink`, `shop`, `health`, `education`,
#'   `worship`, `sport` and `transit`.
#' @family steps for one person
#' @concept OpenStreetMap
#' @concept points of interest
#' @concept land use
#' @examplesIf requireNamespace("sf", quietly = TRUE)
#' osm_kinds()$park
#'
#' # A map of one cafe.
#' file <- tempfile(fileext = ".osm")
#' writeLines(c(
#'   '<osm version="0.6"><node id="1" lat="42.3" lon="-71.2">',
#'   '<tag k="amenity" v="cafe"/></node></osm>'
#' ), file)
#' zones <- osm_zones(file, osm_kinds()["food_drink"])
#' fixes <- simulate_gps(days = 1, seed = 1)
#' mobility_measures(fixes, "America/New_York", zones = zones)$TimeIn_food_drink
#' @export
osm_zones <- function(file, kinds = osm_kinds(), bbox = NULL, radius = 25) {
  need_sf("Zones from a map")
  file <- check_osm_file(file)
  tags <- osm_tags(kinds)
  box <- osm_box(bbox)
  radius <- check_number(radius, positive = TRUE, max = 1e7)
  copy <- tempfile(fileext = ".osm")
  on.exit(unlink(copy))
  sorted <- sorted_map(file, copy)
  layers <- lapply(c("multipolygons", "points"), read_osm_layer, file, tags, box, sorted)
  column <- function(name) do.call(c, lapply(layers, `[[`, name))
  found <- sapply(c("kind", "id", "shape"), column, simplify = FALSE)
  whole <- vapply(found$shape, is_whole, NA)
  if (!all(whole)) {
    cut <- unique(found$id[!whole])
    inform(
      "Left out ", count_of(length(cut), "area"), " whose outline is broken, as at the edge of an ",
      "extract: ", some_of(cut), "."
    )
  }
  found <- lapply(found, `[`, which(whole)[order(match(found$kind[whole], names(kinds)))])
  if (!length(found$kind)) {
    fail("`file` has no place of these `kinds`", if (length(box)) " within `bbox`", ".")
  }
  absent <- setdiff(names(kinds), found$kind)
  if (length(absent)) {
    inform("The map has no place of these kinds, which get no zone: ", toString(absent), ".")
  }
  sf::st_sf(
    name = found$kind, osm_id = found$id,
    radius = ifelse(startsWith(found$id, "node"), radius, NA_real_),
    geometry = sf::st_sfc(found$shape, crs = 4326)
  )
}

#' @rdname osm_zones
#' @export
osm_kinds <- function() {
  tags <- function(key, ...) paste0(key, "=", c(...))
  list(
    park = c(
      tags("leisure", "park", "playground", "dog_park", "nature_reserve"),
      tags("landuse", "recreation_ground", "village_green")
    ),
    food_drink = tags(
      "amenity", "restaurant", "cafe", "fast_food", "food_court", "ice_cream", "pub", "bar",
      "biergarten"
    ),
    shop = c("shop", "amenity=marketplace"),
    health = c(
      "healthcare", tags("amenity", "hospital", "clinic", "doctors", "dentist", "pharmacy")
    ),
    education = c(
      tags("amenity", "kindergarten", "school", "college", "university"), "landuse=education"
    ),
    worship = "amenity=place_of_worship",
    sport = tags(
      "leisure", "sports_centre", "sports_hall", "fitness_centre", "pitch", "track", "stadium",
      "golf_course", "ice_rink"
    ),
    transit = c(
      tags("public_transport", "station", "platform"), "highway=bus_stop",
      tags("railway", "station", "halt", "tram_stop"),
      tags("amenity", "bus_station", "ferry_terminal")
    )
  )
}
