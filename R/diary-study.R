# The diary of each participant, in one table.

study_diary <- function(x, id, form) {
  status <- study_status(x)
  ids <- sort(unique(check_ids(id %||% status$id[status$rows > 0], status$id)), method = "radix")
  form$level <- form$level %||% attr(x, "settings")[["level"]] %||% 0.95
  inputs <- study_sources(x)
  stack_diaries(ids, function(id) {
    participant_diary(inputs[[id]], form, measured_settings(x, id))
  })
}

# Where the fixes of a study's result are.
study_sources <- function(x) {
  if (!is.character(attr(x, "path"))) {
    fail("This study was made from a data frame: give that to mobility_diary(), with its `seed`.")
  }
  quietly(study_inputs(attr(x, "path"), attr(x, "settings")))
}

# The arguments that give one participant's draws again. Zones play no part in them.
measured_settings <- function(x, id) {
  settings <- withCallingHandlers(mobility_settings(x, id), mobimpute_warning = function(lost) {
    if (grepl("`home`", conditionMessage(lost), fixed = TRUE)) {
      fail("The study's `home` is not kept with it: give mobility_diary() the files and `home`.")
    }
    invokeRestart("muffleWarning")
  })
  settings[setdiff(names(settings), c("by", "zones", "level"))]
}

people_diary <- function(path, tz, id, options, form) {
  study <- names(options) %in% c("seed", "threads")
  settings <- study_settings(tz, options[!seq_along(options) %in% which(study)], FALSE)
  seed <- check_seed(options[["seed"]])
  inputs <- study_inputs(path, settings)
  ids <- sort(unique(check_ids(id %||% names(inputs), names(inputs))), method = "radix")
  own <- stats::setNames(own_settings(settings, ids), ids)
  diary <- stack_diaries(ids, function(id) {
    given <- c(own[[id]], seed = participant_seed(seed, id), threads = options[["threads"]])
    participant_diary(inputs[[id]], form, given[names(given) != "keep_draws"])
  })
  attr(diary, "settings")$seed <- seed
  diary
}

participant_diary <- function(input, form, settings) {
  if (is.null(input)) {
    fail("There are no GPS data for this id.")
  }
  given <- c(input$source, settings[setdiff(names(settings), names(input$source))])
  person_diary(given[["x"]], given[["tz"]], form, given[!names(given) %in% c("x", "tz")])
}

# A participant who fails stops nobody else. One who has none of the days has no rows.
stack_diaries <- function(ids, diary_of) {
  each <- lapply(ids, function(id) tryCatch(quietly(diary_of(id)), mobimpute_error = identity))
  absent <- vapply(each, inherits, NA, "error")
  failed <- absent & (all(absent) | !vapply(each, inherits, NA, "mobimpute_no_such_day"))
  if (any(failed)) {
    tell_of <- if (all(failed)) fail else warn
    tell_of("No diary for ", some_of(ids[failed]), ". ", conditionMessage(each[failed][[1]]))
  }
  each <- stats::setNames(each, ids)[!absent]
  stack <- function(frames) stack_frames(frames, names(each))
  part <- function(name) lapply(each, attr, name, exact = TRUE)
  structure(
    new_frame(c(stack(each)), "mobility_diary"),
    settings = agreed(part("settings")), participant_settings = part("settings"),
    dropped = stack(part("dropped")), days = do.call(c, unname(part("days"))),
    unseen = stack(part("unseen"))
  )
}
