# From a study's draws to a row for each person and window.

# The attribute `study` has the study's rows, from which the data quality comes. Draws that were
# stacked from several studies have none.
study_from_draws <- function(draws, level, valid) {
  if (!is.null(valid)) {
    fail("The study has judged its windows. Give `valid` to mobility_study(), or set `x$valid`.")
  }
  study <- attr(draws, "study", exact = TRUE)
  named <- c("id", window_columns(study %||% draws))
  check_columns(draws, c(".imp", named), "x")
  # The other columns of `by` stand before the measures.
  before <- names(study)[cumsum(names(study) %in% measure_columns(study %||% draws)) == 0]
  labels <- intersect(union(before, named), names(draws))
  key <- function(x) {
    do.call(paste, c(list(window_keys(x)), unname(unclass(x)[setdiff(labels, named)])))
  }
  keys <- key(draws)
  first <- which(!duplicated(keys))
  at <- if (!is.null(study)) match(keys[first], key(study)) else rep(NA_integer_, length(first))
  first <- first[order(at)]
  at <- at[order(at)]
  measured <- outer(measure_columns(study %||% draws), c("", "_lower", "_upper"), paste0)
  quality <- setdiff(names(study), c(setdiff(names(draws), "valid"), measured))
  quality <- take_rows(unclass(study)[quality], at)
  quality <- replace(c(quality), "valid", list(draws[["valid"]][first] %||% quality[["valid"]]))
  windows <- list(
    labels = take_rows(unclass(draws)[labels], first), quality = Filter(Negate(is.null), quality),
    of_rows = match(keys, keys[first])
  )
  out <- summarise_draws(draws, level, windows = windows)
  with_level <- function(settings) {
    withhold_positions(replace(unclass(settings), c("draws", "level"), made[c("draws", "level")]))
  }
  made <- attr(out, "settings")
  known <- knowledge(study)
  known[c("settings", "spread")] <- list(made, attr(out, "spread"))
  known$participant_settings <- lapply(attr(draws, "participant_settings"), function(own) {
    if (length(own)) with_level(own)
  })
  if (!is.null(study)) {
    known$spread$.valid <- matrix(passed_rule(study)[at])
    known$draws <- take_rows(unclass(draws)[names(draws) != "valid"], seq_len(nrow(draws)))
    class(out) <- sub("mobility_measures", "mobility_study", class(out), fixed = TRUE)
  }
  keep_result(out, out, known)
}
