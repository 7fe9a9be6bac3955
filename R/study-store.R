#' Open the saved results of a study
#'
#' Gives everyone whom [mobility_study()] has saved in this `output`, without needing the GPS
#' data. If the last run is unfinished, there is a warning, and those still to come are `"pending"`
#' in [study_status()]; they keep the rows of the run before if only their data have changed since.
#' Results from other settings are never mixed in.
#'
#' @section The folder:
#' This is format 1. Every later version of the package will open it.
#'
#' * `study.rds`: a list of `format`, the package's `version`, the `settings` with the seed, the
#'   `path` of the data, and `participants`: a data frame of `id`, `seed`, `key`, `status` and
#'   `reason`. The key is a hash of the version, the participant's settings and their list of files.
#'   Since version 0.3.0 there are also the `time` of the run, and for someone who is pending the
#'   `earlier_key` of their last result.
#' * `participants/<hash>.rds`, named by the first 32 digits of the SHA-256 of the id: a list of
#'   `format`, `id`, `key`, `status`, `settings`, `notes`, `seconds` and the plain data frames
#'   `measures`, `draws`, `dropped` and, since version 0.2.0, `spread`, and since 0.3.0
#'   `note_table`. It counts only while its key is in `study.rds`.
#' * `measures.csv`, `status.csv`, `notes.csv`, and `dictionary.csv`, which defines the columns of
#'   the first: the study when the last run ended, in UTF-8, with times in UTC.
#'   Text that a spreadsheet would take for a formula, such as `=1+1`, gets an apostrophe in
#'   front, as does text that begins with one. Read `id` as text to keep leading zeros.
#'   Windows that have a `start` and `end` also have `local_start` and `local_end`, on the
#'   participant's own clock.
#' * `draws.csv`, with `keep_draws`: a row for each draw and window, written likewise. `imp` numbers
#'   the draw, `window` is the row of `measures.csv`, and `valid` is 1 or 0. Rows with `imp` 0 are
#'   the data before imputation, as Stata's `mi import flong` wants them: a value is empty there
#'   unless all draws agree. `vignette("studies")` pools a model over them in Python.
#' * `.lock` and `.turn`: an empty file and a passing folder, by which runs take turns. The turn of
#'   a run that was killed is renamed `.turn-<time>`, and may be deleted.
#'
#' Each file is written under another name, checked and then renamed, so it is whole or absent. The
#' files of participants who have left the study are not deleted.
#'
#' @section Which files hold positions:
#' | file | positions | also |
#' |---|---|---|
#' | `study.rds` | any `home` and `zones` that you gave | ids, periods, the path of the data |
#' | `participants/*.rds` | that person's `home`, if you gave it | their id, dates, file names |
#' | `measures.csv`, `draws.csv` | none | ids and dates |
#' | `status.csv`, `notes.csv` | none | ids, dates, file names |
#' | `dictionary.csv` | none | the names of zones |
#'
#' No file holds fixes, or a home that was found from the data. Coordinates that you put in columns
#' of `by` are in all but the last three. [exposures] are no positions, but can give a home away.
#' To share results, use [mobility_deidentify()].
#'
#' @param output String: the folder that was given to [mobility_study()].
#' @return A data frame of class `mobility_study`.
#' @family studies
#' @concept privacy
#' @examples
#' folder <- tempfile()
#' results <- tempfile()
#' simulate_study(folder, participants = 2, days = 2, seed = 1)
#' study <- mobility_study(folder, tz = "America/New_York", draws = 20, output = results)
#' study_status(read_study(results))
#' @export
read_study <- function(output) {
  study <- open_study(check_string(output))
  report_study(study)
  study
}

open_study <- function(output) {
  run <- stored_run(output) %||% fail("There is no saved study in ", shown(output), ".")
  new_study(stored_records(output, run$participants), run, normalizePath(output, "/"))
}

store_format <- 1L

# `kept` has the rows of an earlier run's participants who stay as they are.
new_run <- function(tasks, settings, path, kept = NULL) {
  participants <- data.frame(
    id = vapply(tasks, `[[`, "", "id"),
    seed = vapply(tasks, function(task) task$settings$seed, 0),
    key = vapply(tasks, `[[`, "", "key"),
    status = "pending", reason = NA_character_
  )
  participants <- bind_frames(list(participants, kept))
  participants <- take_rows(participants, order(participants$id, method = "radix"))
  list(
    format = store_format, version = package_release(), settings = settings,
    path = if (is.character(path)) normalizePath(path, "/", mustWork = FALSE),
    participants = participants, time = Sys.time()
  )
}

# The latest run in `output`, or NULL if there has been none.
stored_run <- function(output) {
  file <- file.path(output, "study.rds")
  if (!file.exists(file)) {
    return(NULL)
  }
  run <- read_saved(file)
  if (!is_number(run[["format"]], whole = TRUE, infinite = FALSE)) {
    fail(file, " is damaged, or was not written by mobility_study(). Move it away to start again.")
  }
  if (run$format > store_format) {
    fail(output, " was written by mobimpute ", run$version, " in a newer format. Update mobimpute.")
  }
  run
}

read_saved <- function(file) {
  saved <- or_null(readRDS(file))
  if (is.list(saved)) saved
}

# Stops if writing to `output` could do harm. Returns the run saved there, if any.
check_store <- function(output, path) {
  if (!nzchar(check_string(output))) {
    fail("`output` must name a folder.")
  }
  inside <- is.character(path) &&
    any(startsWith(folder_prefix(output), folder_prefix(path)), na.rm = TRUE)
  if (inside) {
    fail("`output` must be outside `path`, or results would be taken for a participant's data.")
  }
  run <- stored_run(output)
  tables <- file.path(output, c("measures.csv", "status.csv", "dictionary.csv", "notes.csv"))
  tables <- c(tables, file.path(output, "draws.csv"))
  taken <- tables[file.exists(tables)]
  if (is.null(run) && length(taken) && !dir.exists(file.path(output, "participants"))) {
    fail(taken[1], " is not part of a saved study, and would be replaced. Choose another `output`.")
  }
  run
}

# The full path with a final slash, also of a folder that is yet to be made.
folder_prefix <- function(paths) {
  resolve <- function(path) {
    if (is.na(path) || path == dirname(path) || file.exists(path)) {
      return(sub("/*$", "/", normalizePath(path, "/", mustWork = FALSE)))
    }
    paste0(resolve(dirname(path)), basename(path), "/")
  }
  vapply(paths, resolve, "")
}

make_folder <- function(folder) {
  if (!dir.exists(folder) && !dir.create(folder, showWarnings = FALSE, recursive = TRUE)) {
    fail("Cannot make the folder ", shown(folder), ".")
  }
  folder
}

# A record for each row of a run's `participants`.
stored_records <- function(output, participants, found = "done") {
  load <- function(id, key, status, reason, earlier_key = NA, ...) {
    earlier <- if (status == "pending" && !is.na(earlier_key)) list(id = id, key = earlier_key)
    if (status == "done") {
      status <- "failed"
      reason <- "The saved result is missing, damaged or replaced. Run the study again."
    }
    stored_record(output, list(id = id, key = key), found) %||%
      (if (!is.null(earlier)) stored_record(output, earlier, status)) %||%
      unfinished(id, status, reason)
  }
  if (!is.null(participants)) .mapply(load, participants, NULL)
}

# An id may hold any character, and some file systems ignore case.
record_file <- function(output, id) {
  file.path(output, "participants", paste0(substr(cli::hash_sha256(id), 1, 32), ".rds"))
}

# The saved record for exactly this task, or NULL.
stored_record <- function(output, task, status = "reused") {
  record <- if (!is.null(output)) read_saved(record_file(output, task$id))
  if (identical(record[["key"]], task$key)) replace(record, "status", status)
}
