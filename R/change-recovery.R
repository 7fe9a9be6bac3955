#' Time to recovery
#'
#' The days from each person's event until a measure is back at their baseline and stays there, as
#' a right-censored time for `survival::Surv(days, recovered)`.
#'
#' A value is *back* if it is worse than the baseline by at most `within` times the baseline. The
#' day of recovery is the first valid day, from the event's on, that is back, and that begins a run
#' of `days` days whose mean is back too. The run must end within the person's rows, and at least
#' half of it must be valid. Someone without such a day is censored at the last day that could be
#' judged. A recovery during days that are not valid is dated to the next valid one.
#'
#' With draws, the day is found in each, and the estimate is their median. Prefer a measure that
#' falls to zero in bed, such as `TimeOutOfHome`, to `Hometime`: 20% more than a high baseline of
#' `Hometime` is over 24 hours.
#'
#' @param x A result of [mobility_change()].
#' @param measure A string: one of the measures that were compared.
#' @param within A number from 0 to 1: the proportion of the baseline that may still be lacking.
#' @param days A whole number: the days for which a recovery must last.
#' @param worse A string: whether `"lower"` or `"higher"` values are worse. `NULL` takes those of
#'   less mobility: higher for `Hometime` and the measures of pauses, and otherwise lower.
#' @return A data frame with a row for each person: `id` if `x` has one; `measure`; `days`, to
#'   recovery or to censoring; `recovered`; with draws, `days_lower` and `days_upper`, the interval
#'   for the day of recovery, which are `Inf` where it is not seen; and `unsupported`. They are `NA`
#'   for someone without an event, a baseline or a day that could be judged.
#' @family endpoints
#' @concept recovery
#' @concept survival analysis
#' @inherit mobility_change examples
#' @export
mobility_recovery <- function(x, measure, within = 0.2, days = 7, worse = NULL) {
  if (missing(x) || !is.data.frame(x) || !"day" %in% names(x)) {
    fail("`x` must be a result of mobility_change().")
  }
  table <- as_days(x)
  measure <- one_measure(measure, table)
  names <- paste0(measure, c("_change", "_baseline"))
  check_columns(table, names, "x")
  within <- check_share(within)
  days <- check_number(days, min = 1, max = 3660, whole = TRUE)
  worse <- worse %||% if (mobility_sign(measure) > 0) "lower" else "higher"
  sign <- if (check_choice(worse, c("lower", "higher")) == "lower") -1 else 1
  values <- if (has_draws(table)) lapply(names, draws_by_window(table))
  drawn <- !all(is.na(values[[1]]))
  if (!drawn) values <- lapply(unclass(table)[names], as.matrix)
  excess <- sign * values[[1]] - within * abs(values[[2]])
  excess[!table$valid, ] <- NA
  level <- level_of(table)
  people <- rows_by_person(table)
  times <- bind_frames(lapply(people, function(rows) {
    rows <- rows[which(table$day[rows] >= 0)]
    recovery_time(excess[rows, , drop = FALSE], round(table$day[rows]), days, level)
  }))
  person <- match(row_ids(table), names(people))
  marks <- unsupported_column(table, measure, person, length(people))
  out <- new_frame(c(
    if (per_participant(table)) list(id = names(people)),
    list(measure = rep(measure, length(people))), times[seq_len(if (drawn) 4 else 2)],
    list(unsupported = marks$column)
  ))
  with_notes(out, table, c(recovery_notes(times, names(people), measure), marks$note))
}

# `excess` has a row for each of `day` and a column for each draw, and is at most 0 where back.
recovery_time <- function(excess, day, days, level) {
  whole <- day + days - 1 <= max(day, -Inf)
  in_run <- outer(day, day, function(first, other) other >= first & other < first + days)
  known <- !is.na(excess)
  judged <- known & whole & in_run %*% known >= days / 2
  back <- judged & excess <= 0 & in_run %*% replace(excess, !known, 0) <= 0
  if (!any(judged)) {
    return(new_frame(list(
      days = NA_real_, recovered = NA, days_lower = NA_real_, days_upper = NA_real_
    )))
  }
  first <- apply(back, 2, function(back) min(day[back], Inf))
  at <- stats::quantile(first, c(1 / 2, (1 - level) / 2, (1 + level) / 2), type = 1, names = FALSE)
  new_frame(list(
    days = min(at[1], max(day[rowSums(judged) > 0])), recovered = is.finite(at[1]),
    days_lower = at[2], days_upper = at[3]
  ))
}

recovery_notes <- function(times, ids, measure) {
  unknown <- ids[is.na(times$days)]
  at_once <- ids[which(times$recovered & times$days == 0)]
  c(
    if (length(unknown)) {
      new_note(
        "recovery", "check", "No time to recovery", for_people(unknown),
        ": it needs an event, a baseline, and enough valid days after the event."
      )
    },
    if (length(at_once)) {
      new_note(
        "recovery", "info", measure, " was at its baseline from the day of the event on",
        for_people(at_once), ", so the time to recovery is 0."
      )
    }
  )
}
