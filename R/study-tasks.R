# A task is one participant's share of a run.

study_tasks <- function(ids, inputs, settings, enrolled) {
  task <- function(id, own) participant_task(id, inputs[[id]], own, names(inputs), enrolled)
  Map(task, as.character(ids), own_settings(settings, ids), USE.NAMES = FALSE)
}

# All that a worker needs for one participant. `verdict` is their record if there is nothing to run.
participant_task <- function(id, input, settings, found = NULL, enrolled = NULL) {
  settings$seed <- participant_seed(settings$seed, id)
  task <- list(id = id, source = input$source, settings = settings, version = package_release())
  task$key <- cli::hash_obj_sha256(list(task$version, id, input$fingerprint, settings))
  task$fields <- fields_of(settings[["exposures"]])
  task$verdict <- if (is.null(input)) {
    # The ids of a study are all alike, so only another spelling of the same one is worth a hint.
    near <- if (id %in% enrolled) found[plain_id(found) == plain_id(id)] else found
    reason <- paste0("There are no GPS data for this id.", did_you_mean(id, near))
    unfinished(id, if (id %in% enrolled) "no data" else "failed", reason)
  } else if (is.null(settings[["tz"]])) {
    unfinished(id, "failed", "`tz` has no time zone for this id.")
  } else if (is.data.frame(settings[["by"]]) && !nrow(settings[["by"]])) {
    unfinished(id, "skipped", "`by` has no window for this id.")
  }
  task
}

# The first 52 bits of the SHA-256 of "<seed> <id>": whole numbers that a double holds exactly.
participant_seed <- function(seed, id) {
  digest <- cli::hash_sha256(enc2utf8(paste(sprintf("%.0f", seed + 0), id)))
  as.double(paste0("0x", substr(digest, 1, 13)))
}

package_release <- function() {
  unname(getNamespaceVersion("mobimpute"))
}
