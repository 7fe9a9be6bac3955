#' Forest's or RAPIDS' table, from our draws
#'
#' Continues a series that Forest 1.0 or RAPIDS began. The table has that tool's columns, in its
#' order and units and by its definitions, worked out on each of our draws and averaged. So a count
#' need not be whole. A column that cannot be made comparable is `NA`, and a message gives the
#' reason. `vignette("exposure")` lists every column, with how closely it agrees.
#'
#' The same definition on another estimate of the path does not give the same number. Export a
#' period that the other tool has measured too, and compare the two, before you join them.
#'
#' @param x One person's data, as for [mobility_draws()], or a result of [mobility_study()], whose
#'   files, settings and seeds are then used.
#' @inheritParams mobility_measures
#' @param as A string: `"forest"` or `"rapids"`.
#' @param by A string: `"day"` or `"hour"`. RAPIDS has no hourly columns of its Barnett provider.
#' @param ... Other arguments of [mobility_draws()], but for those that choose measures, and
#'   `valid`. For a study, see [study-steps].
#' @param output `NULL`, or a string: a folder in which to write the table too, as that tool would.
#'   Forest's files are `daily/<id>.csv` and `hourly/<id>.csv`, and RAPIDS' is
#'   `<id>/phone_locations.csv`. Without a study the id is `participant`. Such files are replaced,
#'   so do not give the folder of that tool's own results.
#' @return A data frame with a row for each window: the tool's columns; `<column>_lower` and
#'   `<column>_upper` for each that is not `NA`; `valid`, as in [mobility_measures()]; and `id` for
#'   a study. Totals cover only part of a window that is not `valid`.
#' @family results
#' @concept Forest
#' @concept RAPIDS
#' @examples
#' fixes <- thin_gps(simulate_gps(days = 3, seed = 1), on = 120, off = 600)
#' mobility_export(fixes, tz = "America/New_York", as = "forest", seed = 1)
#' @export
mobility_export <- function(x, tz, as, by = "day", ..., level = 0.95, output = NULL) {
  tool <- export_tool(as)
  by <- check_choice(by, c("day", "hour"))
  own <- list(tool = tool, by = by, level = check_level(level))
  if (!is.null(output)) make_folder(check_string(output))
  table <- if (is_study(x)) {
    own$valid <- list(...)[["valid"]] %||% attr(x, "settings")[["valid"]]
    own$level <- if (missing(level)) level_of(x) else level
    given <- c(list(...), if (!"day_start" %in% ...names()) list(day_start = 0))
    given$valid <- NULL
    tell(incomparable_note(tool, by))
    across_study("person_export", x, tz, given, own, step_stages$mobility_export)
  } else {
    person_export(x, tz, ..., tool = tool, by = by, level = own$level)
  }
  table <- table[order(names(table) == "id")]
  table[window_columns(table)] <- NULL
  if (!is.null(output)) write_export(table, tool, by, output)
  table
}

# The table ends with our own columns for the window, by which a study keeps to its periods.
person_export <- function(x, tz, ..., tool, by, level, valid = NULL) {
  request <- new_request("mobility_export", x, tz, list(...))
  if (request$day_start != 0) {
    fail("The days of ", tool$name, " begin at midnight: give `day_start = 0`.")
  }
  columns <- tool$columns(by)
  comparable <- columns[!names(columns) %in% names(tool$reasons)]
  draws <- tool_draws(request, x, tool, by, comparable)
  measured <- mobility_measures(draws, level = level, valid = valid)
  draws[setdiff(names(draws), c(".imp", window_columns(draws)))] <- NULL
  draws[names(comparable)] <- attr(draws, "converted")
  converted <- as.list(summarise_draws(draws, level))
  values <- lapply(columns, function(column) rep(NA_real_, nrow(measured)))
  values[names(comparable)] <- converted[names(comparable)]
  values <- c(values, converted[t(outer(names(comparable), c("_lower", "_upper"), paste0))])
  names(values) <- paste0(tool$prefix, names(values))
  settings <- attr(measured, "settings")
  notes <- tell(incomparable_note(tool, by))
  settings$notes <- c(settings$notes, notes$notes)
  settings$note_table <- rbind(settings$note_table, notes$note_table)
  ours <- unclass(measured)[c("valid", window_columns(measured))]
  structure(
    new_frame(c(export_labels(measured, tool, by), values, ours), "mobility_export"),
    settings = settings, dropped = attr(measured, "dropped")
  )
}

# Our draws, with the tool's `columns` of each in the attribute `converted`.
tool_draws <- function(request, x, tool, by, columns) {
  used <- unique(unlist(lapply(columns, all.vars)))
  request$asked[c("by", "measures")] <- list(by, setdiff(used, peer_columns))
  request$peer <- tool$peer
  draws <- requested_draws(request, x)
  structure(draws, converted = lapply(columns, eval, as.list(draws), baseenv()))
}

export_labels <- function(measured, tool, by) {
  if (by == "day") {
    start <- 86400 * as.double(measured$date)
  } else {
    start <- as.double(measured$start)
    start <- start + utc_offset(start, attr(measured, "settings")$tz)
  }
  length <- c(day = 86400, hour = 3600)[[by]]
  tool$labels(.POSIXct(start, "UTC"), .POSIXct(start + length, "UTC"), by)
}

incomparable_note <- function(tool, by) {
  reasons <- tool$reasons[names(tool$reasons) %in% names(tool$columns(by))]
  columns <- split(names(reasons), factor(reasons, unique(reasons)))
  new_note(
    "export", "info", "Some columns cannot be compared with those of ", tool$name, ", and are NA. ",
    paste0(vapply(columns, toString, ""), ": ", names(columns), ".", collapse = " ")
  )
}

write_export <- function(table, tool, by, output) {
  ids <- table[["id"]] %||% rep("participant", nrow(table))
  people <- unique(ids)
  unfit <- grepl("[/\\\\:*?\"<>|[:cntrl:]]|^[.]", people) | duplicated(tolower(people))
  if (any(unfit)) {
    fail("These ids cannot name a file of their own: ", some_of(people[unfit]), ".")
  }
  for (id in people) {
    file <- file.path(output, tool$file(id, by))
    make_folder(dirname(file))
    own <- take_rows(unclass(table)[names(table) != "id"], which(ids == id))
    write_whole(file, function(part) write_table(own, part))
  }
}

#' @export
print.mobility_export <- function(x, n = 14, ...) {
  print_result(x, "Exported measures", n)
}

# For mobility_deidentify(): the columns in which Forest and RAPIDS write a date, moved back.
shift_exported_dates <- function(columns, days) {
  if (all(vapply(columns[c("year", "month", "day")], is.numeric, NA))) {
    date <- ISOdate(columns$year, columns$month, columns$day) - 86400 * days
    columns[c("year", "month", "day")] <- forest_tool()$labels(date, date, "day")
  }
  if (!is.null(columns[["local_segment"]])) {
    segment <- as.character(columns$local_segment)
    start <- shift_back(sub("^.*#(.*),.*$", "\\1", segment), days)
    end <- shift_back(sub("^.*,", "", segment), days)
    columns$local_segment <- paste0(sub("#.*", "#", segment), start, ",", end)
  }
  columns
}

# For the command line, whose options are `given`.
export_store <- function(study, given) {
  hourly <- identical(attr(study, "settings")[["by"]], "hour")
  mobility_export(
    study,
    as = given$export, by = if (hourly) "hour" else "day",
    id = given[["id"]], threads = given[["threads"]], output = file.path(given$output, given$export)
  )
}
