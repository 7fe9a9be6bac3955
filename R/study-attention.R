#' Who needs a phone call
#'
#' The participants of a running study whose phones need attention, with what to ask them. The
#' report of a study opens with this table.
#'
#' | problem | meaning |
#' |---|---|
#' | `"no data"` | Enrolled, but no fix has arrived. |
#' | `"failed"` | Their data could not be measured. |
#' | `"silent"` | The last fix is `silent_days` or more before `as_of`. |
#' | `"sampling changed"` | The phone samples in another way than before. |
#' | `"less data"` | Under half the hours with a fix, or under a quarter of the fixes, of before. |
#' | `"poor data"` | Over half of the last 14 days were lost to outages or unfilled gaps. |
#' | `"alarm"` | With `alarms`: a sustained change of mobility, in the last `alarm_days` days. |
#'
#' Changed sampling and less data are found by comparing the 3 days before that of the last fix with
#' the 14 days before those, of which 3 are needed, in windows of a day or shorter. Poor data need 3
#' days too, in windows between those of the first and the last fix. Nobody is listed before their
#' study period has begun or after it has ended: see `periods` in [mobility_study()].
#'
#' @param x A result of [mobility_study()] or [read_study()], with all its rows.
#' @param silent_days A positive number: the days without a fix after which a phone is silent.
#' @param as_of The present, as one POSIXct, or a Date for its start in UTC. `NULL` takes the newest
#'   fix in the study, which is about when the data were downloaded.
#' @param alarms `NULL`, or a result of [mobility_alarms()] for this study, which is a research tool
#'   and no medical device.
#' @param alarm_days A positive number: the days before `as_of` whose alarms are listed.
#' @return A data frame with a row for each participant who has a problem, and another for their
#'   latest alarm: `id`, `problem`, `detail` and `action`. The most urgent come first: in the order
#'   above, and then the longest silence or the greatest loss.
#' @family studies
#' @concept data quality
#' @examples
#' folder <- tempfile()
#' simulate_study(folder, participants = 2, days = 4, seed = 1)
#' unlink(list.files(file.path(folder, "002", "gps"), full.names = TRUE)[-(1:24)])
#' study_attention(mobility_study(folder, "America/New_York", draws = 5, seed = 1))
#' @export
study_attention <- function(x, silent_days = 2, as_of = NULL, alarms = NULL, alarm_days = 7) {
  status <- study_status(x)
  silent_days <- check_number(silent_days, positive = TRUE)
  alarm_days <- check_number(alarm_days, positive = TRUE)
  now <- if (is.null(as_of)) newest_fix(status) else check_as_of(as_of)
  periods <- lapply(own_settings(attr(x, "settings")["periods"], status$id), `[[`, "periods")
  rows <- split(seq_len(nrow(x)), factor(check_columns(x, "id")$id, status$id))
  running <- which(vapply(periods, function(period) {
    ended <- (as.double(period$last) + 1) * 86400 < now
    !isTRUE(ended) && !isTRUE((as.double(period$first) + 1) * 86400 > now)
  }, NA))
  found <- lapply(running, function(row) {
    person <- take_rows(status, row)
    own <- take_rows(x, rows[[row]])
    unmeasured_problem(person) %||% silence_problem(person, now, silent_days) %||%
      recent_problem(own) %||% poor_data_problem(own)
  })
  ids <- status$id[running]
  raised <- if (!is.null(alarms)) alarm_problems(alarms, ids, now, alarm_days)
  table <- stack_frames(c(found, raised), c(ids, if (!is.null(alarms)) ids))
  problem <- as.character(table[["problem"]])
  size <- as.double(table[["size"]])
  table <- list(
    id = table$id, problem = problem, detail = as.character(table[["detail"]]),
    action = unname(attention_actions[problem])
  )
  take_rows(table, order(match(problem, names(attention_actions)), -size))
}

attention_actions <- c(
  "no data" = "Ask whether the app is installed and may use their location.",
  failed = "Ask the study's analyst to correct the cause, and to run the study again.",
  silent = paste(
    "Ask whether the phone is on and the app is running. If they have left the study, enter their",
    "last day in the table of study periods."
  ),
  "sampling changed" = "Ask about a new phone, an update or a change of permissions.",
  "less data" = "Ask about battery saving, and whether the app was closed.",
  "poor data" = paste(
    "Ask them to keep the phone charged and with them, to leave the app open, and to let it use",
    "their location at all times."
  ),
  alarm = "Follow the study's protocol. An alarm is a research result, and no diagnosis."
)

check_as_of <- function(as_of) {
  if (!inherits(as_of, c("Date", "POSIXct")) || length(as_of) != 1 || !is.finite(as_of)) {
    fail("`as_of` must be one Date or POSIXct, not ", shown(as_of), ".")
  }
  as.double(as_of) * if (inherits(as_of, "Date")) 86400 else 1
}

# Unix seconds, or NA. A phone's clock can be wrong, so fixes from the future do not count.
newest_fix <- function(status) {
  times <- steady_fixes(status)
  times <- times[which(times <= as.double(Sys.time()) + 86400)]
  if (length(times)) max(times) else NA_real_
}

# Among those with one problem, a greater `size` is more urgent.
new_problem <- function(problem, ..., size = 0) {
  new_frame(list(problem = problem, detail = paste0(...), size = size))
}

unmeasured_problem <- function(person) {
  if (person$status %in% c("no data", "failed")) new_problem(person$status, person$reason)
}

silence_problem <- function(person, now, silent_days) {
  days <- (now - as.double(person[["last_fix"]])) / 86400
  if (isTRUE(days >= silent_days)) {
    new_problem(
      "silent", "No fix for ", count_of(round(days, 1), "day"), ", since ",
      utc_text(as.double(person$last_fix), "%Y-%m-%d %H:%M UTC"), ".",
      size = days
    )
  }
}

# `x` has one participant's rows. The days of the first and the last fix are not whole.
recent_problem <- function(x) {
  if (!any(x[["n_fixes"]] > 0, na.rm = TRUE) || !has_windows(x)) {
    return(NULL)
  }
  hours <- window_axis(x)$hours
  day <- floor(window_order(x) / if (is.null(x[["start"]])) 1 else 86400)
  seen <- range(day[which(x$n_fixes > 0)])
  age <- replace(seen[2] - day, day <= seen[1] | hours > 25, NA)
  recent <- age %in% 1:3
  before <- age %in% 4:17
  if (any(recent) && length(unique(day[before])) >= 3) {
    sampling_problem(x[["sampling"]], recent, before) %||% volume_problem(x, hours, recent, before)
  }
}

sampling_problem <- function(kinds, recent, before) {
  usual <- function(rows) names(which.max(table(kinds[rows])))
  if (length(kinds) && isTRUE(usual(recent) != usual(before))) {
    new_problem("sampling changed", "From ", usual(before), " to ", usual(recent), ".")
  }
}

# A phone that records only on movement gives less when its owner stays in, and that is no fault.
volume_problem <- function(x, hours, recent, before) {
  daily <- function(rows, column) 24 * sum(x[[column]][rows]) / sum(hours[rows])
  fallen <- function(column, share, what) {
    if (isTRUE(daily(recent, column) < share * daily(before, column))) {
      means <- round(c(daily(recent, column), daily(before, column)))
      new_problem(
        "less data", means[1], " ", what, " a day, down from ", means[2], ".",
        size = 1 - daily(recent, column) / daily(before, column)
      )
    }
  }
  if (!all((x[["sampling"]][recent] %||% NA) %in% "on movement")) {
    fallen("hours_with_fix", 1 / 2, "hours with a fix") %||% fallen("n_fixes", 1 / 4, "fixes")
  }
}
