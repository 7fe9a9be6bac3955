# The recovery curve: the pictures of measures over time, on the days since the event.

change_picture <- function(x, measures = NULL, id = NULL) {
  x <- rows_of_people(check_drawable(x, c("day", "valid")), id)
  compared <- sub("_change$", "", grep("_change$", names(x), value = TRUE))
  usual <- c("DistTravelled", "TimeOutOfHome", "Hometime", "RoG", "SigLocsVisited")
  measures <- measures %||% utils::head(union(intersect(usual, compared), compared), 4)
  if (!is.character(measures) || !length(measures) || !all(measures %in% compared)) {
    fail("`measures` must name measures that were compared in `x`, not ", shown(measures), ".")
  }
  columns <- paste0(measures, "_change")
  days <- change_estimates(x, columns)
  several <- length(unique(days[["id"]])) > 1
  shown <- if (several) without_extremes(days, columns) else days
  picture <- on_event_days(if (several) {
    study_picture(shown, columns, align = "calendar")
  } else {
    measures_picture(days, columns)
  })
  names(picture$panels) <- sub("_change", "", names(picture$panels), fixed = TRUE)
  guides <- list(
    new_layer("segment", guide_lines(picture$panels, y = 0), "black", "Baseline", style = 2),
    new_layer("segment", guide_lines(picture$panels, x = 0), "vermillion", "Event")
  )
  who <- if (several) count_of(length(unique(days$id)), "participant") else days[["id"]][1]
  new_picture(
    picture$panels, c(picture$layers, guides),
    paste(c("Change from baseline", who), collapse = ": "),
    if (any(shown[columns] != days[columns], na.rm = TRUE)) "Extreme changes stand at the edge.",
    x_label = "Days since the event"
  )
}

# A row for each day that has a change, with the day for its date. Draws give their intervals.
change_estimates <- function(x, columns) {
  days <- as_days(x)
  level <- level_of(x)
  table <- new_frame(c(
    unclass(days)[grepl("^(id|valid)$|_change", names(days))], list(date = .Date(round(days$day)))
  ))
  if (is_draws(x)) {
    draws_of <- draws_by_window(days)
    random <- is_random(attr(x, "settings"))
    bounds <- sapply(columns, simplify = FALSE, function(name) {
      across_draws(draws_of(name), days[[name]], level, random)
    })
    table[names(bound_columns(bounds))] <- bound_columns(bounds)
  }
  known <- row_ids(table) %in% row_ids(table)[rowSums(!is.na(table[columns])) > 0]
  if (!any(known)) {
    fail("`x` has no change to draw: nobody has an event and a baseline.")
  }
  structure(take_rows(table, which(known)), settings = list(level = level))
}

# One long journey would flatten everyone's curve, so changes stop at Tukey's far fences, or at
# twice the furthest of the days' medians.
without_extremes <- function(days, columns) {
  days[columns] <- lapply(days[columns], function(change) {
    quartiles <- stats::quantile(change, c(0.25, 0.75), na.rm = TRUE, names = FALSE)
    medians <- tapply(change, days$date, stats::median, na.rm = TRUE)
    edges <- range(quartiles + c(-3, 3) * diff(quartiles), 2 * medians, 0, na.rm = TRUE)
    if (isTRUE(diff(quartiles) > 0)) pmin(pmax(change, edges[1]), edges[2]) else change
  })
  days
}

on_event_days <- function(picture) {
  in_days <- function(part) {
    for (name in intersect(c("x", "xend"), names(part))) part[[name]] <- as.double(part[[name]])
    part
  }
  picture$panels <- lapply(picture$panels, in_days)
  picture$layers <- lapply(picture$layers, function(layer) {
    replace(layer, "data", list(in_days(layer$data)))
  })
  picture
}
