#' Join survey answers to mobility
#'
#' Gives each row of `surveys` the participant's mobility on the same day, on the day before, over
#' several days before, or in the hours before the survey. Every row is kept, in its order; one
#' without mobility gets `NA`. For a model, take the rows that are `valid`.
#'
#' Days go by the participant's own clock, and begin at the `day_start` that `x` was made with. The
#' same day includes the time after the survey, which cannot have caused the answer.
#'
#' `"days_before"` suits questions about a past period, such as the two weeks of PHQ-8 and GAD-7. It
#' gives each measure's daily mean over the valid ones of the `days` days before the survey's own,
#' as [mobility_summary()] does, with intervals if the study kept its draws.
#'
#' The hours before a survey are not in a daily table. Either give the path of the study as `x`, or
#' run [mobility_study()] with `by = survey_windows(surveys)` first.
#'
#' @param surveys A data frame with `id` and `time` (POSIXct), such as from [read_surveys()]. To
#'   join by day, a column `date` (Date) will do in place of `time`.
#' @param x A result of [mobility_study()] or [study_draws()]; one person's [mobility_measures()] or
#'   [mobility_draws()]; or anything that `mobility_study()` takes as `path`, which is then run.
#' @param period String: `"same_day"`, `"day_before"`, `"days_before"` or `"hours_before"`. Choose
#'   the time that the question asks about.
#' @param hours Number: the length of the window before each survey, for `"hours_before"`.
#' @param tz,day_start The time zones and the hour at which days begin, as in [mobility_study()].
#'   `NULL` takes those that `x` was made with. Give them for a table that no longer knows, such as
#'   one read from a CSV file. A table that this package did not make is taken to have calendar
#'   days, with a warning.
#' @param ... Further arguments of [mobility_study()], if it has to be run. With
#'   `keep_draws = TRUE`, its draws are joined.
#' @param days Whole number: the days that the question asks about, for `"days_before"`.
#' @param min_days Whole number: the valid days that such a mean needs to be `valid`. `NULL` takes
#'   half of `days`. [mobility_reliability()] shows how many a measure needs.
#' @return `join_mobility()` returns a data frame: the columns of `surveys`, then those of `x`. The
#'   day of the mobility is in `mobility_date`, or its window in `start` and `end`. If `x` holds
#'   draws, the surveys are repeated for each `.imp`, ready for [pool_draws()].
#'   `"days_before"` gives the first and last day in `mobility_from` and `mobility_to`, then the
#'   columns of [mobility_summary()]. If `surveys` has a column `valid`, ours is `mobility_valid`.
#'
#'   `survey_windows()` returns a data frame of `id`, `start` and `end`, a row for each submission.
#' @family summaries and models
#' @concept ecological momentary assessment
#' @examples
#' folder <- tempfile()
#' simulate_study(folder, participants = 2, days = 3, seed = 1)
#' surveys <- read_surveys(folder)
#' mood <- surveys[surveys$question_id == "mood", c("id", "time", "value")]
#'
#' study <- mobility_study(folder, tz = "America/New_York", draws = 20, seed = 1)
#' join_mobility(mood, study, "day_before")[1:6]
#' join_mobility(mood, study, "days_before", days = 2)[1:8]
#'
#' join_mobility(mood, folder, "hours_before", hours = 18, tz = "America/New_York", draws = 20)[1:7]
#' @export
join_mobility <- function(surveys, x, period = "same_day", hours = 24, tz = NULL, ...,
                          days = 14, min_days = NULL, day_start = NULL) {
  given <- c(hours = !missing(hours), days = !missing(days), min_days = !is.null(min_days))
  check_period(period, given)
  ids <- as_ids(check_columns(surveys, "id")[["id"]], "surveys")
  if (!is.data.frame(x) || !"MinsMissing" %in% names(x) && !is_window_table(x)) {
    by <- if (period == "hours_before") survey_windows(surveys, hours) else "day"
    x <- mobility_study(x, tz, by = by, id = unique(ids), day_start = day_start, ...)
    x <- if (attr(x, "settings")$keep_draws) study_draws(x) else x
  } else if (...length()) {
    fail("`x` is already measured, so further arguments of mobility_study() cannot apply.")
  }
  check_joinable(x, ids, if (period == "hours_before") c("start", "end") else "date")
  if (period == "hours_before") {
    return(join_windows(surveys, ids, hours_before(surveys, hours, x), x))
  }
  x$date <- window_dates(x)
  dates <- survey_dates(surveys, ids, x, tz, day_start)
  if (period == "days_before") {
    return(join_days(surveys, ids, dates, x, days, min_days))
  }
  join_windows(surveys, ids, list(date = dates - (period == "day_before")), x)
}

check_period <- function(period, given) {
  check_choice(period, c("same_day", "day_before", "days_before", "hours_before"))
  needs <- c(hours = "hours_before", days = "days_before", min_days = "days_before")
  for (name in names(which(given & needs != period))) {
    fail("`", name, "` applies only with `period = \"", needs[[name]], "\"`.")
  }
}

check_joinable <- function(x, ids, by) {
  if (!nrow(x)) {
    fail("`x` has no rows of mobility to join.")
  }
  if (!per_participant(x) && length(unique(ids)) > 1) {
    fail("`x` has no column `id`, but `surveys` has several participants.")
  }
  if (all(by %in% names(x))) {
    check_single_windows(take_rows(unclass(x)[intersect(c(".imp", "id", by), names(x))], TRUE))
  }
}

#' @rdname join_mobility
#' @export
survey_windows <- function(surveys, hours = 24) {
  ids <- as_ids(check_columns(surveys, "id")[["id"]], "surveys")
  windows <- new_frame(c(list(id = ids), hours_before(surveys, hours)))
  take_rows(windows, which(!duplicated(row_keys(ids, windows$end)) & !is.na(windows$end)))
}

is_window_table <- function(x) {
  length(window_columns(x)) && !any(grepl("lat", names(x), ignore.case = TRUE))
}

survey_times <- function(surveys) {
  time <- check_columns(surveys, "time")[["time"]]
  if (!inherits(time, "POSIXct")) {
    fail("`surveys$time` must be POSIXct, not ", shown(time), ".")
  }
  time
}

hours_before <- function(surveys, hours, x = NULL) {
  if (!is.null(x) && !all(c("start", "end") %in% names(x))) {
    fail("`x` has no windows in hours: give the study's path, or use `by = survey_windows()`.")
  }
  end <- survey_times(surveys)
  list(start = end - 3600 * check_number(hours, positive = TRUE), end = end)
}

# `windows` holds, for each survey, the values that the same columns of `x` must have.
join_windows <- function(surveys, ids, windows, x) {
  draw <- x[[".imp"]] %||% rep(0, nrow(x))
  offered <- do.call(row_keys, c(list(owners(x, ids), draw), unname(unclass(x)[names(windows)])))
  draws <- sort(unique(draw))
  rows <- rep(seq_along(ids), length(draws))
  imp <- rep(draws, each = length(ids))
  windows <- take_rows(windows, rows)
  found <- match(do.call(row_keys, c(list(ids[rows], imp), unname(windows))), offered)
  report_unmatched(ids, is.na(found[seq_along(ids)]), owners(x, ids))
  if (".imp" %in% names(x) && !is.null(attr(x, "windows"))) {
    x <- draws_with_valid(x)
  }
  mobility <- take_rows(unclass(x)[setdiff(names(x), c("id", ".imp", names(windows)))], found)
  names(windows)[names(windows) == "date"] <- "mobility_date"
  beside_surveys(surveys, rows, if (".imp" %in% names(x)) imp, c(windows, mobility))
}

# Whose each row of `x` is.
owners <- function(x, ids) {
  if (per_participant(x)) as_ids(x$id, "x") else rep(ids[1], nrow(x))
}

beside_surveys <- function(surveys, rows, imp, mobility) {
  if ("valid" %in% names(surveys)) {
    names(mobility)[names(mobility) == "valid"] <- "mobility_valid"
  }
  joined <- c(if (!is.null(imp)) list(.imp = imp), take_rows(surveys, rows), mobility)
  if (anyDuplicated(names(joined))) {
    fail("Rename the column `", names(joined)[anyDuplicated(names(joined))], "` of `surveys`.")
  }
  new_frame(joined)
}

report_unmatched <- function(ids, absent, known) {
  if (any(absent)) {
    complain <- if (all(absent)) warn else inform
    complain(
      "No mobility for ", sum(absent), " of ", count_of(length(ids), "survey row"),
      ", from participant ", some_of(unique(ids[absent])), ".",
      did_you_mean(setdiff(ids, known), setdiff(known, ids))
    )
  }
}
