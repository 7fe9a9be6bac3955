#' Plot measures over time
#'
#' A panel for each measure. For one person it shows the estimates and their intervals, and for
#' [mobility_draws()] each draw too. For a study it shows a faint line for each participant, with
#' the median and the middle half of the participants. Give one `id` to see that person's intervals.
#'
#' Windows that are not `valid` are set apart on grey. In a study they are grey crosses, and are
#' left out of the lines and the median. Long distances are in km. A measure with a few very large
#' values, such as one long journey gives, gets a logarithmic axis that is linear near zero.
#'
#' With ggplot2 installed, [ggplot2::autoplot()] takes the same arguments and returns a ggplot.
#' Columns taken without `date`, or `start` and `end`, plot as any data frame does.
#'
#' @param x,object A result of [mobility_measures()], [mobility_draws()] or [mobility_study()].
#' @param measures Strings: the columns to show. `NULL` takes six of the [measures].
#' @param min_coverage A proportion from 0 to 1, to judge windows by another rule than `valid`: one
#'   is set apart if a smaller proportion of its hours have a fix, or if its filled proportion is
#'   smaller. `NULL` takes the column `valid`, or without one 0.75.
#' @param id Strings: the participants to show, or `NULL` for all.
#' @param align A string: `"start"` counts days from each participant's first. `"calendar"`
#'   keeps the dates, to show what happened to everyone at once.
#' @param ... For `autoplot()`, the arguments of `plot()`.
#' @return `plot()` returns `x`, invisibly.
#' @seealso [plot-maps], [gps_coverage()], [mobility_report()].
#' @family diaries, plots and reports
#' @concept confidence interval
#' @examples
#' fixes <- thin_gps(simulate_gps(days = 7, seed = 1), on = 120, off = 600)
#' draws <- mobility_draws(fixes, tz = "America/New_York", draws = 20, seed = 1)
#' plot(mobility_measures(draws))
#' plot(draws, measures = "DistTravelled")
#' @examplesIf requireNamespace("ggplot2", quietly = TRUE)
#' ggplot2::autoplot(mobility_measures(draws), measures = c("Hometime", "RoG"))
#' @name plot-measures
NULL

#' @rdname plot-measures
#' @export
plot.mobility_measures <- function(x, measures = NULL, min_coverage = NULL, ...) {
  if (!has_windows(x)) {
    return(NextMethod())
  }
  draw_picture(measures_picture(x, measures, min_coverage, ...))
  invisible(x)
}

#' @rdname plot-measures
#' @export
plot.mobility_draws <- function(x, measures = NULL, min_coverage = NULL, ...) {
  if (!has_windows(x)) {
    return(NextMethod())
  }
  draw_picture(draws_picture(x, measures, min_coverage, ...))
  invisible(x)
}

#' @rdname plot-measures
#' @export
plot.mobility_study <- function(x, measures = NULL, min_coverage = NULL, id = NULL,
                                align = "start", ...) {
  if (nrow(x) && !(has_windows(x) && "id" %in% names(x))) {
    return(NextMethod())
  }
  draw_picture(study_picture(x, measures, min_coverage, id, align, ...))
  invisible(x)
}

# nolint start: object_name_linter.

#' @rdname plot-measures
#' @exportS3Method ggplot2::autoplot
autoplot.mobility_measures <- function(object, ...) ggplot_picture(measures_picture(object, ...))

#' @rdname plot-measures
#' @exportS3Method ggplot2::autoplot
autoplot.mobility_draws <- function(object, ...) ggplot_picture(draws_picture(object, ...))

#' @rdname plot-measures
#' @exportS3Method ggplot2::autoplot
autoplot.mobility_study <- function(object, ...) ggplot_picture(study_picture(object, ...))

# nolint end

measures_picture <- function(x, measures = NULL, min_coverage = NULL, draws = NULL,
                             title = "Mobility measures") {
  if (length(unique(x[["id"]])) > 1) {
    return(study_picture(x, measures, min_coverage))
  }
  x <- without_stale_bounds(x)
  axis <- cbind(window_axis(x), poor = poorly_covered(x, min_coverage))
  measures <- chosen_measures(x, measures)
  marks <- stack_measures(x, measures, axis)
  scales <- measure_scales(measures, marks)
  marks <- on_scales(marks, scales)
  each <- if (!is.null(draws)) {
    on_scales(stack_measures(draws, measures, window_axis(draws)), scales)
  }
  values <- list(
    panel = c(rep(marks$panel, 3), each$panel), y = c(marks$y, marks$lower, marks$upper, each$y)
  )
  level <- attr(x, "settings")[["level"]]
  interval <- if (is.null(level)) "Interval" else paste0(100 * level, "% interval")
  size <- if (nrow(x) > 100) 0.35 else 0.8
  layers <- list(
    new_layer(
      "rect", window_boxes(marks[marks$poor, ], -Inf, Inf), "pale", poor_key(x, min_coverage)
    ),
    new_layer("rect", window_boxes(marks), faint("sky", 0.6), interval),
    if (!is.null(each)) new_layer("point", each, faint("vermillion", 0.35), "Draw", 0.4),
    new_layer("segment", joining_lines(marks), "blue"),
    new_layer("point", marks[!marks$poor, ], "blue", "Estimate", size),
    new_layer("point", marks[marks$poor, ], "black", size = size, style = 1)
  )
  new_picture(
    measure_panels(scales, axis, values), Filter(length, layers), title,
    x_label = time_label(axis$x)
  )
}

time_label <- function(times) {
  years <- paste(unique(format(range(times), "%Y")), collapse = " to ")
  details <- toString(c(setdiff(attr(times, "tzone")[1], ""), years))
  paste0(if (inherits(times, "Date")) "Date" else "Time", " (", details, ")")
}

draws_picture <- function(x, measures = NULL, min_coverage = NULL) {
  summary <- summarise_draws(check_drawable(x, ".imp"), 0.95, default_valid)
  measures_picture(
    summary, chosen_measures(x, measures), min_coverage, x, "Mobility measures by draw"
  )
}
