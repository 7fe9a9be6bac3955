# The coverage of each participant, in one table.

study_coverage <- function(x, off, id) {
  status <- study_status(x)
  settings <- attr(x, "settings")
  if (!is.character(attr(x, "path"))) {
    fail("This study was made from a data frame: give that to gps_coverage().")
  }
  measured <- status$id[status$rows > 0 & status$status != "no data"]
  if (is.null(id) && !length(measured)) {
    fail("Nobody in this study has been measured: see study_status().")
  }
  used <- c("tz", "periods", "day_start", rule_names(), reading_names())
  settings <- unclass(settings)[intersect(names(settings), used)]
  stack_coverage(result_inputs(x), check_ids(id %||% measured, status$id), settings, off)
}

people_coverage <- function(path, tz, off, id, options) {
  given <- c(list(tz = tz), options)
  inputs <- study_inputs(path, given, named_people(id, given, NULL))
  settings <- read_setting_tables(given, names(inputs))
  settings$tz <- check_study_tz(settings$tz)
  settings$periods <- check_periods(settings[["periods"]])
  settings$columns <- attr(inputs, "columns") %||% settings[["columns"]]
  stack_coverage(inputs, check_ids(id %||% names(inputs), names(inputs)), settings, off)
}

# The hours of one participant's study period.
participant_coverage <- function(input, settings, off) {
  if (is.null(input)) {
    fail("There are no GPS data for this id.")
  }
  source <- input$source
  spent <- c("periods", "day_start", names(source))
  if (!is.null(settings[["periods"]])) {
    source <- period_source(source, settings, NULL)
    spent <- c(spent, spent_in_reading(settings))
  }
  arguments <- c(source, list(off = off), settings[setdiff(names(settings), spent)])
  hours <- call_by_name("person_coverage", arguments)
  if (is.null(settings[["periods"]])) {
    return(hours)
  }
  days <- list(date = hours$date - (hours$hour + 1 <= (settings[["day_start"]] %||% 0)))
  structure(take_rows(hours, which(in_period(days, settings))), cycles = attr(hours, "cycles"))
}

stack_coverage <- function(inputs, ids, settings, off) {
  ids <- sort(unique(ids), method = "radix")
  cover <- function(input, own) {
    tryCatch(
      suppressMessages(participant_coverage(input, own, off)),
      mobimpute_error = conditionMessage
    )
  }
  each <- Map(cover, inputs[ids], own_settings(settings, ids))
  failed <- vapply(each, is.character, NA)
  if (any(failed)) {
    tell_of <- if (all(failed)) fail else warn
    tell_of("No coverage for ", some_of(ids[failed]), ". ", each[failed][[1]])
  }
  stack <- function(frames) stack_frames(frames[!failed], ids[!failed])
  structure(
    new_frame(c(stack(each)), "gps_coverage"),
    cycles = stack(lapply(each, attr, "cycles"))
  )
}
