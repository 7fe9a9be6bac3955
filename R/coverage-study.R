# The coverage of each participant, in one table.

study_coverage <- function(x, off, id) {
  status <- study_status(x)
  settings <- attr(x, "settings")
  path <- attr(x, "path")
  if (!is.character(path)) {
    fail("This study was made from a data frame: give that to gps_coverage().")
  }
  ids <- check_ids(id %||% status$id[status$rows > 0], status$id)
  options <- settings[intersect(names(settings), c(rule_names(), reading_names()))]
  people_coverage(path, settings$tz, off, ids, options)
}

people_coverage <- function(path, tz, off, id, options) {
  settings <- c(list(tz = check_study_tz(tz)), options)
  inputs <- study_inputs(path, settings)
  ids <- sort(unique(check_ids(id %||% names(inputs), names(inputs))), method = "radix")
  cover <- function(input, own) {
    arguments <- c(input$source, list(off = off), own[setdiff(names(own), names(input$source))])
    tryCatch(
      suppressMessages(call_by_name("person_coverage", arguments)),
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
