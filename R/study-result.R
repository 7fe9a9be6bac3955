#' What happened to each participant, and the draws of a study
#'
#' @param x A result of [mobility_study()] or [read_study()].
#' @return `study_status()` returns a data frame with a row for each participant of the run:
#'   \describe{
#'     \item{`id`}{The participant.}
#'     \item{`status`}{`"done"`; `"reused"` from `output`; `"failed"`; `"skipped"`, for want of
#'       windows; `"no data"`, if enrolled without a fix; or `"pending"` in an unfinished run.}
#'     \item{`reason`}{Why they were not measured.}
#'     \item{`notes`}{Their messages and warnings, as one text. [mobility_notes()] has a table.}
#'     \item{`rows`, `seconds`}{The number of their rows, and the time that it took to make them.}
#'     \item{`seed`}{The seed with which [mobility_measures()] gives the same rows. It prints in
#'       full.}
#'     \item{`days`, `valid_days`}{The number of their days, and of those that were `valid` in the
#'       run. They are `windows` and `valid_windows` if those are not days.}
#'     \item{`sampling`}{How their phone sampled, the longest kind first: see [gps_coverage()].}
#'     \item{`mins_movement`}{The minutes of observed movement available as donors. With
#'       few, the flight measures say little.}
#'     \item{`homes`, `home_nights`, `home_night_share`}{The number of their homes, the nights
#'       spent at them, and the proportion that those are of the nights seen.}
#'     \item{`home_status`}{How sure the home is: see [significant_places()].}
#'     \item{`last_fix`}{The time of their last fix, in UTC.}
#'     \item{`noise_metres`, `share_set_aside`}{The radius that holds 90% of their phone's
#'       positions at rest (`NA` if it was never seen at rest), and the proportion of its fixes that
#'       were set aside as false or stale.}
#'     \item{`last_steady_fix`}{As `last_fix`, but without fixes that may have a wrong date: those
#'       after a silence of over two days that is over ten times as long as they last. The latest
#'       of these times is taken as the study's newest fix.}
#'     \item{`unsupported`}{The [measures] that their fixes are too far apart to support.}
#'   }
#'
#'   A study saved by version 0.1.0 has no valid days, nor the columns after them.
#'
#'   `study_draws()` returns `id`, the columns of [mobility_draws()] and `valid`, for the rows that
#'   are in `x`. The study must have been run with `keep_draws = TRUE`. A measure that you have
#'   changed in `x` is left out with a warning: make the change to the draws instead.
#' @family studies
#' @concept multiple imputation
#' @examples
#' folder <- tempfile()
#' simulate_study(folder, participants = 2, days = 2, seed = 1)
#' study <- mobility_study(folder, tz = "America/New_York", draws = 5, keep_draws = TRUE)
#' study_status(study)
#' head(study_draws(study)[1:5])
#' @export
study_status <- function(x) {
  attr(x, "status", exact = TRUE) %||%
    fail("`x` must be a result of mobility_study(). A saved one opens with read_study().")
}

#' @rdname study_status
#' @export
study_draws <- function(x) {
  study_status(x)
  draws <- attr(x, "draws", exact = TRUE)
  if (is.null(draws)) {
    fail(
      "The study has no draws: run mobility_study() with `keep_draws = TRUE`. Studies that share ",
      "a participant's window lose their draws when they are combined."
    )
  }
  columns <- c("id", window_columns(draws))
  keys <- window_keys(new_frame(unclass(check_columns(x, columns))[columns]))
  row <- match(window_keys(draws), keys)
  if (!all(keys %in% keys[unique(row)])) {
    fail(
      "`x` has rows without draws: its `id` or its dates were changed, or studies were stacked ",
      "by other means than rbind()."
    )
  }
  kept <- which(!is.na(row))
  draws <- follow_edits(take_rows(draws, kept), x, row[kept])
  draws$valid <- x[["valid"]][row[kept]]
  structure(
    new_frame(draws, "study_draws"),
    settings = attr(x, "settings"), participant_settings = attr(x, "participant_settings"),
    study = structure(x, draws = NULL)
  )
}

#' @rdname print-results
#' @export
print.mobility_study <- function(x, n = 14, ...) {
  print_result(x, "Mobility study", n)
  if (!is.null(attr(x, "status"))) {
    cat("# The run had ", status_line(study_status(x)), "\n", sep = "")
  }
  invisible(x)
}

new_study <- function(records, run, output) {
  ids <- run$participants$id
  part <- function(name) lapply(records, `[[`, name)
  about <- status_facts(part("settings"))
  if (!is.null(run$settings[["periods"]])) {
    when <- list(time = as.double(run$time), newest = newest_fix(about))
    records <- .mapply(fit_to_period, list(records, own_settings(run$settings, ids)), when)
  }
  text <- function(lines) if (all(is.na(lines))) NA_character_ else paste(lines, collapse = " ")
  notes <- lapply(records, kept_notes)
  own_notes <- lapply(notes, function(own) own$note[!own$kind %in% study_kinds])
  status <- data.frame(
    id = ids, status = unlist(part("status")),
    reason = vapply(part("reason"), text, ""), notes = vapply(own_notes, text, ""),
    rows = vapply(part("measures"), NROW, 0L),
    seconds = vapply(part("seconds"), function(seconds) round(seconds %||% NA_real_, 3), 0),
    seed = run$participants$seed
  )
  measures <- in_usual_order(stack_frames(part("measures"), ids), part("measures"))
  valid <- function(table) if (is.null(table)) 0L else count_valid(table[["valid"]])
  status[count_names(measures)] <- list(status$rows, vapply(part("measures"), valid, 0L))
  structure(
    measures,
    class = c("mobility_study", "data.frame"),
    status = new_status(c(status, about)),
    spread = stack_frames(lapply(records, saved_spread), ids),
    draws = if (run$settings$keep_draws) {
      in_usual_order(stack_frames(part("draws"), ids), part("draws"))
    },
    dropped = stack_frames(part("dropped"), ids),
    notes = with_one_unsupported_note(stack_frames(notes, ids), ids, about$unsupported),
    settings = withhold_positions(shared_settings(part("settings"), run$settings)),
    participant_settings = stats::setNames(lapply(part("settings"), withhold_positions), ids),
    path = run$path, output = output, version = run$version
  )
}

# A row for each of `settings`. Columns that were released come first, whatever the engine adds.
status_facts <- function(settings) {
  facts <- bind_frames(lapply(settings, function(used) {
    new_frame(c(row = 1, as.list(used[["about"]])))
  }))
  none <- list(
    sampling = NA_character_, mins_movement = NA_real_, homes = NA_integer_,
    home_nights = NA_real_, home_night_share = NA_real_, home_status = NA_character_,
    last_fix = NA_real_, noise_metres = NA_real_, share_set_aside = NA_real_,
    last_steady_fix = NA_real_, unsupported = NA_character_
  )
  facts <- replace(lapply(none, rep, length(settings)), names(facts)[-1], facts[-1])
  facts$last_fix <- .POSIXct(facts$last_fix, "UTC")
  facts$last_steady_fix <- .POSIXct(facts$last_steady_fix, "UTC")
  facts
}

# Someone without data has only some of the columns, and may come first.
in_usual_order <- function(stacked, parts) {
  widest <- names(parts[[which.max(lengths(parts))]])
  others <- setdiff(names(stacked), c(widest, "MinsMissing"))
  stacked[union("id", c(widest, others))]
}

count_valid <- function(valid) {
  if (is.logical(valid)) sum(valid, na.rm = TRUE) else NA_integer_
}

new_status <- function(columns) {
  columns$seed <- as_seed(columns$seed)
  new_frame(columns)
}

# Version 0.1.0 saved no spread, but its draws give it.
saved_spread <- function(record) {
  if (is.null(record[["spread"]]) && !is.null(record[["draws"]])) {
    return(spread_from_draws(record$measures, record$draws))
  }
  record[["spread"]]
}

# What was given, and the defaults that came out the same for everyone.
shared_settings <- function(used, given) {
  used <- Filter(length, used)
  if (!length(used)) {
    return(given)
  }
  defaults <- agreed(used)
  if (!is.null(used[[1]][["rules"]])) {
    defaults$rules <- agreed(lapply(used, `[[`, "rules"))
  }
  # How one participant's rows were picked from the input is no setting of the study.
  c(given, defaults[setdiff(names(defaults), c(names(given), reading_names()))])
}

report_study <- function(study) {
  status <- study_status(study)
  among <- function(rows) paste(sum(rows), "of", count_of(nrow(status), "participant"))
  failed <- status$status == "failed"
  if (any(failed)) {
    reasons <- utils::head(paste0("\n", status$id, ": ", status$reason)[failed], 3)
    warn(among(failed), " failed; see study_status().", paste(reasons, collapse = ""))
  }
  if (any(status$status == "pending")) {
    warn("The run is unfinished: no result yet for ", among(status$status == "pending"), ".")
  }
  absent <- status$status == "no data"
  if (any(absent)) {
    inform("No GPS data from ", among(absent), ": ", some_of(status$id[absent]), ".")
  }
  notes <- mobility_notes(study)
  for (note in notes$note[is.na(notes$id)]) inform(note)
  notes <- take_rows(notes, which(!is.na(notes$id)))
  urgent <- unique(notes$id[notes$severity != "info"])
  if (nrow(notes)) {
    inform(
      "There are notes on ", among(status$id %in% notes$id), "; see mobility_notes().",
      if (length(urgent)) paste0(" Look at those on ", some_of(urgent), ".")
    )
  }
}

status_line <- function(status) {
  counts <- table(status$status)
  paste0(count_of(nrow(status), "participant"), ": ", toString(paste(counts, names(counts))))
}
