#' Join survey answers to mobility
#'
#' Gives each row of `surveys` the participant's mobility on the same day, on the day before, or in
#' the hours before the survey. Every row is kept, in its order; one without mobility gets `NA`.
#'
#' Days go by the participant's own clock, and begin at the `day_start` that `x` was made with. The
#' same day includes the time after the survey, which cannot have caused the answer.
#'
#' The hours before a survey are not in a daily table. Either give the path of the study as `x`, or
#' run [mobility_study()] with `by = survey_windows(surveys)` first.
#'
#' @param surveys A data frame with `id` and `time` (POSIXct), such as from [read_surveys()]. To
#'   join by day, a column `date` (Date) will do in place of `time`.
#' @param x A result of [mobility_study()] or [study_draws()]; one person's [mobility_measures()] or
#'   [mobility_draws()]; or anything that `mobility_study()` takes as `path`, which is then run.
#' @param period String: `"same_day"`, `"day_before"` or `"hours_before"`.
#' @param hours Number: the length of the window before each survey.
#' @param tz The time zones, as in [mobility_study()]. `NULL` takes those that `x` was made with.
#' @param ... Further arguments of [mobility_study()], if it has to be run. With
#'   `keep_draws = TRUE`, its draws are joined.
#' @return `join_mobility()` returns a data frame: the columns of `surveys`, then those of `x`. The
#'   day of the mobility is in `mobility_date`, or its window in `start` and `end`. If `x` holds
#'   draws, the surveys are repeated for each `.imp`, ready for [pool_draws()].
#'
#'   `survey_windows()` returns a data frame of `id`, `start` and `end`, a row for each submission.
#' @examples
#' folder <- tempfile()
#' simulate_study(folder, participants = 2, days = 3, seed = 1)
#' surveys <- read_surveys(folder)
#' mood <- surveys[surveys$question_id == "mood", c("id", "time", "value")]
#'
#' study <- mobility_study(folder, tz = "America/New_York", draws = 20, seed = 1)
#' join_mobility(mood, study, "day_before")[1:6]
#'
#' join_mobility(mood, folder, "hours_before", hours = 18, tz = "America/New_York", draws = 20)[1:7]
#' @export
join_mobility <- function(surveys, x, period = "same_day", hours = 24, tz = NULL, ...) {
  check_choice(period, c("same_day", "day_before", "hours_before"))
  if (!missing(hours) && period != "hours_before") {
    fail("`hours` applies only with `period = \"hours_before\"`.")
  }
  ids <- as_ids(check_columns(surveys, "id")[["id"]], "surveys")
  if (!is.data.frame(x) || !"MinsMissing" %in% names(x) && !is_window_table(x)) {
    by <- if (period == "hours_before") survey_windows(surveys, hours) else "day"
    x <- mobility_study(x, tz, by = by, id = unique(ids), ...)
    x <- if (attr(x, "settings")$keep_draws) study_draws(x) else x
  } else if (...length()) {
    fail("`x` is already measured, so further arguments of mobility_study() cannot apply.")
  }
  if (!nrow(x)) {
    fail("`x` has no rows of mobility to join.")
  }
  windows <- if (period == "hours_before") {
    hours_before(surveys, hours, x)
  } else {
    list(date = survey_dates(surveys, ids, x, tz) - (period == "day_before"))
  }
  join_windows(surveys, ids, windows, x)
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

# The local day of each survey; NA for a participant who is not in `x`.
survey_dates <- function(surveys, ids, x, tz) {
  if (!inherits(x[["date"]], "Date")) {
    fail("`x` has no column `date`: joining by day needs measures made with `by = \"day\"`.")
  }
  if (!"time" %in% names(surveys) && inherits(surveys[["date"]], "Date")) {
    return(surveys[["date"]])
  }
  time <- as.double(survey_times(surveys))
  settings <- attr(x, "settings")
  people <- intersect(ids[is.finite(time)], if (per_participant(x)) as_ids(x$id, "x") else ids)
  zones <- own_settings(list(tz = check_study_tz(tz %||% settings[["tz"]])), people)
  local <- rep(NA_real_, length(time))
  for (i in seq_along(people)) {
    rows <- which(ids == people[i] & is.finite(time))
    zone <- zones[[i]][["tz"]] %||% fail("`tz` has no time zone for ", people[i], ".")
    local[rows] <- local_time(local_clock(check_tz(zone), time[rows]), time[rows])
  }
  .Date(floor((local - 3600 * (settings[["day_start"]] %||% 0)) / 86400))
}

# `windows` holds, for each survey, the values that the same columns of `x` must have.
join_windows <- function(surveys, ids, windows, x) {
  if (!per_participant(x) && length(unique(ids)) > 1) {
    fail("`x` has no column `id`, but `surveys` has several participants.")
  }
  draw <- x[[".imp"]] %||% rep(0, nrow(x))
  owners <- if (per_participant(x)) as_ids(x$id, "x") else ids[1]
  offered <- do.call(row_keys, c(list(owners, draw), unname(unclass(x)[names(windows)])))
  if (anyDuplicated(offered)) {
    fail(
      "`x` must have one row for each participant and window; see row ", anyDuplicated(offered), "."
    )
  }
  draws <- sort(unique(draw))
  rows <- rep(seq_along(ids), length(draws))
  imp <- rep(draws, each = length(ids))
  windows <- take_rows(windows, rows)
  found <- match(do.call(row_keys, c(list(ids[rows], imp), unname(windows))), offered)
  report_unmatched(ids, found[seq_along(ids)])
  mobility <- take_rows(unclass(x)[setdiff(names(x), c("id", ".imp", names(windows)))], found)
  names(windows)[names(windows) == "date"] <- "mobility_date"
  joined <- c(
    if (".imp" %in% names(x)) list(.imp = imp), take_rows(surveys, rows), windows, mobility
  )
  if (anyDuplicated(names(joined))) {
    fail("Rename the column `", names(joined)[anyDuplicated(names(joined))], "` of `surveys`.")
  }
  new_frame(joined)
}

report_unmatched <- function(ids, found) {
  absent <- is.na(found)
  if (any(absent)) {
    complain <- if (all(absent)) warn else inform
    complain(
      "No mobility for ", sum(absent), " of ", count_of(length(ids), "survey row"),
      ", from participant ", some_of(unique(ids[absent])), "."
    )
  }
}
