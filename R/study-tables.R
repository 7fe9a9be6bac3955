# Tables of settings, as data frames or files. Their columns are recognised, and their cells read,
# by the code that reads GPS files.

# Each setting's columns besides `id`: those that it `needs`, that it `may` have, and that are
# `idle` (as in the table of homes from significant_places()).
table_layouts <- list(
  tz = list(needs = "tz", may = "from"),
  sampling = list(needs = "sampling"),
  home = list(
    needs = c("latitude", "longitude"), may = "from",
    idle = c("place", "to", "nights", "nights_seen", "night_share", "status")
  ),
  zones = list(needs = c("name", "latitude", "longitude", "radius")),
  periods = list(may = c("first", "last")),
  breaks = list(needs = "date")
)

# Other names of a column, in lower case and without punctuation.
column_synonyms <- list(
  tz = c("timezone", "zone"), from = c("since", "start", "startdate", "fromdate", "date"),
  name = c("zone", "zonename", "label"), radius = c("radiusm", "radiusmetres", "radiusmeters"),
  first = c("firstday", "firstdate", "start", "startdate", "from"),
  last = c("lastday", "lastdate", "end", "enddate", "to"), date = c("break", "breaks", "day")
)

# `given` with each table under our names and types. `people` are the ids that have data.
read_setting_tables <- function(given, people) {
  for (name in intersect(c(names(table_layouts), "by"), names(given))) {
    value <- given[[name]]
    if (names_a_file(value, name)) {
      value <- read_setting_file(value)
    }
    if (is.data.frame(value)) {
      given[[name]] <- read_setting_table(value, name, people)
    }
  }
  given
}

names_a_file <- function(value, name) {
  if (!is_string(value) || !is.null(names(value)) || name == "by") {
    return(FALSE)
  }
  word <- is_zone(value) || value %in% c("one", "auto", sampling_kinds)
  found <- utils::file_test("-f", value)
  meant <- name %in% c("zones", "periods") || grepl("[.](csv|tsv|txt|xlsx?)$", tolower(value))
  if (meant && !found) {
    fail("There is no file ", shown(value), " for `", name, "`.")
  }
  found && !word
}

read_setting_table <- function(table, name, people) {
  table <- with_id_column(table, name, people)
  layout <- table_layouts[[name]]
  if (is.null(layout) || inherits(table, "sf")) {
    return(table)
  }
  wanted <- c(layout$needs, layout$may)
  for (column in wanted) {
    free <- !names(table) %in% c("id", wanted)
    found <- which(free & is_named_as(names(table), column))
    if (!column %in% names(table) && length(found) == 1) names(table)[found] <- column
  }
  check_columns(table, layout$needs, name)
  report_unused_columns(table, setdiff(names(table), c("id", unlist(layout))), name, people)
  table <- take_rows(unclass(table)[intersect(names(table), c("id", wanted))], seq_len(nrow(table)))
  table[] <- lapply(table, blank_as_missing)
  table[] <- Map(read_cells, table, names(table), name)
  given_rows(table, name)
}

# A bare `ID` may as well number zones or windows, and does if it names nobody.
with_id_column <- function(table, name, people) {
  found <- if (!"id" %in% names(table)) which(has_role(names(table), "id"))
  if (length(found) > 1) {
    matching <- found[vapply(unclass(table)[found], names_people, NA, people)]
    found <- if (length(matching) == 1) matching else fail(
      "`", name, "` has several columns that may name participants: ",
      toString(paste0("`", names(table)[found], "`")), ". Name the right one `id`."
    )
  }
  if (!length(found)) {
    return(table)
  }
  column <- names(table)[found]
  vague <- bare_name(column) %in% c("id", "uid", "identifier", "recordid", "studyid")
  if (vague && name %in% c("zones", "by") && !names_people(table[[found]], people)) {
    inform("`", name, "$", column, "` names no participant, so the table applies to everyone.")
    return(table)
  }
  names(table)[found] <- "id"
  table
}

names_people <- function(values, people) {
  is.atomic(values) && any(plain_id(values) %in% plain_id(people))
}

# Spreadsheets drop leading zeros.
plain_id <- function(ids) {
  sub("^0+", "", tolower(trimws(valid_text(as.character(ids)))))
}

# Which of `names` the reader of GPS files could take for this role.
has_role <- function(names, role) {
  frame <- list(names = valid_text(names), rows = 0)
  read <- function(columns) {
    native(rs_read_useful(frame, read_options(columns, clean_rules(TRUE))))$read
  }
  read(NULL) & !read(stats::setNames("no such column", role))
}

bare_name <- function(names) {
  gsub("[^a-z0-9]", "", tolower(valid_text(names)))
}

is_named_as <- function(names, column) {
  if (column %in% c("latitude", "longitude")) {
    return(has_role(names, column))
  }
  bare_name(names) %in% c(column, column_synonyms[[column]])
}

report_unused_columns <- function(table, unused, name, people) {
  if (!per_participant(table)) {
    ids <- Filter(function(column) any(as.character(table[[column]]) %in% people), unused)
    if (length(ids)) {
      fail("`", name, "$", ids[1], "` seems to name participants. Call it `id`, or remove it.")
    }
  }
  if (length(unused)) {
    absent <- setdiff(table_layouts[[name]]$may, names(table))
    inform(
      "Not used in `", name, "`: the column ", some_of(paste0("`", unused, "`")), ".",
      did_you_mean(unused, absent, "`")
    )
  }
}

# An empty cell means "not given". A row that gives nothing is left out, unless it enrols someone.
given_rows <- function(table, name) {
  needs <- unclass(table)[table_layouts[[name]]$needs]
  place <- intersect(c("latitude", "longitude", "date"), names(needs))
  all_empty <- function(columns) Reduce(`&`, lapply(columns, is.na), TRUE)
  idle <- all_empty(if (length(place)) needs[place] else table)
  partial <- which(!idle & Reduce(`|`, lapply(needs, is.na), FALSE) & length(place) > 0)
  if (length(partial)) {
    fail("`", name, "` needs all of ", toString(names(needs)), " in row ", some_of(partial), ".")
  }
  if (per_participant(table)) {
    as_ids(replace(as.character(table$id), idle, "none"), name)
  }
  take_rows(table, which(!idle))
}
