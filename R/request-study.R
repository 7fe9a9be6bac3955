# A step for one person, given a study: each participant is run with their own files, settings and
# seed, and the results are stacked under `id`. A step joins by returning across_study() where
# is_study() holds, as significant_places() does.

#' Steps for one person, on a study
#'
#' [mobility_trace()], [significant_places()], [impute_gaps()], [mobility_draws()],
#' [mobility_measures()], [mobility_positions()] and [mobility_export()] take a result of
#' [mobility_study()] or [read_study()] as `x`. They read its files
#' again, and run each participant with their own time zone, period, settings and seed. So
#' with the same data and version of the package, the draws are those behind the study's measures.
#'
#' The result has everyone's rows under a first column `id`. A participant who fails stops nobody,
#' and a warning names them. [mobility_notes()] has the notes, which are not said again.
#'
#' | in `...` | does |
#' |---|---|
#' | `id` | takes only these participants |
#' | `fixes` | the study's data: its paths if they have moved, or the data frame that it was given |
#' | any other setting | replaces the study's, such as `draws = 5` for the first five draws |
#'
#' Stacked traces do not carry their fixes, so give each step the study, and not the result of the
#' step before. `past_only` applies only to the steps that have it.
#'
#' @family studies
#' @examples
#' folder <- tempfile()
#' simulate_study(folder, participants = 2, days = 2, seed = 1)
#' study <- mobility_study(folder, "America/New_York", draws = 5, seed = 1)
#' significant_places(study)
#' impute_gaps(study, id = "002", draws = 2)
#' @name study-steps
NULL

is_study <- function(x) {
  !missing(x) && inherits(x, "mobility_study")
}

# `step` names the function, and `stages` are those whose settings it takes. `given` replace the
# study's settings, and `own` are the step's other arguments, which everyone gets.
across_study <- function(step, x, tz, given, own = list(), stages = step_stages[[step]]) {
  if (!missing(tz) && !is.null(tz)) {
    fail("A study has its own `tz`, so none can be given.")
  }
  taken <- c(setting_names(stages), "threads")
  check_setting_names(given, c(taken, "fixes"))
  changes <- given[setdiff(names(given), c("id", "fixes"))]
  reading <- names(of_stages(changes, "reading"))
  if (length(reading)) {
    fail("`", reading[1], "` cannot be given: a study reads as it did.")
  }
  ids <- chosen_participants(x, given[["id"]])
  inputs <- study_sources(x, check_study_fixes(given[["fixes"]]) %||% attr(x, "path"))
  shared <- unclass(attr(x, "settings"))
  shared[names(changes)] <- changes
  stack_people(ids, shared[names(shared) %in% c("tz", "periods", taken)], function(id) {
    settings <- measured_settings(x, id, changes, taken)
    input <- participant_input(inputs[[id]], settings)
    arguments <- c(input[c("x", "tz")], input$given[names(input$given) %in% taken], own)
    within_period(call_by_name(step, arguments), settings)
  })
}

chosen_participants <- function(x, id) {
  status <- study_status(x)
  sort(unique(check_ids(id %||% status$id[status$rows > 0], status$id)), method = "radix")
}

# Where the fixes of a study's result are.
study_sources <- function(x, path = attr(x, "path")) {
  if (!is.character(path) && !is.data.frame(path)) {
    fail("This study does not hold its data, as when it was made from a data frame. Give `fixes`.")
  }
  quietly(result_inputs(structure(x, path = path)))
}

# The settings that give one participant's draws again, but for the `changes`. Of those that the
# study no longer holds, only the `needed` ones matter.
measured_settings <- function(x, id, changes = list(), needed = "home") {
  needed <- setdiff(needed, names(changes))
  settings <- withCallingHandlers(mobility_settings(x, id), mobimpute_warning = function(lost) {
    for (name in Filter(function(name) grepl(paste0("`", name, "`"), lost$message), needed)) {
      fail("The study's `", name, "` is not kept with it. Open it with read_study(), or give it.")
    }
    invokeRestart("muffleWarning")
  })
  shared <- unclass(attr(x, "settings"))
  shared <- shared[names(shared) %in% setdiff(c("periods", reading_names()), names(settings))]
  settings <- c(settings, own_settings(shared, id)[[1]])
  if (!is.null(changes[["seed"]])) {
    changes$seed <- participant_seed(check_seed(changes$seed), id)
  }
  settings[names(changes)] <- NULL
  c(settings, own_settings(changes, id)[[1]])
}

# One participant's `x` and `tz`, the other arguments `given`, and their `period` in Unix seconds.
participant_input <- function(input, settings) {
  if (is.null(input)) {
    fail("There are no GPS data for this id.")
  }
  tz <- check_tz(settings[["tz"]])
  source <- input$source
  period <- c(-Inf, Inf)
  spent <- c("tz", "level", "keep_draws", "periods", names(source))
  if (!is.null(settings[["periods"]])) {
    source <- period_source(source, settings, settings[["threads"]])
    period <- period_span(settings)
    spent <- c(spent, spent_in_reading(settings))
  }
  given <- c(source[names(source) != "x"], settings[setdiff(names(settings), spent)])
  list(x = source$x, tz = tz, given = given, period = period)
}

# The rows of a result that belong to the participant's period, be they instants, events or windows.
within_period <- function(result, settings) {
  if (is.null(settings[["periods"]])) {
    return(result)
  }
  span <- period_span(settings)
  kept <- if (is_trace(result)) {
    as.double(result$end) >= span[1] & as.double(result$start) < span[2]
  } else if (length(window_columns(result))) {
    in_period(result, settings)
  } else if (inherits(result[["time"]], "POSIXct")) {
    as.double(result$time) >= span[1] & as.double(result$time) < span[2]
  }
  if (is.null(kept)) result else keep_rows(result, which(kept))
}

keep_rows <- function(x, rows) {
  known <- knowledge(x)
  out <- take_rows(x, rows)
  attributes(out)[c(names(known), "class")] <- c(known, list(class(x)))
  out
}

# Stacks the `result_of` each of `ids`. A participant who fails stops nobody else, and one without
# data has no rows. `given` are the study's settings that played a part.
stack_people <- function(ids, given, result_of, noun = "result") {
  one <- function(id) without_fixes(quietly(result_of(id)))
  each <- lapply(ids, function(id) tryCatch(one(id), mobimpute_error = identity))
  absent <- vapply(each, inherits, NA, "error")
  failed <- absent & (all(absent) | !vapply(each, inherits, NA, "mobimpute_no_data"))
  if (any(failed)) {
    tell_of <- if (all(failed)) fail else warn
    tell_of("No ", noun, " for ", some_of(ids[failed]), ". ", conditionMessage(each[failed][[1]]))
  }
  each <- stats::setNames(each, ids)[!absent]
  part <- function(name) lapply(each, attr, name, exact = TRUE)
  stack <- function(frames) if (any(lengths(frames))) stack_frames(frames, names(each))
  used <- part("settings")
  tables <- sapply(c("dropped", "homes", "spread", "unseen"), part, simplify = FALSE)
  known <- c(lapply(tables, stack), list(
    settings = withhold_positions(shared_settings(lapply(used, unclass), given)),
    participant_settings = used, notes = stack(lapply(used, kept_notes)),
    days = do.call(c, unname(part("days")))
  ))
  out <- stack_frames(each, names(each))
  attributes(out)[names(known)] <- known
  structure(out, class = sub("^mobility_draws$", "study_draws", class(each[[1]])))
}

# Memory should hold one participant's fixes at a time.
without_fixes <- function(result) {
  structure(result, fixes = NULL, trace = NULL)
}
