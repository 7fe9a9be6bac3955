# Who is in a study. For each id, `source` holds the arguments with which mobility_measures() finds
# their fixes, and `fingerprint` is a hash that changes when those do.

study_inputs <- function(path, settings) {
  if (is.data.frame(path)) table_inputs(path, settings) else file_inputs(path, settings)
}

file_inputs <- function(path, settings) {
  native_paths(path)
  # Workers may have another working directory.
  path <- normalizePath(path, "/")
  files <- list_participants(path, settings[["columns"]], date_order = settings[["date_order"]])
  named <- nzchar(names(files))
  if (!any(named)) {
    fail(
      "Found no participants in ", some_of(dQuote(path, FALSE), 3), ". A study has a folder or ",
      "file for each, or a column of ids. For one person, use mobility_measures()."
    )
  }
  if (!all(named)) {
    warn(
      "Left out what is damaged or names no participant in ", some_of(files[!named][[1]]$file), "."
    )
  }
  input <- function(files, id) {
    # A study that is moved, or downloaded again under another name, is the same study.
    files$file <- basename(files$file)
    list(source = list(x = path, id = id), fingerprint = cli::hash_obj_sha256(as.list(files)))
  }
  Map(input, files[named], names(files)[named])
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
