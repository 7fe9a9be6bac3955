# A field may be large, and a function may hold the fixes that it was made beside. So fields stay in
# this R session, under their fingerprints, and settings hold only those.

session_fields <- new.env(parent = emptyenv())

# The fingerprints by name, with the attribute `files`: the path of each that came from a file.
check_exposures <- function(exposures) {
  if (inherits(exposures, "exposure_fingerprints")) {
    return(recall_exposures(exposures))
  }
  if (!is.list(exposures) && !is.character(exposures) && !is.null(exposures)) {
    fail("`exposures` must be a named list, as in `list(no2 = ...)`, not ", shown(exposures), ".")
  }
  if (!length(exposures)) {
    return(NULL)
  }
  names <- names(exposures) %||% ""
  if (any(names %in% c("", NA), duplicated(names), grepl("_(lower|upper)$", names))) {
    fail("Each of `exposures` needs a name of its own, which does not end in _lower or _upper.")
  }
  file <- function(given) if (is_string(given)) normalizePath(given, "/") else NA_character_
  keys <- unlist(Map(keep_field, exposures, names))
  structure(keys, files = unname(vapply(exposures, file, "")), class = "exposure_fingerprints")
}

keep_field <- function(given, name) {
  if (is.function(given)) {
    arguments <- names(formals(args(given)))
    if (length(arguments) < 3 && !"..." %in% arguments) {
      fail("The exposure ", shown(name), " must be a function of latitude, longitude and time.")
    }
    field <- packed(given)
  } else if (is_string(given) || inherits(given, "SpatRaster")) {
    field <- raster_field(given, name)
  } else {
    fail(
      "The exposure ", shown(name), " must be a function, a SpatRaster of terra or the path of a ",
      "raster, not ", shown(given), "."
    )
  }
  key <- cli::hash_obj_md5(described(field))
  session_fields[[key]] <- field
  key
}

# Files are read again, since they may have changed.
recall_exposures <- function(exposures) {
  files <- attr(exposures, "files")
  for (i in which(!is.na(files) & (file.exists(files) | !exposures %in% names(session_fields)))) {
    exposures[[i]] <- keep_field(files[i], names(exposures)[i])
  }
  lost <- names(exposures)[!exposures %in% names(session_fields)]
  if (length(lost)) {
    fail(
      "The exposure ", shown(lost[1]), " is not kept with a result or a saved study. Give ",
      "`exposures` again, or `exposures = NULL` to do without."
    )
  }
  exposures
}

# The fields by name, as they are sent to a worker.
fields_of <- function(exposures) {
  lapply(unclass(exposures), function(key) session_fields[[key]])
}

# A worker has the study's own fields, and is not to read their files again.
received_exposures <- function(exposures, fields) {
  if (length(exposures)) {
    list2env(stats::setNames(fields, exposures), session_fields)
    structure(exposures, files = rep(NA_character_, length(exposures)))
  }
}

is_users_function <- function(value) {
  typeof(value) == "closure" && !isNamespace(environment(value))
}

# A copy that can be saved or sent: each function of the user's has only the objects that it names,
# as they are now. `within` are the functions that are being copied, which may call each other.
packed <- function(value, within = list()) {
  if (inherits(value, c("SpatRaster", "SpatVector"))) {
    return(terra::wrap(value))
  }
  if (is.list(value) && !is.object(value)) {
    value[] <- lapply(value, packed, within)
  }
  if (!is_users_function(value)) {
    return(value)
  }
  begun <- Find(function(pair) identical(pair$original, value), within)
  if (!is.null(begun)) {
    return(begun$copy)
  }
  copy <- utils::removeSource(value)
  environment(copy) <- new.env(parent = topenv(environment(value), NULL))
  within <- c(within, list(list(original = value, copy = copy)))
  named <- mget(
    codetools::findGlobals(value), environment(value),
    inherits = TRUE, ifnotfound = list(NULL)
  )
  is_base <- function(name) exists(name, baseenv()) && identical(named[[name]], baseenv()[[name]])
  own <- Filter(function(name) exists(name, environment(value)) && !is_base(name), names(named))
  list2env(lapply(named[own], packed, within), environment(copy))
  copy
}

# Applies `leaf` to all that a packed value holds, and `join` to each function and its objects.
walk_packed <- function(value, leaf, join, within = list()) {
  if (is.list(value) && !is.object(value)) {
    value[] <- lapply(value, walk_packed, leaf, join, within)
    value
  } else if (!is_users_function(value)) {
    leaf(value)
  } else if (any(vapply(within, identical, NA, environment(value)))) {
    join(value, NULL)
  } else {
    objects <- as.list(environment(value), all.names = TRUE)
    objects <- objects[order(as.character(names(objects)), method = "radix")]
    join(value, lapply(objects, walk_packed, leaf, join, c(within, environment(value))))
  }
}

# The same for equal fields: a function's own bytes change as R compiles it.
described <- function(field) {
  code <- function(f) deparse(f, control = c("keepNA", "keepInteger", "niceNames", "digits17"))
  leaf <- function(value) {
    # Serialising a raster's values takes ten times as long as hashing their bytes.
    if (is.double(value) && length(value) < 2e8) {
      return(list(attributes(value), cli::hash_raw_md5(writeBin(as.vector(value), raw()))))
    }
    if (is.function(value)) code(value) else value
  }
  walk_packed(field, leaf, join = function(f, objects) list(code(f), objects))
}

unpacked <- function(field) {
  walk_packed(
    field,
    leaf = function(value) if (isS4(value) && is_packed(value)) terra::unwrap(value) else value,
    join = function(f, objects) {
      if (length(objects)) environment(f) <- list2env(objects, parent = parent.env(environment(f)))
      f
    }
  )
}

is_packed <- function(value) {
  class(value)[1] %in% c("PackedSpatRaster", "PackedSpatVector")
}
