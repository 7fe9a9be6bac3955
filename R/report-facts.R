# Every count in the report is made here, once, so that its pages cannot disagree.

# `x` is a study's result or one person's, whose id is then "". `alarms` are from report_alarms().
report_facts <- function(x, min_days = 1, silent_days = 2, alarms = NULL) {
  study <- !is.null(attr(x, "status"))
  settings <- attr(x, "settings")
  people <- if (study) study_status(x) else person_status(settings)
  if (!study) {
    # One person's own windows may have brought such a column.
    x$id <- NULL
  }
  measured <- any(!row_ids(x) %in% people$id[people$status == "no data"])
  x <- if (measured) without_stale_bounds(with_valid(x)) else x
  rows <- report_rows(x, people$id)
  rows$alarm <- alarm_texts(alarms, x)[rows$row]
  people$event <- event_days_of(x, people$id)
  people$windows <- tabulate(rows$person, nrow(people))
  people$valid <- tabulate(rows$person[is.na(rows$reason)], nrow(people))
  people$analysed <- people$valid >= min_days
  dropped <- if (NROW(attr(x, "dropped"))) attr(x, "dropped") else none_dropped()
  unread <- dropped$file[is.na(dropped$n) | dropped$n == 0]
  people$reason <- plain_text(people$reason, unread)
  values <- with_time_out(plain_frame(x))
  words <- measure_words(reported_measures(values), settings[["zones"]])
  words$column <- sprintf("m%d", seq_len(nrow(words)))
  list(
    x = x, study = study, settings = settings, version = measured_by(x), noun = window_noun(x),
    measured = measured, people = people, rows = rows, values = values, words = words,
    own_rows = split(seq_len(nrow(rows)), factor(rows$person, seq_len(nrow(people)))),
    min_days = min_days, silent_days = silent_days, flow = flow_steps(x, min_days),
    calls = if (study) study_attention(x, silent_days, alarms = alarms),
    notes = report_notes(x, unread), marks = measure_marks(x, words$name),
    recovery = recovery_texts(x, words, people$id),
    dropped = dropped, unread = unread
  )
}

person_status <- function(settings) {
  new_frame(c(list(id = "", status = "done", reason = NA_character_), settings[["about"]]))
}

# The version that made the numbers of `x`; NULL for a combination of several. The first release
# recorded neither that nor a rule for valid windows.
measured_by <- function(x) {
  if (!inherits(x, "mobility_study")) {
    return(package_release())
  }
  first <- !any(c("valid", "mixed") %in% names(attr(x, "settings")))
  attr(x, "version", exact = TRUE) %||% if (first) "0.1.0"
}

# How good a window's data are, as the overview shades them.
window_states <- c("Valid", "Valid, but over a third in outages", "Not valid", "No data")

# For each window: its `row` in `x`; the number of its `person`; where it lies on their local clock,
# in days since 1970 (`from`, `length`); the `reason` why it is not valid; and its `state`. They
# are in order of person and time.
report_rows <- function(x, ids) {
  person <- match(row_ids(x), ids)
  if (!nrow(x)) {
    return(data.frame(row = person, person, from = person, length = person, reason = person))
  }
  reason <- why_invalid(x)
  hours <- window_axis(x)$hours
  long <- (x[["mins_outage"]] %||% NA) / (60 * hours) > 1 - strict_valid + 1e-9
  state <- ifelse(is.na(reason), 1 + long %in% TRUE, 3 + reason %in% "none")
  rows <- data.frame(
    row = seq_len(nrow(x)), person, from = local_days(x, person, ids), length = hours / 24, reason,
    state
  )
  take_rows(rows, order(rows$person, rows$from, na.last = NA))
}

local_days <- function(x, person, ids) {
  if (window_noun(x) == "day") {
    return(as.double(x$date))
  }
  start <- as.double(x$start)
  for (rows in split(seq_along(person), person)) {
    start[rows] <- on_own_clock(start[rows], x, ids[person[rows[1]]])
  }
  start
}

# Unix `times` in days since 1970 on the clock of the person `id`, whose days may begin late.
on_own_clock <- function(times, x, id) {
  settings <- attr(x, "settings")
  tz <- settings_of(x, id)[["tz"]] %||% own_settings(settings["tz"], id)[[1]]$tz %||% "UTC"
  local <- times + utc_offset(floor(times), check_tz(tz))
  (local - 3600 * (settings[["day_start"]] %||% 0)) / 86400
}

# The measures of `x`, without the baselines and changes that were made from them.
reported_measures <- function(x) {
  names <- union(measure_columns(x), Filter(function(one) is.numeric(x[[one]]), estimate_names(x)))
  setdiff(names, outer(names, c("_baseline", "_change"), paste0))
}

# Time out of home is the known time less Hometime in every draw, so a result that has only the
# latter gives it exactly.
with_time_out <- function(x) {
  home <- paste0("Hometime", c("", "_upper", "_lower"))
  if (is.null(x[["TimeOutOfHome"]]) && all(home %in% names(x)) && nrow(x)) {
    known <- x[["mins_known"]] %||% NA
    if (!all(is.na(known))) {
      out <- lapply(x[home], function(minutes) pmax(known - minutes, 0))
      x[paste0("TimeOutOfHome", c("", "_lower", "_upper"))] <- out
    }
  }
  x
}

# The values of the measure in row `word` of the facts' words, in its unit, for `rows` of the facts.
shown_values <- function(facts, word, rows, suffix = "") {
  values <- facts$values[[paste0(facts$words$name[word], suffix)]] %||% NA
  as.double(values)[facts$rows$row[rows]] / facts$words$divisor[word]
}

report_notes <- function(x, files) {
  notes <- mobility_notes(x)
  notes$id <- row_ids(notes)
  notes$note <- plain_text(notes$note, files)
  notes
}

# What the error model and reading did with the fixes of the people `ids`, by reason.
fix_counts <- function(facts, ids = facts$people$id) {
  dropped <- facts$dropped
  own <- row_ids(dropped) %in% ids & (dropped$n > 0) %in% TRUE
  vapply(split(dropped$n[own], dropped$reason[own]), sum, 0)
}

# Stale positions are one kind of false position.
false_count <- function(counts) {
  sum(counts[set_aside_reasons[c("stale", "false")]], na.rm = TRUE)
}

# How a phone sampled, for each kind of sampling.
sampling_words <- c(
  continuous = "continuously", "duty cycle" = "on a duty cycle",
  sparse = "sparsely (single fixes, minutes apart)", "on movement" = "only on movement"
)

# For each participant who was measured, their kinds of sampling, the main one first.
sampling_of <- function(people) {
  kinds <- as.character(people[["sampling"]][people$windows > 0])
  strsplit(kinds[!is.na(kinds)], ", ", fixed = TRUE)
}

# The level of the intervals in words, or NULL if there are none.
interval_name <- function(settings) {
  if (is_random(settings) && !isTRUE(settings[["draws"]] == 1)) {
    few <- !is.null(settings[["draws"]]) && !is.null(settings[["level"]]) &&
      !is.null(few_draws_note(settings))
    level <- if (few) range_level(settings$draws) else 100 * settings[["level"]]
    if (length(level)) paste0(level, "% interval") else "interval"
  }
}
