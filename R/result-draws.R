# From one person's draws to a row for each window. With `valid`, the windows are judged too.
summarise_draws <- function(draws, level, valid = NULL, windows = attr(draws, "windows")) {
  if (is.null(windows) || !all(c(".imp", names(windows$labels)) %in% names(draws))) {
    fail("`x` has lost columns or attributes that mobility_draws() gave it. Take rows only.")
  }
  if (!nrow(draws)) {
    fail("`x` has no rows.")
  }
  settings <- attr(draws, "settings")
  settings$draws <- as.double(length(unique(draws$.imp)))
  settings$level <- level
  window <- window_of_rows(draws, windows)
  present <- sort(unique(window))
  group <- match(window, present)
  values <- as.list(draws)[setdiff(names(draws), c(".imp", "valid", names(windows$labels)))]
  measured <- vapply(values, function(column) is.numeric(column) || is.logical(column), NA)
  others <- constant_columns(values[!measured], group)
  values <- lapply(values[measured], as.double)
  summaries <- Map(summarise_measure, values, names(values), list(group), length(present), level)
  bounds <- bound_columns(summaries)
  if (is_random(settings)) {
    bounds <- lapply(bounds, replace, tabulate(group) == 1, NA_real_)
  }
  rows <- function(columns) take_rows(columns, present)
  labels <- rows(windows$labels)
  estimates <- lapply(summaries, `[[`, "estimate")
  columns <- c(labels, estimates, bounds, rows(windows$quality))
  spread <- Map(spread_of, values, list(group), estimates, is_random(settings), names(values))
  # Draws that version 0.1.0 saved do not know the minutes of their windows.
  if (!is.null(valid) && !is.null(windows$minutes)) {
    passed <- passes_rule(new_frame(columns), rows(windows$minutes), valid, settings)
    columns$valid <- columns[["valid"]] %||% passed
    spread$.valid <- matrix(passed)
  } else {
    valid <- NULL
  }
  # Columns that were added after `valid` follow it.
  columns <- columns[order(names(columns) %in% setdiff(after_valid, names(labels)))]
  columns <- c(columns, others[setdiff(names(others), names(columns))])
  keys <- c(if (inherits(draws, "study_draws")) "id", window_columns(labels))
  structure(
    new_frame(columns, c(intersect("mobility_change", class(draws)), "mobility_measures")),
    settings = withhold_positions(c(settings, valid = valid)),
    dropped = attr(draws, "dropped"),
    spread = new_frame(c(labels[keys], spread))
  )
}

# Columns that the user added and that have no mean, such as text, with a value for each `group`.
constant_columns <- function(columns, group) {
  first <- match(seq_len(max(group)), group)
  is_constant <- function(column) is.null(dim(column)) && identical(column, column[first[group]])
  constant <- vapply(lapply(columns, unname), is_constant, NA)
  lapply(columns[constant], `[`, first)
}

# `<measure>_lower` and `<measure>_upper` from each measure's list of `lower` and `upper`.
bound_columns <- function(summaries) {
  bounds <- c(list(), unlist(lapply(summaries, `[`, c("lower", "upper")), recursive = FALSE))
  stats::setNames(bounds, sub("[.](lower|upper)$", "_\\1", names(bounds)))
}

# The window that each row of draws belongs to, also after rows were dropped or reordered.
window_of_rows <- function(draws, windows) {
  labels <- windows$labels
  in_order <- function() rep_len(seq_len(nrow(labels)), nrow(draws))
  window <- windows$of_rows %||%
    if (identical(c(take_rows(labels, in_order())), as.list(draws)[names(labels)])) {
      in_order()
    } else {
      match_windows(draws, labels)
    }
  if (anyDuplicated(match(draws$.imp, draws$.imp) * as.double(nrow(labels)) + window)) {
    fail("`x` has a window twice in one draw: it must come from one call of mobility_draws().")
  }
  window
}

match_windows <- function(draws, labels) {
  key <- function(x) {
    do.call(paste, c(unname(lapply(as.list(x)[names(labels)], unclass)), sep = "\r"))
  }
  # Windows that are alike in every column are told apart by their order within a draw.
  numbered <- function(keys, draw) {
    paste(keys, stats::ave(seq_along(keys), paste(draw, keys), FUN = seq_along))
  }
  window <- match(numbered(key(draws), draws$.imp), numbered(key(labels), 0))
  if (anyNA(window)) {
    fail("`x` has windows that its call of mobility_draws() did not make.")
  }
  window
}
