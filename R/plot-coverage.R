#' @rdname gps_coverage
#' @export
plot.gps_coverage <- function(x, id = NULL, ...) {
  if (!all(c("date", "hour", coverage_minutes) %in% names(x))) {
    return(NextMethod())
  }
  draw_picture(coverage_picture(x, id, ...))
  invisible(x)
}

#' @rdname gps_coverage
#' @exportS3Method ggplot2::autoplot
autoplot.gps_coverage <- function(object, ...) { # nolint: object_name_linter.
  ggplot_picture(coverage_picture(object, ...))
}

coverage_picture <- function(x, id = NULL) {
  check_drawable(x, c("date", "hour", coverage_minutes))
  if (!is.null(id)) {
    x <- x[x[["id"]] %in% check_ids(id, x[["id"]]), ]
  }
  cycles <- duty_cycle(x)
  if (nrow(cycles) == 1) person_coverage_picture(x, cycles) else study_coverage_picture(x, cycles)
}

hour_panel <- function(...) {
  list(x = c(0, 24), x_ticks = stats::setNames(0:3 * 6, sprintf("%02d:00", 0:3 * 6)), ...)
}

# Rows run downward, and at most `most` are labelled.
row_axis <- function(labels, most) {
  rows <- seq(1, length(labels), by = ceiling(length(labels) / most))
  list(y = c(-length(labels) - 0.5, -0.5), y_ticks = stats::setNames(-rows, labels[rows]))
}

# A cell one wide for each distinct `column` and `row` of the hours `x`, with its covered share.
coverage_cells <- function(x, panel, column, row) {
  cell <- row * (max(column) + 1) + column
  sums <- rowsum(as.data.frame(x)[coverage_minutes], cell, reorder = FALSE)
  first <- !duplicated(cell)
  data.frame(
    panel = panel, x = column[first], xend = column[first] + 1,
    y = -row[first] - 0.5, yend = -row[first] + 0.5,
    covered = 1 - sums$mins_unexplained / rowSums(sums)
  )
}

# Darker is better covered, which reads in any colour vision and in grey.
coverage_layers <- function(cells) {
  keys <- c("Covered: under 5%", "5 to 50%", "50 to 75%", "75 to 95%", "95% or more")
  colours <- grDevices::hcl.colors(9, "cividis")[c(9, 7, 5, 3, 1)]
  class <- findInterval(cells$covered, c(0.05, 0.5, 0.75, 0.95)) + 1
  unlist(recursive = FALSE, lapply(seq_along(keys), function(i) {
    list(
      new_layer("rect", cells[class %in% i, ], colours[i]),
      new_layer("rect", NULL, colours[i], keys[i])
    )
  }))
}

person_coverage_picture <- function(x, cycles) {
  dates <- seq(min(x$date), max(x$date), by = 1)
  panel <- do.call(hour_panel, row_axis(format(dates, "%a %Y-%m-%d"), 16))
  new_picture(
    stats::setNames(list(panel), ""),
    coverage_layers(coverage_cells(x, 1, x$hour, match(x$date, dates))),
    paste(c("Time observed, or off by the duty cycle", cycles[["id"]]), collapse = ": "),
    describe_coverage(cycles),
    x_label = "Hour of the local day", shape = "row"
  )
}

study_coverage_picture <- function(x, cycles) {
  worst_first <- cycles[order(-cycles$unexplained), ]
  row <- match(x$id, worst_first$id)
  day <- as.double(x$date) - stats::ave(as.double(x$date), x$id, FUN = min) + 1
  rows <- row_axis(strtrim(worst_first$id, 20), 30)
  days <- c(0.5, max(day) + 0.5)
  day_ticks <- axis_ticks(days)
  panels <- list(
    "By day in the study" = c(list(x = days, x_ticks = day_ticks[day_ticks %% 1 == 0]), rows),
    "By hour of the local day" = do.call(hour_panel, rows),
    "Unexplained (% of missing)" = c(list(x = c(0, 100)), rows)
  )
  cells <- rbind(coverage_cells(x, 1, day - 0.5, row), coverage_cells(x, 2, x$hour, row))
  at <- -seq_len(nrow(cycles))
  bars <- data.frame(
    panel = 3, x = 0, xend = 100 * worst_first$unexplained, y = at - 0.4, yend = at + 0.4
  )
  new_picture(
    panels, c(coverage_layers(cells), list(new_layer("rect", bars, "vermillion"))),
    "Time observed, or off by the duty cycle", describe_coverage(cycles),
    y_label = "Participant", shape = "row"
  )
}
