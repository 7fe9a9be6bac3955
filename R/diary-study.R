# The diary of each participant, in one table.

# Whether any of the arguments has a form that only a study takes.
asks_for_study <- function(id, tz, options) {
  homes <- if (per_participant(options[["home"]])) unique(options$home$id)
  any(
    !is.null(id), !missing(tz) && (per_participant(tz) || is.atomic(tz) && length(tz) > 1),
    length(homes) > 1, !is.null(options[["periods"]]), is.data.frame(options[["breaks"]]),
    !is.null(names(options[["sampling"]]))
  )
}

study_diary <- function(x, id, form, fixes = NULL) {
  ids <- chosen_participants(x, id)
  form$level <- form$level %||% level_of(x)
  inputs <- study_sources(x, check_study_fixes(fixes) %||% attr(x, "path"))
  stack_diaries(ids, attr(x, "settings"), function(id) {
    call_by_name("person_diary", c(measured_input(x, id, inputs), list(form = form)))
  })
}

# The `x`, `tz`, `given` and `period` of person_diary() that give one participant's draws again.
measured_input <- function(x, id, inputs) {
  participant_input(inputs[[id]], measured_settings(x, id))
}

people_diary <- function(path, tz, id, options, form) {
  options <- check_study_options(options)
  seed <- check_seed(options[["seed"]])
  shared <- c(list(tz = if (missing(tz)) check_tz(NULL) else tz), options)
  shared <- shared[!names(shared) %in% c("seed", "threads")]
  inputs <- study_inputs(path, shared)
  settings <- study_settings(read_setting_tables(shared, names(inputs)))
  ids <- sort(unique(check_ids(id %||% names(inputs), names(inputs))), method = "radix")
  own <- stats::setNames(own_settings(settings, ids), ids)
  stack_diaries(ids, c(settings, seed = seed), function(id) {
    given <- c(own[[id]], seed = participant_seed(seed, id), threads = options[["threads"]])
    call_by_name("person_diary", c(participant_input(inputs[[id]], given), list(form = form)))
  })
}

# `given` are the study's settings.
stack_diaries <- function(ids, given, diary_of) {
  unused <- c(setting_names(c("windows", "measures")), "valid", "keep_draws", "level")
  stack_people(ids, unclass(given)[setdiff(names(given), unused)], diary_of, "diary")
}
