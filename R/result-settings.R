#' The settings that reproduce a result
#'
#' Every argument that shaped a result, defaults and seed included, as a list for [do.call()]. With
#' the same data and the same version of the package it gives the same numbers. Change one entry
#' for a sensitivity analysis, or save the list with your paper's code.
#'
#' The data and the number of threads are not among them. A `home` or `zones` that you gave are,
#' with their coordinates, but only in the R session that made the result or opened it with
#' [read_study()]. The result itself does not hold them, so saving it cannot give an address away.
#'
#' @param x A result of [mobility_measures()], [mobility_draws()], [mobility_study()],
#'   [mobility_diary()], [impute_gaps()], [mobility_trace()] or [significant_places()].
#' @param id A string: one participant of a study, whose settings are then those for
#'   [mobility_measures()]. They lack the study's `periods`, so give it the fixes of the period.
#'   `NULL` gives those for the function that made `x`.
#' @return A named list of arguments.
#' @family results
#' @concept reproducibility
#' @examples
#' fixes <- thin_gps(simulate_gps(days = 2, seed = 1), on = 120, off = 600)
#' daily <- mobility_measures(fixes, tz = "America/New_York")
#' mobility_settings(daily)
#' again <- do.call(mobility_measures, c(list(fixes), mobility_settings(daily)))
#' identical(again$DistTravelled, daily$DistTravelled)
#' @export
mobility_settings <- function(x, id = NULL) {
  settings <- attr(x, "settings", exact = TRUE)
  if (inherits(x, "mobility_summary")) {
    fail("`x` is a summary: give the result that it was made from.")
  }
  if (!is.data.frame(x) || is.null(settings)) {
    fail("`x` has no settings: give a result of this package, not a table that was read back.")
  }
  settings <- restore_positions(settings)
  study <- is.null(id) && !is.null(attr(x, "participant_settings"))
  if (!is.null(id)) {
    people <- Filter(length, attr(x, "participant_settings"))
    zones <- own_settings(list(zones = settings[["zones"]]), check_id(id, names(people)))[[1]]$zones
    settings <- restore_positions(people[[id]])
    settings$zones <- settings[["zones"]] %||% zones
  }
  held <- settings_of(x, id)
  check_replayable(
    settings, if (is.null(id)) x else take_rows(x, which(x[["id"]] == id)), study,
    known_home = isTRUE(held[["known_home"]]) || !is.null(held[["home"]])
  )
  rules <- settings[["rules"]] %||% attr(x, "rules")
  # The method decides the limit on accuracy, and not the data, so it is given as it came out.
  settings <- c(rules[names(rules) != "accuracy_limit" | !is.na(rules)], settings)
  if (identical(settings[["by"]], "windows")) {
    rows <- if (is.null(id)) seq_len(nrow(x)) else which(x$id == id)
    settings$by <- unique(take_rows(check_columns(x, c("start", "end"))[c("start", "end")], rows))
  }
  arguments <- settings[intersect(replay_arguments(x, study), names(settings))]
  decided_by_data <- function(value) is.null(value) || identical(value, NA_real_)
  structure(Filter(Negate(decided_by_data), arguments), class = c("mobility_settings", "list"))
}

# The arguments of the function that made `x`.
replay_arguments <- function(x, study) {
  steps <- c(
    mobility_trace = "mobility_trace", imputed_traces = "impute_gaps",
    significant_places = "significant_places", mobility_draws = "mobility_draws"
  )
  step <- steps[inherits(x, names(steps), which = TRUE) > 0]
  c(
    "tz", setting_names(step_stages[[c(step, "mobility_draws")[1]]]),
    if (!length(step)) c("level", "valid"), if (study) c("keep_draws", "periods")
  )
}

check_replayable <- function(settings, x, study, known_home) {
  if (length(settings[["mixed"]])) {
    fail(
      "`x` combines results that differ in ", toString(paste0("`", settings$mixed, "`")),
      ", so no one list gives it again.", if (study) " Ask for one participant with `id`."
    )
  }
  if (identical(settings[["method"]], "unknown")) {
    fail("`x` was measured from completed traces that did not say how they were made.")
  }
  in_zones <- unlist(unclass(x)[startsWith(names(x), "TimeIn_")], use.names = FALSE)
  unrecorded <- c(home = known_home, zones = !all(is.na(in_zones)))
  unrecorded <- setdiff(names(which(unrecorded)), names(settings))
  if (length(unrecorded)) {
    warn("`x` does not record the `", unrecorded[1], "` that it was given: add that to the list.")
  }
}

check_id <- function(id, known) {
  if (!check_string(id) %in% known) {
    fail("`x` has no settings for the id ", shown(id), ".", did_you_mean(id, known))
  }
  id
}

#' @rdname print-results
#' @export
print.mobility_settings <- function(x, ...) {
  code <- function(value) {
    if (is.data.frame(value)) {
      paste0("<", count_of(nrow(value), "row"), " of ", toString(names(value)), ">")
    } else if (inherits(value, "exposure_fingerprints")) {
      paste0("<", toString(names(value)), ">")
    } else if (is_rings(value)) {
      deparse1(as.call(c(quote(home_rings), as.list(unclass(value)))))
    } else if (is_number(value, whole = TRUE, infinite = FALSE)) {
      format(as_seed(value))
    } else {
      deparse1(value)
    }
  }
  writeLines(paste(format(names(x)), "=", vapply(x, code, "")))
  invisible(x)
}
