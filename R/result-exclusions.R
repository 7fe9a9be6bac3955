#' Who and what was excluded, and why
#'
#' The steps from everyone in a study to the participants and days that count in
#' [mobility_summary()], ready for a flow chart. No function drops a row for you: a window is only
#' marked as not `valid`, by the rule in [mobility_measures()].
#'
#' Give the study with all its rows. To exclude more, set `valid` to `FALSE`; those windows get a
#' step of their own. Rows that you have removed are counted too, but without a reason.
#'
#' @param x A result of [mobility_study()] or [mobility_measures()].
#' @param min_days A whole number: the valid days that a participant needs to be analysed.
#' @return A data frame with a row for each step: `step`; the `participants` and `days` that it
#'   excludes; `participants_left` and `days_left` after it; and `who`, the ids that it affects. The
#'   first row is the whole study, and the last has what is analysed. The columns speak of
#'   `windows` if those are not days. [study_status()] has the counts for each participant.
#' @family summaries and models
#' @concept flow chart
#' @concept missing data
#' @examples
#' folder <- tempfile()
#' simulate_study(folder, participants = 3, days = 3, seed = 1)
#' study <- mobility_study(folder, "America/New_York", draws = 40, seed = 1, day_start = 4)
#' mobility_exclusions(study, min_days = 3)
#' @export
mobility_exclusions <- function(x, min_days = 1) {
  min_days <- check_number(min_days, min = 1, whole = TRUE)
  if (is_draws(check_columns(x, character()))) {
    fail("`x` holds draws: give the result of mobility_study() or mobility_measures().")
  }
  x <- if (nrow(x)) as_windows(x) else x
  noun <- window_noun(x)
  ids <- as.character(x[["id"]] %||% character(nrow(x)))
  warn_of_changed_ids(x)
  people <- exclusion_people(x, ids)
  absent <- people$id[people$status == "no data"]
  reasons <- replace(if (nrow(x)) why_invalid(x) else character(), ids %in% absent, "absent")
  valid <- tabulate(match(ids[is.na(reasons)], people$id), nrow(people))
  unmeasured <- function(status, text) {
    who <- people$id[people$status == status]
    exclusion_step(text, who, whole = TRUE, always = status == "failed")
  }
  usual <- c("none", if (!"unknown" %in% reasons) "lost")
  invalid <- function(reason) {
    text <- paste0(capital(noun), "s: ", exclusion_reasons[[reason]])
    excluded <- reasons %in% reason
    exclusion_step(text, unique(ids[excluded]), sum(excluded), always = reason %in% usual)
  }
  few <- people$status == "done" & valid < min_days
  steps <- bind_frames(list(
    exclusion_step("In the study", character()),
    exclusion_step("People: no GPS data", absent, sum(ids %in% absent), TRUE, always = FALSE),
    unmeasured("failed", "People: failed"),
    unmeasured("skipped", "People: no window asked for"),
    unmeasured("pending", "People: not yet measured"),
    exclusion_step(
      paste0(capital(noun), "s: removed from the table"), people$id[people$removed > 0],
      sum(people$removed), always = FALSE
    ),
    invalid("none"), invalid("valueless"), invalid("lost"), invalid("own"), invalid("unknown"),
    exclusion_step(too_few(min_days, noun), people$id[few], sum(valid[few]), whole = TRUE)
  ))
  left <- list(
    participants_left = nrow(people) - cumsum(steps$participants),
    days_left = nrow(x) + sum(people$removed) - cumsum(steps$days)
  )
  table <- new_frame(c(steps[1:3], left, steps["who"]), "mobility_exclusions")
  stats::setNames(table, sub("^day", noun, names(table)))
}

#' @rdname print-results
#' @export
print.mobility_exclusions <- function(x, n = Inf, ...) {
  shown <- x
  if (is.character(x[["step"]])) {
    shown$step <- format(x$step)
  }
  print_result(shown, "Exclusions", n)
  invisible(x)
}

# `id`, `status` and the number of rows `removed`, for everyone in the run or in `x`.
exclusion_people <- function(x, ids) {
  status <- attr(x, "status", exact = TRUE)
  id <- union(status$id, ids)
  present <- tabulate(match(ids, id), length(id))
  at <- match(id, status$id)
  made <- as.integer(status$rows)[at]
  outcome <- sub("reused", "done", as.character(status$status)[at], fixed = TRUE)
  new_frame(list(
    id = id, status = replace(outcome, present > 0 & !outcome %in% "no data", "done"),
    removed = pmax(made - present, 0L, na.rm = TRUE)
  ))
}

# A step excludes `days` of the people `who`, and if `whole` those people too.
exclusion_step <- function(text, who, days = 0L, whole = FALSE, always = TRUE) {
  if (always || length(who)) {
    new_frame(list(
      step = text, participants = whole * length(who), days = as.integer(days), who = toString(who)
    ))
  }
}

too_few <- function(min_days, noun) {
  least <- if (min_days == 1) "no" else paste("under", min_days)
  paste0("People: ", least, " valid ", noun, if (min_days > 1) "s")
}
