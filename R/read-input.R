# The arguments of read_gps(), checked and in the form that the native readers take.

read_options <- function(columns, rules, strict = FALSE, id = NULL, one_person = FALSE,
                         date_order = NULL, id_pattern = NULL, only_one = FALSE) {
  if (check_flag(one_person) && !is.null(id)) {
    fail("Give `id` or `one_person = TRUE`, not both.")
  }
  columns <- check_column_names(columns)
  if (!is.null(id_pattern) && (one_person || nzchar(columns[["id"]] %||% ""))) {
    fail("Give only one of `id_pattern`, `one_person = TRUE` and a column of ids in `columns`.")
  }
  list(
    columns = columns, rules = rules, strict = check_flag(strict),
    id = if (!is.null(id)) valid_text(check_string(id)), one_person = one_person,
    date_order = if (!is.null(date_order)) check_choice(date_order, c("dmy", "mdy", "ymd")),
    id_pattern = if (!is.null(id_pattern)) valid_text(check_string(id_pattern)), only_one = only_one
  )
}

# A list by role, with "" for a column to ignore.
check_column_names <- function(columns) {
  roles <- c("time", "date", "latitude", "longitude", "accuracy", "id", "stay_until")
  columns <- as.list(columns)
  ignored <- vapply(columns, function(name) is.atomic(name) && isTRUE(is.na(name)), TRUE)
  named <- vapply(columns, function(name) is_string(name) && nzchar(name), TRUE)
  if (!has_names(columns, roles) || !all(named | ignored)) {
    fail(
      "`columns` must give the input's names for some of ", toString(roles),
      ", as in `c(time = \"when\", latitude = \"y\", longitude = \"x\")`."
    )
  }
  if (any(ignored & names(columns) %in% c("time", "latitude", "longitude"))) {
    fail("`columns` cannot ignore the time or a coordinate.")
  }
  if (anyDuplicated(columns[named])) {
    fail("`columns` names one column twice.")
  }
  columns[ignored] <- ""
  lapply(columns, valid_text)
}

has_names <- function(x, allowed) {
  length(names(x)) == length(x) && all(names(x) %in% allowed) && !anyDuplicated(names(x))
}

clean_rules <- function(clean) {
  rules <- list(
    invalid = TRUE, repeats = TRUE, max_speed = 400, max_spike = 300, stray_gap = 365 * 86400,
    devices = TRUE
  )
  if (isFALSE(clean)) {
    clean <- list(
      invalid = FALSE, repeats = FALSE, max_speed = Inf, stray_gap = Inf, devices = FALSE
    )
  } else if (isTRUE(clean)) {
    return(rules)
  }
  if (!is.list(clean) || !has_names(clean, names(rules))) {
    fail("`clean` must be TRUE, FALSE, or a list with some of ", toString(names(rules)), ".")
  }
  check <- function(value, name) {
    label <- paste0("clean$", name)
    if (is.logical(rules[[name]])) {
      return(check_flag(value, label))
    }
    if (name == "max_spike") {
      return(check_number(value, min = 0, name = label))
    }
    check_number(value, positive = TRUE, infinite = TRUE, name = label)
  }
  replace(rules, names(clean), Map(check, clean, names(clean)))
}

native_paths <- function(path) {
  if (!is.character(path) || !length(path) || anyNA(path)) {
    fail("GPS data must be given as paths or as a data frame, not ", shown(path), ".")
  }
  path <- path.expand(unique(path))
  # On Windows file.exists() may deny a folder whose path ends in a slash.
  absent <- path[!file.exists(path) & !dir.exists(path)]
  if (length(absent)) {
    fail("There is no file or folder ", some_of(dQuote(absent, FALSE), 3), ".")
  }
  path_bytes(path)
}

# As the system takes them: a file's name need not be valid in any encoding.
path_bytes <- function(path) {
  if (.Platform$OS.type == "windows") {
    return(lapply(enc2utf8(path), charToRaw))
  }
  marked <- Encoding(path) != "unknown"
  path[marked] <- enc2native(path[marked])
  lapply(path, charToRaw)
}

native_frame <- function(x, options) {
  columns <- if (inherits(x, "sf")) sf_columns(x) else as.list(x)
  frame <- list(names = valid_text(names(columns) %||% character()), rows = as.double(nrow(x)))
  roles <- native(rs_read_useful(frame, options))
  useful <- roles$read
  useful[roles$watched] <- useful[roles$watched] | vapply(columns[roles$watched], may_be_ids, NA)
  frame$columns <- rep(list(list(kind = "unused")), length(columns))
  frame$columns[useful] <- Map(native_column, columns[useful], frame$names[useful])
  frame
}

# Whether a column that is not read is worth watching, lest it name people.
may_be_ids <- function(values) {
  plain <- is.atomic(values) && is.null(dim(values)) && !inherits(values, c("POSIXt", "difftime"))
  if (!plain || !is.double(values) || inherits(values, "integer64")) {
    return(plain)
  }
  first <- unclass(utils::head(values, 100))
  all(first == round(first), na.rm = TRUE)
}

native_column <- function(values, name) {
  if (inherits(values, "POSIXt")) {
    return(list(kind = "instants", values = as.double(as.POSIXct(values))))
  }
  if (!is.atomic(values) || NCOL(values) != 1) {
    fail("The column `", name, "` must be a plain vector, not ", shown(values), ".")
  }
  if (inherits(values, "integer64")) {
    return(list(kind = "integer64", values = as.double(unclass(values))))
  }
  if (inherits(values, c("difftime", "ITime"))) {
    values <- time_of_day(values)
  }
  if (is.numeric(values)) {
    return(list(kind = "numbers", values = as.double(values)))
  }
  levels <- unique(values)
  list(kind = "text", values = match(values, levels) - 1, levels = valid_text(as.character(levels)))
}

# readr and data.table have classes of their own for a clock time without a date.
time_of_day <- function(values) {
  seconds <- as.double(if (inherits(values, "ITime")) values else as.double(values, units = "secs"))
  text <- sprintf("%02.0f:%02.0f:%09.6f", seconds %/% 3600, seconds %/% 60 %% 60, seconds %% 60)
  replace(text, is.na(seconds), "")
}

# In UTF-8, with "" for NA.
valid_text <- function(text) {
  text[is.na(text)] <- ""
  bare <- Encoding(text) %in% c("unknown", "bytes") & validUTF8(text)
  if (any(bare)) {
    Encoding(text)[bare] <- "UTF-8"
  }
  iconv(enc2utf8(text), "UTF-8", "UTF-8", sub = "byte")
}

# The geometry takes the place of any columns of coordinates.
sf_columns <- function(x) {
  if (!requireNamespace("sf", quietly = TRUE)) {
    fail("Reading an sf object needs the package sf.")
  }
  points <- sf::st_geometry(x)
  if (!all(sf::st_geometry_type(points) == "POINT")) {
    fail("An sf object must hold points only: see sf::st_cast().")
  }
  if (is.na(sf::st_crs(points))) {
    fail("The sf object has no coordinate reference system: set it with sf::st_set_crs().")
  }
  # st_transform() would ignore the order of the axes once terra has configured GDAL.
  xy <- unname(sf::st_coordinates(points))[, 1:2, drop = FALSE]
  xy <- sf::sf_project(sf::st_crs(points), sf::st_crs("OGC:CRS84"), xy, keep = TRUE, warn = FALSE)
  columns <- as.list(sf::st_drop_geometry(x))
  others <- columns[!names(columns) %in% c("latitude", "longitude")]
  c(list(latitude = xy[, 2], longitude = xy[, 1]), others)
}
