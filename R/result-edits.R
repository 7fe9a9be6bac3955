# What is kept beside a result follows an edit of its columns, or says that it no longer matches.

# `out` is `x` after an assignment, in which its ids may have been recoded row by row.
follow_ids <- function(out, x) {
  pairs <- if (length(own_classes(out)) && !identical(out[["id"]], x[["id"]])) id_pairs(out, x)
  if (is.null(pairs)) out else keep_result(out, out, recoded_knowledge(knowledge(out), pairs))
}

# The `old` and `new` ids, if they differ and are one to one.
id_pairs <- function(out, x) {
  old <- as.character(x[["id"]])
  new <- as.character(out[["id"]])
  if (all(length(old) == length(new), !identical(old, new), !anyNA(new), same_rows(out, x))) {
    pairs <- unique(new_frame(list(old = old, new = new)))
    if (!anyDuplicated(pairs$old) && !anyDuplicated(pairs$new)) pairs
  }
}

# Not so after `x[] <- x[sorted, ]`, which moves the ids with their rows.
same_rows <- function(out, x) {
  shared <- setdiff(intersect(names(out), names(x)), "id")
  same <- vapply(shared, function(name) identical(out[[name]], x[[name]]), NA)
  all(same) || mean(same) > 1 / 2
}

recoded_knowledge <- function(known, pairs) {
  # Someone without rows keeps their id, unless another has taken it.
  recode <- function(ids) {
    kept <- ifelse(ids %in% pairs$new, paste(ids, "(former id)"), ids)
    as.character(ifelse(ids %in% pairs$old, pairs$new[match(ids, pairs$old)], kept))
  }
  in_table <- function(table) {
    if (per_participant(table)) table$id <- recode(table$id)
    table
  }
  known <- lapply(known, in_table)
  if (!is.null(known[["settings"]])) {
    restored <- restore_positions(known$settings)
    known$settings <- withhold_positions(
      replace(unclass(known$settings), names(restored), lapply(restored, in_table))
    )
  }
  if (!is.null(known[["participant_settings"]])) {
    names(known$participant_settings) <- recode(names(known$participant_settings))
  }
  # The files still go by the old ids.
  known[names(known) != "path"]
}

# After an edit that could not be followed, the same people would be counted under both ids.
warn_of_changed_ids <- function(x) {
  status <- attr(x, "status", exact = TRUE)
  unknown <- setdiff(as.character(x[["id"]]), status$id)
  if (length(unknown) && any(status$rows > 0 & !status$id %in% x[["id"]])) {
    warn(
      "The column `id` was changed, and no longer matches the study's status (", some_of(unknown),
      "). People may be counted twice. Recode one to one, as with `x$id <- ...`."
    )
  }
}

# The measures whose values in `x` are not the ones that were estimated. A value set to NA is
# only left out.
edited_measures <- function(x) {
  spread <- attr(x, "spread", exact = TRUE)
  at <- spread_rows(x, spread)
  edited <- function(name) {
    made <- spread[[name]][at, 1]
    !is.numeric(x[[name]]) || any(!is.na(at) & !is.na(x[[name]]) & !(x[[name]] == made) %in% TRUE)
  }
  Filter(edited, intersect(names(Filter(is.matrix, spread)), names(x)))
}

changed_text <- function(names) {
  paste0(some_of(paste0("`", names, "`")), if (length(names) > 1) " were" else " was", " changed")
}

# `draws` are those of the `rows` of `x`.
follow_edits <- function(draws, x, rows) {
  edited <- edited_measures(x)
  if (length(edited)) {
    warn(
      changed_text(edited), " since the draws were made, and so left out of them. Make the same ",
      "change to the result of study_draws() instead."
    )
  }
  for (name in intersect(measure_columns(draws), names(x))) {
    draws[[name]] <- if (!name %in% edited) replace(draws[[name]], is.na(x[[name]][rows]), NA)
  }
  draws
}

# Bounds that were not changed along with their measure become NA.
without_stale_bounds <- function(x) {
  outside <- function(name) {
    bounds <- lapply(paste0(name, c("_lower", "_upper")), function(bound) x[[bound]])
    is.numeric(x[[name]]) && any(x[[name]] < bounds[[1]], x[[name]] > bounds[[2]], na.rm = TRUE)
  }
  stale <- Filter(outside, edited_measures(x))
  if (length(stale)) {
    warn(changed_text(stale), " without the bounds, so those are not used.")
    x[intersect(outer(stale, c("_lower", "_upper"), paste0), names(x))] <- NA_real_
  }
  x
}
