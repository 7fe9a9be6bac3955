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

study_diary <- function(x, id, form) {
  status <- study_status(x)
  ids <- sort(unique(check_ids(id %||% status$id[status$rows > 0], status$id)), method = "radix")
  form$level <- form$level %||% attr(x, "settings")[["level"]] %||% 0.95
  inputs <- study_sources(x)
  stack_diaries(ids, attr(x, "settings"), function(id) {
    call_by_name("person_diary", c(measured_input(x, id, inputs), list(form = form)))
  })
}

# Where the fixes of a study's result are.
study_sources <- function(x, path = attr(x, "path")) {
  if (!is.character(path) && !is.data.frame(path)) {
    fail("This study was made from a data frame: give that to mobility_diary(), with its `seed`.")
  }
  quietly(result_inputs(structure(x, path = path)))
}

# What gives one participant's draws again. Zones play no part in them.
measured_input <- function(x, id, inputs) {
  settings <- withCallingHandlers(mobility_settings(x, id), mobimpute_warning = function(lost) {
    if (grepl("`home`", conditionMessage(lost), fixed = TRUE)) {
      fail("The study's `home` is not kept with it: give mobility_diary() the files and `home`.")
    }
    invokeRestart("muffleWarning")
  })
  shared <- unclass(attr(x, "settings"))
  shared <- shared[names(shared) %in% setdiff(c("periods", reading_names()), names(settings))]
  participant_input(inputs[[id]], c(settings, own_settings(shared, id)[[1]]))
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

# The `x`, `tz`, `given` and `period` of person_diary().
participant_input <- function(input, settings) {
  if (is.null(input)) {
    fail("There are no GPS data for this id.")
  }
  tz <- check_tz(settings[["tz"]])
  source <- input$source
  period <- c(-Inf, Inf)
  spent <- c("tz", "by", "zones", "level", "keep_draws", "periods", names(source))
  if (!is.null(settings[["periods"]])) {
    source <- period_source(source, settings, settings[["threads"]])
    period <- period_span(settings)
    spent <- c(spent, spent_in_reading(settings))
  }
  given <- c(source[names(source) != "x"], settings[setdiff(names(settings), spent)])
  list(x = source$x, tz = tz, given = given, period = period)
}

# A participant who fails stops nobody else. One who has none of the days has no rows. `given` are
# the study's settings.
stack_diaries <- function(ids, given, diary_of) {
  each <- lapply(ids, function(id) tryCatch(quietly(diary_of(id)), mobimpute_error = identity))
  absent <- vapply(each, inherits, NA, "error")
  failed <- absent & (all(absent) | !vapply(each, inherits, NA, "mobimpute_no_data"))
  if (any(failed)) {
    tell_of <- if (all(failed)) fail else warn
    tell_of("No diary for ", some_of(ids[failed]), ". ", conditionMessage(each[failed][[1]]))
  }
  each <- stats::setNames(each, ids)[!absent]
  stack <- function(frames) stack_frames(frames, names(each))
  part <- function(name) lapply(each, attr, name, exact = TRUE)
  notes <- stack(lapply(part("settings"), kept_notes))
  structure(
    new_frame(c(stack(each)), "mobility_diary"),
    settings = diary_settings(part("settings"), given), participant_settings = part("settings"),
    notes = notes,
    dropped = stack(part("dropped")), days = do.call(c, unname(part("days"))),
    unseen = stack(part("unseen"))
  )
}

# Those of a study's settings that shaped its diary, and the defaults that everyone shared.
diary_settings <- function(used, given) {
  unused <- c("by", "measures", "zones", "valid", "keep_draws", "level", "per_day")
  given <- unclass(given)[setdiff(names(given), unused)]
  withhold_positions(shared_settings(lapply(used, unclass), given))
}
