# Means over the valid windows of a result, with intervals where it has draws.

# `x` with a row for each person and window, and `valid`. Any draws are in its attribute "draws".
as_windows <- function(x) {
  if (!length(window_columns(check_columns(x, character())))) {
    fail("`x` must be a table of measures, with the column `date`, or `start` and `end`.")
  }
  if (!nrow(x)) {
    fail("`x` has no rows.")
  }
  if (!is_draws(x)) {
    return(check_single_windows(with_valid(x)))
  }
  x <- draws_with_valid(x)
  keys <- window_keys(x)
  first <- which(!duplicated(keys))
  window <- match(keys, keys[first])
  windows <- take_rows(unclass(x)[names(x) != ".imp"], first)
  for (name in setdiff(names(x)[vapply(x, is.numeric, NA)], c(".imp", "id"))) {
    windows[[name]] <- summarise_measure(x[[name]], name, window, length(first), 0.5)$estimate
  }
  structure(
    windows,
    settings = attr(x, "settings"), participant_settings = attr(x, "participant_settings"),
    draws = x
  )
}

# One person's draws know the quality of their windows, also if they lack the column `valid`.
draws_with_valid <- function(draws) {
  if (is.null(draws[["valid"]]) && !is.null(attr(draws, "windows"))) {
    windows <- summarise_draws(draws, 0.95, default_valid)
    own <- function(x) window_keys(new_frame(unclass(x)[window_columns(x)]))
    draws$valid <- windows$valid[match(own(draws), own(windows))]
  }
  with_valid(draws)
}

has_draws <- function(x) {
  NROW(attr(x, "draws", exact = TRUE)) > 0
}

# The columns of a summary with `size` rows, in which row `rows[i]` of `x` counts for `group[i]`.
# Its attribute "spread" holds each measure's matrix, if there are draws.
average_windows <- function(x, rows, group, size, measures, min_days, level,
                            statistic = "mean") {
  valid <- x$valid[rows]
  counts <- list(tabulate(group, size), tabulate(group[valid], size))
  names(counts) <- count_names(x)
  average <- function(values) {
    values <- as.matrix(values)[rows[valid], , drop = FALSE]
    centres <- matrix(NA_real_, size, ncol(values))
    centres[sort(unique(group[valid])), ] <- group_centres(values, group[valid], statistic)
    replace(centres, is.nan(centres), NA)
  }
  means <- lapply(unclass(x)[measures], function(values) average(as.double(values))[, 1])
  draws_of <- if (has_draws(x)) draws_by_window(x)
  summaries <- if (has_draws(x)) {
    edited <- intersect(edited_measures(x), measures)
    if (length(edited)) {
      inform(changed_text(edited), " since the draws were made, so there is no interval.")
    }
    random <- is_random(attr(x, "settings"))
    across <- function(name, mean) across_draws(average(draws_of(name)), mean, level, random)
    Map(across, measures, means)
  }
  structure(
    c(counts, means, bound_columns(summaries), list(valid = counts[[2]] >= min_days)),
    spread = lapply(summaries, `[[`, "spread")
  )
}

# A row for each group that occurs, in order, and a column for each of `values`.
group_centres <- function(values, group, statistic) {
  if (statistic == "mean") {
    return(rowsum(values, group, na.rm = TRUE) / rowsum(0 + !is.na(values), group))
  }
  medians <- function(rows) apply(values[rows, , drop = FALSE], 2, stats::median, na.rm = TRUE)
  as.double(do.call(rbind, lapply(split(seq_along(group), group), medians)))
}

count_names <- function(x) {
  paste0(c("", "valid_"), window_noun(x), "s")
}

# A window that stands twice, as after a join to several surveys, would count twice.
check_single_windows <- function(x) {
  twice <- anyDuplicated(paste(x[[".imp"]], window_keys(x)))
  if (twice) {
    fail("`x` must have one row for each participant and window; see row ", twice, ".")
  }
  x
}

# A function that gives a measure's draws as a matrix with the rows of `x`. They are NA where they
# do not average to the value in `x`, which the user has then changed or added.
draws_by_window <- function(x) {
  draws <- attr(x, "draws", exact = TRUE)
  window <- match(window_keys(draws), window_keys(x))
  kept <- which(!is.na(window))
  imp <- match(draws$.imp, unique(draws$.imp))
  if (anyDuplicated(imp[kept] * as.double(nrow(x)) + window[kept])) {
    fail("`x` has a window twice in one draw.")
  }
  function(name) {
    values <- matrix(NA_real_, nrow(x), max(imp))
    values[cbind(window[kept], imp[kept])] <- draws[[name]][kept] %||% NA
    values[is.na(x[[name]]), ] <- NA
    # Earlier releases took the mean of the times of day too.
    estimate <- summarise_measure(values, name, row(values), nrow(x), 0.5)$estimate
    off <- abs(cbind(estimate, rowMeans(values, na.rm = TRUE)) - x[[name]])
    off <- pmin(off[, 1], off[, 2], na.rm = TRUE) / pmax(abs(x[[name]]), 1)
    if (isTRUE(all(off[!is.na(x[[name]]) & x$valid] < 1e-8))) values else values * NA
  }
}

# `values` has a row for each of `estimate`, and a column for each draw.
across_draws <- function(values, estimate, level, random) {
  group <- as.integer(row(values))
  bounds <- rs_summarise(as.double(values), group, nrow(values), level)
  alone <- random & rowSums(!is.na(values)) < 2
  list(
    lower = replace(pmin(bounds$lower, estimate), alone, NA),
    upper = replace(pmax(bounds$upper, estimate), alone, NA),
    spread = spread_of(as.double(values), group, estimate, random)
  )
}
