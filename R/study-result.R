#' What happened to each participant, and the draws of a study
#'
#' @param x A result of [mobility_study()] or [read_study()].
#' @return `study_status()` returns a data frame with a row for each participant of the run:
#'   \describe{
#'     \item{`id`}{The participant.}
#'     \item{`status`}{`"done"`; `"reused"` from `output`; `"failed"`; `"skipped"`, for want of
#'       windows; or `"pending"` in an unfinished run.}
#'     \item{`reason`}{Why they failed or were skipped.}
#'     \item{`notes`}{Their messages and warnings, such as about dropped fixes.}
#'     \item{`rows`, `seconds`}{The number of their rows, and the time that it took to make them.}
#'     \item{`seed`}{The seed with which [mobility_measures()] gives the same rows.}
#'   }
#'
#'   `study_draws()` returns `id` and the columns of [mobility_draws()], for the rows that are in
#'   `x`. The study must have been run with `keep_draws = TRUE`.
#' @examples
#' folder <- tempfile()
#' simulate_study(folder, participants = 2, days = 2, seed = 1)
#' study <- mobility_study(folder, tz = "America/New_York", draws = 5, keep_draws = TRUE)
#' study_status(study)
#' head(study_draws(study)[1:5])
#' @export
study_status <- function(x) {
  attr(x, "status", exact = TRUE) %||%
    fail("`x` must be a result of mobility_study(), with all its columns.")
}

#' @rdname study_status
#' @export
study_draws <- function(x) {
  study_status(x)
  draws <- attr(x, "draws", exact = TRUE)
  if (is.null(draws)) {
    fail("The study has no draws: run mobility_study() with `keep_draws = TRUE`.")
  }
  columns <- c("id", window_columns(draws))
  keys <- function(table) do.call(row_keys, unclass(check_columns(table, columns, "x"))[columns])
  if (!all(keys(x) %in% keys(draws))) {
    fail("`x` has rows that are not from its run. Call study_draws() before combining studies.")
  }
  structure(take_rows(draws, which(keys(draws) %in% keys(x))), settings = attr(x, "settings"))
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
  structure(
    stack_frames(part("measures"), ids),
    class = c("mobility_study", "data.frame"), status = status,
    draws = if (run$settings$keep_draws) stack_frames(part("draws"), ids),
    dropped = stack_frames(part("dropped"), ids),
    settings = shared_settings(part("settings"), run$settings),
    participant_settings = stats::setNames(part("settings"), ids),
    path = run$path, output = output
  )
}

# What was given, and the defaults that came out the same for everyone.
shared_settings <- function(used, given) {
  agreed <- function(first, other) first[vapply(names(first), same_entry, NA, first, other)]
  same_entry <- function(name, first, other) identical(first[[name]], other[[name]])
  defaults <- Reduce(agreed, Filter(length, used))
  c(given, defaults[setdiff(names(defaults), names(given))])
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
