# Beiwe's `<id>/survey_answers/<survey>/<UTC time>.csv`. The engine finds, unpacks and decodes them.

# One row for each file: its `file`, `folder` (from the root, with slashes), `id`, `name` and
# `text`, and the `cause` if it cannot be read. With `shallow`, the CSV files of one folder.
read_texts <- function(path, shallow = FALSE) {
  job <- rs_read_texts(native_paths(path), shallow, check_threads(NULL))
  new_frame(stop_if_refused(await(job, "Reading surveys")))
}

# Adds `survey` from each file's place; NA where that is not as Beiwe lays it out.
place_surveys <- function(files) {
  layout <- "(?i)^.+/survey_answers/([^/]+)(?:/.*)?$"
  fits <- grepl(layout, files$folder, perl = TRUE)
  files$survey <- replace(sub(layout, "\\1", files$folder, perl = TRUE), !fits, NA)
  misplaced <- !fits & !nzchar(files$cause)
  files$cause[misplaced] <- "it is not in a folder <id>/survey_answers/<survey>"
  files
}

# Adds each file's `time` and its `table` of `survey_fields`, or else a `cause`.
parse_surveys <- function(files) {
  files$time <- submission_time(files$name)
  files$table <- lapply(files$text, parse_survey)
  blame <- function(faulty, cause) replace(files$cause, faulty & !nzchar(files$cause), cause)
  files$cause <- blame(is.na(files$time), "its name does not give the time of the submission")
  files$cause <- blame(
    vapply(files$table, is.null, NA),
    "it is cut off, or does not have the five columns of Beiwe's survey answers"
  )
  files
}

# From a file's name; NA if it has none.
submission_time <- function(name) {
  as.POSIXct(chartr(":T", "_ ", name), "UTC", format = "%Y-%m-%d %H_%M_%S")
}

# "Could not read 2 survey files.", with the first few and their causes.
unread_surveys <- function(files) {
  paste0("Could not read ", count_of(nrow(files), "survey file"), ".\n", first_causes(files))
}

# Each registration of an Android phone in `<id>/identifiers`: `id`, `time` and the app's `version`
# as a number, 3.05 for 3.5.
android_versions <- function(files) {
  row <- "(?im)^[^\n]*[,;\t]\"?android\"?[,;\t].*[,;\t][^,;\t\n0-9]*([0-9]+)[.]([0-9]+)[^,;\t\n]*$"
  found <- regmatches(files$text, regexec(row, files$text, perl = TRUE))
  versions <- new_frame(list(
    id = files$id, time = submission_time(files$name),
    version = vapply(found, function(parts) sum(as.double(parts[2:3]) / c(1, 100)), 0)
  ))
  take_rows(versions, which(stats::complete.cases(versions)))
}
