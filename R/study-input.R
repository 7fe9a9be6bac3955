# Who is in a study. For each id, `source` holds the arguments with which mobility_measures() finds
# their fixes, and `fingerprint` is a hash that changes when those do.

# `named` are the ids that the call or its store already uses. The attribute `columns` is that
# argument, where it had to be changed to find them.
study_inputs <- function(path, settings, named = NULL) {
  if (is.data.frame(path)) table_inputs(path, settings) else file_inputs(path, settings, named)
}

# Where the fixes of a result of mobility_study() are, under the ids that it has.
result_inputs <- function(x) {
  study_inputs(attr(x, "path"), attr(x, "settings"), study_status(x)$id)
}

file_inputs <- function(path, settings, named = NULL) {
  native_paths(path)
  # Workers may have another working directory.
  path <- normalizePath(path, "/")
  catalog <- study_catalog(path, settings, named = named)
  skipped <- new_frame(catalog$skipped)
  if (!length(catalog$ids)) {
    troubled <- take_rows(skipped, which(skipped$notice != "quiet"))
    fail(
      "Found no participants in ", some_of(dQuote(path, FALSE), 3), ". A study has a folder or ",
      "file for each, or a column of ids; `id_pattern` settles any other layout. For one person, ",
      "use mobility_measures().",
      if (nrow(troubled)) paste0("\n", first_causes(troubled))
    )
  }
  report_unread(skipped, listed = FALSE)
  inputs <- keep_path_names(catalog_inputs(catalog, path), named, path, settings)
  holds <- function(guess) guess$kind != "overruled" || is.null(attr(inputs, "renamed"))
  tell(c(other_files_note(skipped), guess_notes(Filter(holds, catalog$guesses))))
  inputs
}

catalog_inputs <- function(catalog, path) {
  sapply(catalog$ids, file_input, catalog$handle, path, simplify = FALSE)
}

# The `ids`, what is nobody's in `skipped`, `guesses`, and the engine's `handle`. Folders and
# archives are listed once, and a table of many people is parsed once. Its rows wait in memory up to
# `budget` bytes, and beyond that in a temporary file.
study_catalog <- function(path, settings = list(), budget = 32e6, named = NULL) {
  options <- read_options(
    settings[["columns"]], clean_rules(settings[["clean"]] %||% TRUE),
    date_order = settings[["date_order"]], id_pattern = settings[["id_pattern"]]
  )
  options$named <- valid_text(as.character(named))
  spool <- path_bytes(tempfile("rows", tempdir(check = TRUE)))
  job <- rs_catalog(native_paths(path), options, spool, budget, check_threads(NULL))
  stop_if_refused(await(job, "Listing participants"))
}

# A data frame of `file`, `size`, and `modified` (Unix seconds) on disk or `crc` in an archive.
participant_files <- function(catalog, id) {
  new_frame(native(rs_catalog_files(catalog, id)))
}

# The path carries the catalog, so that reading this person does not walk or parse the study again.
file_input <- function(id, catalog, path) {
  files <- participant_files(catalog, id)
  # A study that is moved, or downloaded again under another name, is the same study.
  stamps <- replace(as.list(files), "file", list(sub("^.*[/\\]", "", files$file)))
  list(
    source = list(x = structure(path, share = catalog), id = id),
    fingerprint = cli::hash_obj_sha256(stamps), files = some_of(files$file)
  )
}

# One person's share of the catalog that `path` carries, as bytes that can be sent to a worker. NULL
# if it carries none that this process can use.
share_of <- function(path, id) {
  share <- if (is.character(path) && !is.null(id)) attr(path, "share", exact = TRUE)
  if (is.null(share) || is.raw(share)) share else native(rs_catalog_share(share, id))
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
  written <- unique(ids)
  at <- match(ids, written)
  known <- native(rs_read_ids(list(id = valid_text(written))))
  respelt <- which(known$id != valid_text(written))
  ids <- replace(written, respelt, known$id[respelt])[at]
  totals <- written[known$summary & tabulate(at) == 1]
  if (length(totals)) {
    inform("Left out the row of totals ", some_of(dQuote(totals, FALSE)), ".")
  }
  fixes[[column]] <- NULL
  fixes[["id"]] <- ids
  # What was dropped from the whole table is no one participant's loss.
  attr(fixes, "dropped") <- NULL
  # No other column, such as that of the device, may split a participant.
  columns <- utils::modifyList(as.list(settings[["columns"]]), list(id = NA))
  lapply(split_by_id(fixes, setdiff(ids, totals)), function(own) {
    list(source = list(x = own, columns = columns), fingerprint = cli::hash_obj_sha256(own))
  })
}
