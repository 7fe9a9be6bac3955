#' What the package noticed, as a table
#'
#' The messages and warnings about a result, gravest first. In a large study, read those whose
#' severity is not `"info"`.
#'
#' | severity | meaning |
#' |---|---|
#' | `"warning"` | Data were lost, or numbers may be wrong. |
#' | `"check"` | Someone should look, and perhaps correct a setting. |
#' | `"info"` | What was done. Nothing is needed. |
#'
#' | kind | about |
#' |---|---|
#' | `"reading"` | files and rows that were not read. For one person, see [dropped_fixes()] |
#' | `"accuracy"`, `"false positions"` | fixes that were coarse, or set aside as outliers |
#' | `"sampling"`, `"outages"` | how the phone recorded, and when it did not |
#' | `"donors"` | too little observed movement to impute from |
#' | `"unsupported"` | [measures] that the fixes are too far apart to support |
#' | `"modes"` | `CycleTime`, which is unreliable |
#' | `"events"`, `"baseline"`, `"breaks"`, `"recovery"`, `"alarms"`, `"pilot"` | the endpoints |
#' | `"home"`, `"zones"`, `"time zone"`, `"windows"` | those settings, or what was found instead |
#' | `"exposures"`, `"export"` | time without a value; columns that cannot be compared |
#' | `"period"` | fixes outside the study period |
#' | `"draws"` | too few draws for the intervals |
#' | `"past only"` | fixes that were already cleaned with later data |
#' | `"other"` | anything else, and saved notes that have no kind |
#'
#' @param x A result of [mobility_study()], [read_study()], [mobility_measures()],
#'   [mobility_draws()], [mobility_diary()], [impute_gaps()], [significant_places()], or a function
#'   for endpoints such as [mobility_change()].
#' @return A data frame with a row for each note: `id` for a study, then `kind`, `severity` and the
#'   `note` itself. A note that is said once for a whole study has no `id`.
#' @family reading and data quality
#' @concept data quality
#' @examples
#' fixes <- thin_gps(simulate_gps(days = 3, seed = 1), on = 120, off = 600)
#' daily <- mobility_measures(fixes[-(2000:2500), ], "America/New_York", seed = 1)
#' mobility_notes(daily)
#' @export
mobility_notes <- function(x) {
  settings <- attr(x, "settings", exact = TRUE)
  if (!is.data.frame(x) || is.null(settings)) {
    fail("`x` has no notes: give a result of this package, not a table that was read back.")
  }
  notes <- attr(x, "notes", exact = TRUE) %||%
    if (is.null(attr(x, "status"))) kept_notes(settings) else status_notes(x)
  take_rows(notes, order(match(notes$severity, note_severities)))
}

# A study that an earlier version made has its notes only in its status.
status_notes <- function(x) {
  status <- study_status(x)
  stack_frames(
    lapply(status$notes, function(text) kept_notes(list(notes = text[!is.na(text)]))), status$id
  )
}
