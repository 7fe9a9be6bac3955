# Zones that would give no time for another reason than that the person stayed away.

zones_notes <- function(zones, places) {
  c(map_note(zones, places), distant_zone_note(zones, places))
}

# A zone far from all of the person's places is unremarkable, unless a slip would bring it near.
distant_zone_note <- function(zones, places) {
  if (!is.data.frame(zones) || inherits(zones, "sf") || !length(places$latitude)) {
    return(NULL)
  }
  km <- function(latitude, longitude) {
    nearest <- function(latitude, longitude) {
      at <- metres_from(
        list(latitude = latitude, longitude = longitude), places$latitude, places$longitude
      )
      min(sqrt(at$x^2 + at$y^2)) / 1000
    }
    as.double(mapply(nearest, pmin(pmax(latitude, -90), 90), longitude))
  }
  far <- take_rows(zones, which(km(zones$latitude, zones$longitude) > 100 + zones$radius / 1000))
  given <- km(far$latitude, far$longitude)
  slips <- list(
    "latitude and longitude seem to be swapped" = km(far$longitude, far$latitude),
    "coordinates seem to lack a minus sign" = pmin(
      km(far$latitude, -far$longitude), km(-far$latitude, far$longitude),
      km(-far$latitude, -far$longitude)
    )
  )
  do.call(c, Map(USE.NAMES = FALSE, names(slips), slips, f = function(slip, corrected) {
    names <- unique(as.character(far$name[corrected < pmin(given / 10, 100)]))
    if (length(names)) {
      new_note(
        "zones", "check",
        "The person was never near the zone ", some_of(dQuote(names, FALSE)), ", whose ", slip,
        ". Correct `zones`."
      )
    }
  }))
}

# Off the map, no time in a park looks just like no map of the parks.
map_note <- function(zones, places) {
  if (!inherits(zones, "sf") || !"osm_id" %in% names(zones) || !nrow(zones)) {
    return(NULL)
  }
  box <- sf::st_bbox(zones)
  box <- flat_degrees(list(rbind(box[1:2], box[3:4])), 2L, sf::st_crs(zones))
  # The map reaches a little further than the last place on it: allow about a kilometre.
  off <- function(axis) {
    places[[axis]] < min(box[[axis]]) - 0.01 | places[[axis]] > max(box[[axis]]) + 0.01
  }
  share <- sum(places$minutes[off("latitude") | off("longitude")]) / sum(places$minutes)
  if (isTRUE(share >= 0.05)) {
    new_note(
      "zones", "check",
      round(100 * share), "% of the time at places lies beyond the map in `zones`, and counts in ",
      "no zone. Use a larger extract or `bbox` in osm_zones()."
    )
  }
}
