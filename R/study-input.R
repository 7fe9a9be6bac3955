# Who is in a study. For each id, `source` holds the arguments with which mobility_measures() finds
# their fixes, and `fingerprint` is a hash that changes when those do.

study_inputs <- function(path, settings) {
  if (is.data.frame(path)) table_inputs(path, settings) else file_inputs(path, settings)
}

file_inputs <- function(path, settings) {
  native_paths(path)
  # Workers may have another working directory.
  path <- normalizePath(path, "/")
  listed <- function(part) {
    files <- list_participants(part, settings[["columns"]], date_order = settings[["date_order"]])
    Map(file_input, files, names(files), list(path))
  }
  # A folder at a time, where that can be done, keeps the memory level however large the study.
  ids <- participant_folders(path)
  inputs <- do.call(c, lapply(file.path(path, ids), listed))
  if (!length(inputs) || !all(names(inputs) %in% ids) || anyDuplicated(names(inputs))) {
    inputs <- listed(path)
  }
  named <- nzchar(names(inputs))
  if (!any(named)) {
    fail(
      "Found no participants in ", some_of(dQuote(path, FALSE), 3), ". A study has a folder or ",
      "file for each, or a column of ids. For one person, use mobility_measures()."
    )
  }
  if (!all(named)) {
    warn("Left out what is damaged or names no participant in ", inputs[!named][[1]]$files, ".")
  }
  inputs[named]
}

file_input <- function(files, id, path) {
  # A study that is moved, or downloaded again under another name, is the same study.
  stamps <- replace(as.list(files), "file", list(basename(files$file)))
  list(
    source = list(x = path, id = id), fingerprint = cli::hash_obj_sha256(stamps),
    files = some_of(files$file)
  )
}

# The ids of a folder of `<id>/gps`. None, if there may be GPS data elsewhere in it.
participant_folders <- function(path) {
  children <- if (length(path) == 1) list.files(path) else character()
  own <- dir.exists(file.path(path, children, "gps"))
  others <- children[!own]
  below <- list.files(file.path(path, others), recursive = TRUE, include.dirs = TRUE)
  elsewhere <- grepl("(^|/)(gps|trajectory)$|[.]zip$", c(others, below), ignore.case = TRUE)
  if (any(elsewhere)) character() else children[own]
}

table_inputs <- function(fixes, settings) {
  column <- check_column_names(settings[["columns"]])[["id"]] %||% "id"
  if (!column %in% names(fixes)) {
    fail(
      "The table of fixes has no column `", column, "`. Name the column of participants with ",
      "`columns = c(id = ...)`. For one person, use mobility_measures()."
    )
  }
  if (!nrow(fixes)) {
    fail("The table of fixes has no rows.")
  }
  ids <- as_ids(fixes[[column]], "path")
  fixes[[column]] <- NULL
  fixes[["id"]] <- ids
  # What was dropped from the whole table is no one participant's loss.
  attr(fixes, "dropped") <- NULL
  # No other column, such as that of the device, may split a participant.
  columns <- utils::modifyList(as.list(settings[["columns"]]), list(id = NA))
  lapply(split_by_id(fixes, unique(ids)), function(own) {
    list(source = list(x = own, columns = columns), fingerprint = cli::hash_obj_sha256(own))
  })
}
