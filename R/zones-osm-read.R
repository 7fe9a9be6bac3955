# Reading an OpenStreetMap extract with GDAL, which drops what is not wanted as it goes.

# GDAL would also open an address on the network, so only a file on disk passes.
check_osm_file <- function(file) {
  if (!utils::file_test("-f", check_string(file))) {
    fail("`file` must be an OpenStreetMap extract on disk, but there is no file ", shown(file), ".")
  }
  if (!grepl("[.](pbf|osm)$", file, ignore.case = TRUE)) {
    fail("`file` must end in .osm.pbf or .osm, not ", shown(basename(file)), ".")
  }
  normalizePath(file)
}

# The path of the map in the order that GDAL needs: `file` itself, or `copy`, which is then written.
sorted_map <- function(file, copy) {
  if (!grepl("[.]osm$", file, ignore.case = TRUE)) {
    return(file)
  }
  map <- await(rs_sort_map(path_bytes(c(file, copy))), "Reading the map")
  if (length(map$cause)) {
    fail("Cannot read ", shown(basename(file)), " as a map: ", map$cause, ".")
  }
  if (map$sorted) copy else file
}

# A row for each tag: its `kind`, `key`, and `value` (NA for any).
osm_tags <- function(kinds) {
  is_tags <- function(tags) is.character(tags) && length(tags) && !anyNA(tags)
  named <- length(setdiff(names(kinds), c("", NA))) == max(length(kinds), 1)
  if (!is.list(kinds) || !named || !all(vapply(kinds, is_tags, NA))) {
    fail("`kinds` must be a list of tags, each named once, such as list(park = \"leisure=park\").")
  }
  tags <- enc2utf8(unlist(kinds, use.names = FALSE))
  wrong <- tags[!grepl("^[A-Za-z][A-Za-z0-9_:-]*(=[^[:cntrl:]]+)?$", tags)]
  if (length(wrong)) {
    fail("A tag in `kinds` must be \"key=value\" or \"key\", not ", shown(wrong[1]), ".")
  }
  value <- sub("^[^=]*=?", "", tags)
  data.frame(
    kind = rep(names(kinds), lengths(kinds)), key = sub("=.*", "", tags),
    value = replace(value, value %in% c("", "*"), NA)
  )
}

# The box as well-known text in degrees, or nothing.
osm_box <- function(bbox) {
  if (is.null(bbox)) {
    return(character())
  }
  sides <- c("xmin", "ymin", "xmax", "ymax")
  box <- if (is.numeric(bbox) && length(bbox) == 4) {
    as.double(if (is.null(names(bbox))) bbox else bbox[sides])
  }
  crs <- if (inherits(bbox, "bbox")) sf::st_crs(bbox) else NA
  if (!is.na(crs) && !anyNA(box)) {
    corners <- flat_degrees(list(cbind(box[c(1, 1, 3, 3)], box[c(2, 4, 2, 4)])), 4L, crs)
    box <- c(rbind(range(corners$longitude), range(corners$latitude)))
  }
  if (is.null(box) || !isTRUE(all(abs(box) <= c(180, 90), box[1:2] < box[3:4]))) {
    fail("`bbox` must be degrees of west, south, east and north: c(xmin, ymin, xmax, ymax).")
  }
  corners <- sprintf("%.7f %.7f", box[c(1, 3, 3, 1, 1)], box[c(2, 2, 4, 4, 2)])
  paste0("POLYGON((", toString(corners), "))")
}

# The `kind`, `id` and `shape` of each match.
read_osm_layer <- function(layer, file, tags, box, copy) {
  shapes <- query_osm(layer, file, tags, box, copy)
  matches <- Map(function(key, value) {
    which(if (is.na(value)) shapes[[key]] != "no" else shapes[[key]] == value)
  }, tags$key, tags$value)
  found <- unique(data.frame(
    kind = rep(tags$kind, lengths(matches)), row = as.integer(unlist(matches, use.names = FALSE))
  ))
  id <- if (layer == "points") {
    paste0("node/", shapes$osm_id)
  } else {
    way <- shapes$osm_way_id
    ifelse(is.na(way), paste0("relation/", shapes$osm_id), paste0("way/", way))
  }
  list(kind = found$kind, id = id[found$row], shape = unclass(sf::st_geometry(shapes))[found$row])
}

# `copy` is the file to open in place of `file`. Only GDAL's slower index takes its negative ids.
query_osm <- function(layer, file, tags, box, copy) {
  config <- tempfile(fileext = ".ini")
  on.exit(unlink(config))
  writeLines(osm_config(unique(tags$key)), config)
  # GDAL would put the index of a large file in the working folder.
  if (!nzchar(Sys.getenv("CPL_TMPDIR"))) {
    Sys.setenv(CPL_TMPDIR = tempdir())
    on.exit(Sys.unsetenv("CPL_TMPDIR"), add = TRUE)
  }
  # Every extract has outlines that its edge cuts. Those are no fault of the file.
  allow_cut <- function(warning) {
    if (grepl("GDAL Message|(IllegalArgument|Topology)Exception", conditionMessage(warning))) {
      tryInvokeRestart("muffleWarning")
    }
  }
  shapes <- or_problem(withCallingHandlers(warning = allow_cut, sf::st_read(
    copy,
    query = paste("SELECT * FROM", layer, "WHERE", osm_condition(tags)), wkt_filter = box,
    options = c(paste0("CONFIG_FILE=", config), if (copy != file) "USE_CUSTOM_INDEXING=NO"),
    drivers = "OSM", quiet = TRUE, optional = TRUE
  )))
  # GDAL only warns of a file that breaks off, and gives the part before.
  if (inherits(shapes, "condition")) {
    fail("Cannot read ", shown(basename(file)), " as a map. ", sentence(conditionMessage(shapes)))
  }
  shapes
}

# Whether each ring of a shape comes back to its start, around some area.
is_whole <- function(shape) {
  closed <- function(ring) nrow(ring) > 3 && all(ring[1, ] == ring[nrow(ring), ])
  rings <- if (is.list(shape)) unlist(shape, recursive = FALSE)
  !is.list(shape) || length(rings) > 0 && all(vapply(rings, closed, NA))
}

# Makes a field of each key, and of no other. A closed way with any of them is an area, except where
# the key is also that of streets and tracks, whose loops are not.
osm_config <- function(keys) {
  fields <- c("osm_id=yes", paste0("attributes=", paste(keys, collapse = ",")), "other_tags=no")
  layers <- c("points", "lines", "multipolygons", "multilinestrings", "other_relations")
  areas <- c(setdiff(keys, c("highway", "railway", "barrier")), "railway=station", "building")
  # GDAL 3.6 passes over any key that is longer than the last.
  areas <- areas[order(nchar(areas))]
  c(
    paste0("closed_ways_are_polygons=", paste(areas, collapse = ",")),
    "attribute_name_laundering=no",
    unlist(lapply(paste0("[", layers, "]"), c, fields))
  )
}

osm_condition <- function(tags) {
  value <- gsub("'", "''", tags$value, fixed = TRUE)
  test <- ifelse(is.na(value), "IS NOT NULL", paste0("= '", value, "'"))
  paste(unique(paste0("\"", tags$key, "\" ", test)), collapse = " OR ")
}
