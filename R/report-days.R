# The part of the report in which any day can be opened. inst/report/days.js draws it, from the
# data of report-days-data.R.

# With the pictures and tables, a page stays under 10 MB.
viewer_bytes <- 8e6

check_viewer <- function(viewer, x) {
  if (is.character(viewer) && inherits(x, "mobility_study")) {
    unknown <- setdiff(viewer, study_status(x)$id)
    if (length(unknown)) {
      fail("`viewer` names people who are not in the study: ", some_of(unknown), ".")
    }
    return(viewer)
  }
  check_flag(viewer)
}

person_viewer <- function(trace, tz, options, measures, maps, viewer) {
  if (!viewer || is.null(attr(trace, "fixes"))) {
    return(NULL)
  }
  options$seed <- attr(measures, "settings")$seed
  input <- list(x = trace, tz = tz, given = options[names(options) != "level"])
  viewer_section("", function(id) input, measures, maps, viewer_bytes)
}

study_viewer <- function(x, maps, viewer, room = viewer_bytes) {
  status <- study_status(x)
  ids <- intersect(status$id[status$status %in% c("done", "reused")], x$id)
  ids <- if (is.character(viewer)) intersect(viewer, ids) else ids[viewer]
  if (!length(ids)) {
    return(NULL)
  }
  inputs <- tryCatch(study_sources(x), mobimpute_error = function(error) NULL)
  if (is.null(inputs)) {
    return(html_text("Not shown: the fixes could not be read again. See mobility_diary()."))
  }
  viewer_section(ids, function(id) measured_input(x, id, inputs), x, maps, room)
}

# People are added until the page is full, so that a large study costs no more than a small one.
viewer_section <- function(ids, input_of, measures, maps, room) {
  names <- if (is.null(measures[["start"]])) estimate_names(measures)
  people <- unread <- character()
  cut <- NULL
  for (id in ids) {
    own <- take_rows(measures, which(rep_len((measures[["id"]] %||% "") == id, nrow(measures))))
    days <- tryCatch(
      quietly(viewer_days(input_of(id), own, names, maps, attr(measures, "settings")[["level"]])),
      mobimpute_error = function(error) NULL
    )
    if (is.null(days)) {
      unread <- c(unread, id)
      next
    }
    fits <- rev(cumsum(rev(nchar(days, "bytes") + 1))) <= room
    if (any(fits)) {
      people <- c(people, json_object(id = to_json(id), days = json_array(days[fits])))
    }
    if (!all(fits)) {
      cut <- cut_note(id, fits, ids[-seq_len(match(id, ids))])
      break
    }
    room <- room - sum(nchar(days, "bytes") + 1)
  }
  c(
    html_text(c(cut, if (length(unread)) paste0("No days of: ", some_of(unread), "."))),
    if (length(people) && uses_past_only(measures)) html_text(past_only_note()[[1]]$note),
    if (length(people)) viewer_html(people, names)
  )
}

uses_past_only <- function(measures) {
  used <- c(list(attr(measures, "settings")), attr(measures, "participant_settings"))
  any(vapply(used, function(settings) isTRUE(settings[["past_only"]]), NA))
}

cut_note <- function(id, fits, rest) {
  left_out <- c(
    if (any(fits) || !nzchar(id)) {
      paste0("the first ", count_of(sum(!fits), "day"), if (nzchar(id)) paste(" of", id))
    },
    if (length(rest <- c(id[!any(fits) & nzchar(id)], rest))) {
      paste0(count_of(length(rest), "participant"), " (", some_of(rest), ")")
    }
  )
  paste0(
    "Left out, to keep the page under 10 MB: ", paste(left_out, collapse = ", and "), ". ",
    if (nzchar(id)) "Name participants in `viewer` to choose whose days are shown. ",
    "mobility_diary() gives any day."
  )
}

viewer_html <- function(people, names) {
  keys <- c(timeline_colours, Outage = "purple")
  data <- json_object(
    measures = to_json(I(if (length(names)) measure_label(names) else "Time on trips (min)")),
    keys = to_json(as.list(stats::setNames(plot_colours[keys], names(keys)))),
    kinds = to_json(as.list(fix_kinds())), people = json_array(people)
  )
  c(
    report_file("days.html"),
    paste0("<script type=\"application/json\" id=\"days-data\">", data, "</script>"),
    paste0("<script>", viewer_script(), "</script>")
  )
}

report_file <- function(name) {
  readLines(system.file("report", name, package = "mobimpute", mustWork = TRUE))
}

viewer_script <- function() {
  paste(report_file("days.js"), collapse = "\n")
}

# The page's policy lets this script run, and no other.
viewer_policy <- function() {
  digest <- cli::hash_sha256(viewer_script())
  bytes <- as.raw(strtoi(substring(digest, seq(1, 63, 2), seq(2, 64, 2)), 16L))
  paste0("script-src 'sha256-", base64enc::base64encode(bytes), "'")
}

# No "<" is left, so users' text cannot end the element that holds it.
to_json <- function(x) {
  if (is.character(x)) {
    x[] <- valid_text(x)
  }
  json <- jsonlite::toJSON(x, auto_unbox = TRUE, na = "null", null = "null", digits = NA)
  gsub("<", "\\u003c", json, fixed = TRUE)
}

json_array <- function(items) {
  paste0("[", paste(items, collapse = ","), "]")
}

json_object <- function(...) {
  items <- c(...)
  paste0("{", paste0("\"", names(items), "\":", items, collapse = ","), "}")
}
