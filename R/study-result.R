#' What happened to each participant, and the draws of a study
#'
#' @param x A result of [mobility_study()] or [read_study()].
#' @return `study_status()` returns a data frame with a row for each participant of the run:
#'   \describe{
#'     \item{`id`}{The participant.}
#'     \item{`status`}{`"done"`; `"reused"` from `output`; `"failed"`; `"skipped"`, for want of
#'       windows; or `"pending"` in an unfinished run.}
#'     \item{`reason`}{Why they failed or were skipped.}
#'     \item{`notes`}{Their messages and warnings, as one text. [mobility_notes()] has a table.}
#'     \item{`rows`, `seconds`}{The number of their rows, and the time that it took to make them.}
#'     \item{`seed`}{The seed with which [mobility_measures()] gives the same rows. It prints in
#'       full.}
#'     \item{`days`, `valid_days`}{The number of their days, and of those that were `valid` in the
#'       run. They are `windows` and `valid_windows` if those are not days.}
#'     \item{`sampling`}{How their phone sampled: see [mobility_trace()].}
#'     \item{`mins_movement`}{The minutes of observed movement that their gaps could borrow. With
#'       few, the flight measures say little.}
#'     \item{`homes`, `home_nights`, `home_night_share`}{The number of their homes, the nights
#'       spent at them, and the share that those are of the nights seen.}
#'     \item{`home_status`}{How sure the home is: see [significant_places()].}
#'   }
#'
#'   A study saved by version 0.1.0 has no valid days, nor the columns after them.
#'
#'   `study_draws()` returns `id`, the columns of [mobility_draws()] and `valid`, for the rows that
#'   are in `x`. The study must have been run with `keep_draws = TRUE`.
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
    fail("`x` has rows without draws. Keep the draws of each study, and combine them with rbind().")
  }
  kept <- which(!is.na(row))
  draws <- take_rows(draws, kept)
  draws$valid <- x[["valid"]][row[kept]]
  structure(
    new_frame(draws, "study_draws"),
    settings = attr(x, "settings"), participant_settings = attr(x, "participant_settings")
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
  text <- function(lines) if (all(is.na(lines))) NA_character_ else paste(lines, collapse = " ")
  status <- data.frame(
    id = ids, status = unlist(part("status")),
    reason = vapply(part("reason"), text, ""), notes = vapply(part("notes"), text, ""),
    rows = vapply(part("measures"), NROW, 0L),
    seconds = vapply(part("seconds"), function(seconds) round(seconds %||% NA_real_, 3), 0),
    seed = run$participants$seed
  )
  measures <- stack_frames(part("measures"), ids)
  valid <- function(table) if (is.null(table)) 0L else count_valid(table[["valid"]])
  status[count_names(measures)] <- list(status$rows, vapply(part("measures"), valid, 0L))
  about <- lapply(part("settings"), function(used) new_frame(c(row = 1, as.list(used[["about"]]))))
  about <- bind_frames(about)[-1]
  if (!is.null(about[["last_fix"]])) {
    about$last_fix <- .POSIXct(about$last_fix, "UTC")
  }
  structure(
    measures,
    class = c("mobility_study", "data.frame"),
    status = new_status(c(status, about)),
    spread = stack_frames(lapply(records, saved_spread), ids),
    draws = if (run$settings$keep_draws) stack_frames(part("draws"), ids),
    dropped = stack_frames(part("dropped"), ids),
    notes = stack_frames(lapply(records, kept_notes), ids),
    settings = withhold_positions(shared_settings(part("settings"), run$settings)),
    participant_settings = stats::setNames(lapply(part("settings"), withhold_positions), ids),
    path = run$path, output = output, version = run$version
  )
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

report_study <- function(status) {
  among <- function(rows) paste(sum(rows), "of", count_of(nrow(status), "participant"))
  failed <- status$status == "failed"
  if (any(failed)) {
    reasons <- utils::head(paste0("\n", status$id, ": ", status$reason)[failed], 3)
    warn(among(failed), " failed; see study_status().", paste(reasons, collapse = ""))
  }
  if (any(status$status == "pending")) {
    warn("The run is unfinished: no result yet for ", among(status$status == "pending"), ".")
  }
  if (any(!is.na(status$notes))) {
    inform("There are notes on ", among(!is.na(status$notes)), "; see study_status().")
  }
}

status_line <- function(status) {
  counts <- table(status$status)
  paste0(count_of(nrow(status), "participant"), ": ", toString(paste(counts, names(counts))))
}
