# Several runs may share a store. Each holds its lock only while it begins and while it ends.

# Writes what the run is about to do.
open_store <- function(output, run, saved) {
  # Younger leftovers may belong to workers that are still running.
  parts <- list.files(output, "^[.]mobimpute-.*[.]part$", TRUE, full.names = TRUE, recursive = TRUE)
  file.remove(parts[which(file.mtime(parts) < Sys.time() - 86400)])
  run$participants$earlier_key <- earlier_keys(run, saved)
  save_whole(run, file.path(output, "study.rds"))
}

# Until someone's new data are measured, their last result stands if it has the same settings.
earlier_keys <- function(run, saved) {
  keys <- rep(NA_character_, nrow(run$participants))
  if (!identical(saved$version, run$version)) {
    return(keys)
  }
  before <- take_rows(saved$participants, match(run$participants$id, saved$participants$id))
  same <- rowSums(!unchanged_settings(saved, run$settings, run$participants$id)) == 0
  earlier <- ifelse(before$status %in% "done", before$key, before[["earlier_key"]] %||% NA)
  replace(keys, same, earlier[same])
}

# Merges this run's `records` into the store as it is now, which another run may have changed.
close_store <- function(output, own, records) {
  run <- stored_run(output) %||% own
  people <- run$participants
  at <- match(people$id, vapply(records, `[[`, "", "id"))
  ours <- !is.na(at) & people$key == own$participants$key[match(people$id, own$participants$id)]
  taken <- setdiff(vapply(records, `[[`, "", "id"), people$id[ours])
  if (length(taken)) {
    warn("A later run took over ", some_of(taken), ", so the store holds its results for them.")
  }
  records <- records[at]
  records[!ours] <- stored_records(output, take_rows(people, which(!ours)), "reused")
  study <- new_study(records, run, output)
  status <- study_status(study)
  run$participants$status <- sub("reused", "done", status$status, fixed = TRUE)
  run$participants$reason <- status$reason
  run$participants$earlier_key[status$status != "pending"] <- NA
  save_whole(run, file.path(output, "study.rds"))
  measures <- with_local_times(study, study)
  tables <- list(
    measures = measures, status = status, dictionary = mobility_dictionary(measures),
    notes = mobility_notes(study)
  )
  for (name in names(tables)) {
    write <- function(file) write_table(tables[[name]], file)
    write_whole(file.path(output, paste0(name, ".csv")), write)
  }
  store_draws(study, output)
}

# A slow run must not replace what a later one has made of newer data or other settings.
store_record <- function(output, record) {
  people <- stored_run(output)$participants
  if (!isTRUE(people$key[match(record$id, people$id)] != record$key)) {
    save_whole(c(list(format = store_format), record), record_file(output, record$id))
  }
}
