#' Plot a recovery curve, alarms, or the size of a trial
#'
#' * For [mobility_change()], each measure's change from baseline by the day since the event. One
#'   person has intervals. A study has a faint line for each participant, their median and their
#'   middle half. Changes that lie far from all the rest stand at the edge.
#' * For [mobility_alarms()], one person's daily scores and CUSUM, or a timeline of a study's
#'   unusual days and alarms.
#' * For [mobility_power()], the people in each arm by the days in a window.
#'
#' [ggplot2::autoplot()] takes the same arguments. Changes without their column `day` plot as the
#' table that they were made from does.
#'
#' @param x,object A result of one of those functions.
#' @param measures Strings: the measures to show. `NULL` takes up to four.
#' @param id Strings: the participants to show, or `NULL` for all.
#' @param ... For `autoplot()`, the arguments of `plot()`.
#' @return `plot()` returns `x`, invisibly.
#' @family endpoints
#' @inherit mobility_alarms examples
#' @name plot-endpoints
NULL

#' @rdname plot-endpoints
#' @export
plot.mobility_change <- function(x, measures = NULL, id = NULL, ...) {
  if (!"day" %in% names(x)) {
    return(NextMethod())
  }
  draw_picture(change_picture(x, measures, id, ...))
  invisible(x)
}

#' @rdname plot-endpoints
#' @export
plot.mobility_alarms <- function(x, id = NULL, ...) {
  draw_picture(alarms_picture(x, id, ...))
  invisible(x)
}

#' @rdname plot-endpoints
#' @export
plot.mobility_power <- function(x, ...) {
  draw_picture(power_picture(x, ...))
  invisible(x)
}

# nolint start: object_name_linter.

#' @rdname plot-endpoints
#' @exportS3Method ggplot2::autoplot
autoplot.mobility_change <- function(object, ...) ggplot_picture(change_picture(object, ...))

#' @rdname plot-endpoints
#' @exportS3Method ggplot2::autoplot
autoplot.mobility_alarms <- function(object, ...) ggplot_picture(alarms_picture(object, ...))

#' @rdname plot-endpoints
#' @exportS3Method ggplot2::autoplot
autoplot.mobility_power <- function(object, ...) ggplot_picture(power_picture(object, ...))

# nolint end

rows_of_people <- function(x, id) {
  if (is.null(id)) x else x[x[["id"]] %in% check_ids(id, x[["id"]]), ]
}

# A line across each of `panels`: level at `y`, or upright at `x`.
guide_lines <- function(panels, x = NULL, y = NULL) {
  do.call(rbind, lapply(seq_along(panels), function(i) {
    across <- if (is.null(x)) panels[[i]]$x else c(x, x)
    up <- if (is.null(y)) panels[[i]]$y else c(y, y)
    data.frame(panel = i, x = across[1], xend = across[2], y = up[1], yend = up[2])
  }))
}

# The people needed, by the days in a window.
power_picture <- function(x) {
  check_drawable(x, c("measure", "effect", "days", "lag", "n", "n_lower", "n_upper", "power"))
  title <- paste0(x$measure, ": effect ", vapply(x$effect, written_out, ""), ", lag ", x$lag)
  marks <- data.frame(panel = match(title, unique(title)), x = x$days, y = x$n, poor = FALSE)
  ranges <- data.frame(marks[c("panel", "x")], xend = x$days, y = x$n_lower, yend = x$n_upper)
  days <- sort(unique(x$days))
  panels <- lapply(split(x$n_upper, marks$panel), function(upper) {
    list(
      x = range(days) + c(-1, 1) * max(diff(range(days)) / 20, 0.5),
      y = c(0, max(upper, 1, na.rm = TRUE)), x_ticks = stats::setNames(days, days)
    )
  })
  level <- paste0(100 * level_of(x), "% confidence interval")
  layers <- list(
    new_layer("segment", ranges, "sky", level, size = 3),
    new_layer("segment", joining_lines(marks), "blue"),
    new_layer("point", marks, "blue", "Estimate")
  )
  new_picture(
    stats::setNames(panels, unique(title)), layers,
    paste0("People needed in each arm, for ", percent_of(x$power[1]), " power"),
    x_label = "Days in each window", y_label = "People"
  )
}
