# What the verbs for endpoints share: their input of days, and the notes that they keep.

# As as_windows(), for a table with one row for each person and day.
as_days <- function(x) {
  check_daily(x)
  days <- as_windows(x)
  days$date <- window_dates(days)
  days
}

check_daily <- function(x) {
  if (missing(x) || !is.data.frame(x) || !identical(window_columns(x), "date")) {
    fail(
      "`x` must be daily measures, from mobility_study(), mobility_measures() or ",
      "mobility_draws() with `by = \"day\"`."
    )
  }
  if (anyNA(x$date) || anyNA(x[["id"]])) {
    fail("`x` has rows without a `date` or an `id`.")
  }
  x
}

# Whose each row is; "" in a table without ids.
row_ids <- function(x) {
  as.character(x[["id"]] %||% character(nrow(x)))
}

person_settings <- function(x, id) {
  settings_of(x, if (nzchar(id)) id)
}

# The rows of each person, in order of date.
rows_by_person <- function(days) {
  sorted <- order(days$date)
  ids <- row_ids(days)
  split(sorted, factor(ids[sorted], unique(ids)))
}

one_measure <- function(measure, x) {
  if (missing(measure) || !is_string(measure)) {
    fail("`measure` must name one numeric column of `x`, such as \"Hometime\".")
  }
  chosen_columns(measure, x, "measure")
}

# These rise when a person withdraws, and the others fall.
homebound_measures <- c(
  "Hometime", "ProbPause", "PauseTime", "AvgPauseDur", "TimeAtTop1", "AvgStayDur", "MaxStayDur",
  "AvgTimeAtPlace", "FirstLeaveHome"
)

# 1 where more of a measure means more mobility, and otherwise -1.
mobility_sign <- function(measures) {
  ifelse(measures %in% homebound_measures, -1, 1)
}

# " for a, b" in a study, and nothing for one person.
for_people <- function(ids) {
  if (any(nzchar(ids))) paste0(" for ", some_of(ids)) else ""
}

# Says the `notes` of a verb, and keeps them with its result `out`, after those of its input `x`.
with_notes <- function(out, x, notes) {
  tell(notes)
  for (name in c("settings", "participant_settings")) {
    attr(out, name) <- attr(x, name, exact = TRUE)
  }
  earlier <- if (!is.null(attr(x, "settings"))) mobility_notes(x) else note_table(list())
  attr(out, "notes") <- with_study_notes(earlier, notes)
  out
}

# Notes on the whole of a study have no id.
with_study_notes <- function(table, notes) {
  table <- bind_frames(list(table, note_table(notes)))
  take_rows(table, which(!duplicated(table)))
}
