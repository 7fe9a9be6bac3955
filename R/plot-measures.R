#' Plot measures over time
#'
#' A panel for each measure. For one person it shows the estimates and their intervals, and for
#' [mobility_draws()] each draw too. For a study it shows a faint line for each participant, with
#' the median and the middle half of the participants. Give one `id` to see that person's intervals.
#'
#' A window is *poorly covered* if fewer than `min_coverage` of its hours have a fix, or if less
#' than that share of its time was observed or imputed. Such windows are set apart on grey. In a
#' study they are grey crosses, and are left out of the lines and the median.
#'
#' With ggplot2 installed, [ggplot2::autoplot()] takes the same arguments and returns a ggplot.
#' Columns taken without `date`, or `start` and `end`, plot as any data frame does.
#'
#' @param x,object A result of [mobility_measures()], [mobility_draws()] or [mobility_study()].
#' @param measures Strings: the columns to show. `NULL` takes six of the [measures].
#' @param min_coverage A number from 0 to 1.
#' @param id Strings: the participants to show, or `NULL` for all.
#' @param align A string: `"start"` counts days from each participant's first, and `"calendar"`
#'   keeps the dates.
#' @param ... For `autoplot()`, the arguments of `plot()`.
#' @return `plot()` returns `x`, invisibly.
#' @seealso [plot-maps], [gps_coverage()], [mobility_report()].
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
plot.mobility_measures <- function(x, measures = NULL, min_coverage = 0.75, ...) {
  if (!has_windows(x)) {
    return(NextMethod())
  }
  draw_picture(measures_picture(x, measures, min_coverage, ...))
  invisible(x)
}

#' @rdname plot-measures
#' @export
plot.mobility_draws <- function(x, measures = NULL, min_coverage = 0.75, ...) {
  if (!has_windows(x)) {
    return(NextMethod())
  }
  draw_picture(draws_picture(x, measures, min_coverage, ...))
  invisible(x)
}

#' @rdname plot-measures
#' @export
plot.mobility_study <- function(x, measures = NULL, min_coverage = 0.75, id = NULL,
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

has_windows <- function(x) {
  inherits(x[["date"]], "Date") ||
    inherits(x[["start"]], "POSIXct") && inherits(x[["end"]], "POSIXct")
}

# Where each row stands on the time axis: `left`, `x` and `right`. A day is centred on its date.
window_axis <- function(x) {
  if (!has_windows(check_drawable(x, character()))) {
    fail("`x` needs the column `date`, or `start` and `end`.")
  }
  if (!inherits(x[["start"]], "POSIXct") || !inherits(x[["end"]], "POSIXct")) {
    return(data.frame(left = x$date - 0.5, x = x$date, right = x$date + 0.5, hours = 24))
  }
  seconds <- as.double(x$end) - as.double(x$start)
  data.frame(
    left = x$start, x = x$start + seconds / 2, right = x$start + seconds, hours = seconds / 3600
  )
}

poorly_covered <- function(x, min_coverage) {
  min_coverage <- check_number(min_coverage, min = 0, max = 1)
  hours <- window_axis(x)$hours
  with_fix <- (x[["hours_with_fix"]] %||% NA) / ceiling(hours)
  filled <- 1 - (x[["mins_unfilled"]] %||% NA) / (60 * hours)
  (with_fix < min_coverage | filled < min_coverage - 1e-9) %in% TRUE
}

chosen_measures <- function(x, measures) {
  numeric <- setdiff(names(x)[vapply(x, is.numeric, NA)], ".imp")
  usual <- c("Hometime", "DistTravelled", "RoG", "MaxHomeDist", "SigLocsVisited", "ProbPause")
  if (is.null(measures)) {
    others <- grep("_(lower|upper)$", numeric, value = TRUE, invert = TRUE)
    measures <- utils::head(unique(c(intersect(usual, numeric), others)), 6)
  }
  if (!is.character(measures) || !length(measures) || !all(measures %in% numeric)) {
    wrong <- if (is.character(measures)) setdiff(measures, numeric) else measures
    fail("`measures` must name numeric columns of `x`, not ", shown(wrong), ".")
  }
  unique(measures)
}

# The rows of `axis` once for each measure, with `panel`, the value `y`, `lower` and `upper`.
stack_measures <- function(x, measures, axis) {
  column <- function(suffix) {
    unlist(lapply(paste0(measures, suffix), function(name) x[[name]] %||% rep(NA_real_, nrow(x))))
  }
  data.frame(
    panel = rep(seq_along(measures), each = nrow(x)),
    take_rows(axis, rep(seq_len(nrow(x)), length(measures))),
    y = column(""), lower = column("_lower"), upper = column("_upper")
  )
}

# `values` has `panel` and every value `y` that must fit. The axis takes in zero.
measure_panels <- function(measures, axis, values) {
  panels <- lapply(split(values$y, factor(values$panel, seq_along(measures))), function(y) {
    limits <- range(0, y, finite = TRUE)
    list(x = range(axis$left, axis$right), y = limits + c(0, diff(limits) == 0))
  })
  stats::setNames(panels, measure_label(measures))
}

# Segments from each row to the next of its panel and `group`, unless one of them is poorly covered.
joining_lines <- function(marks, group = rep(1, nrow(marks))) {
  sorted <- order(marks$panel, group, marks$x)
  from <- utils::head(sorted, -1)
  to <- sorted[-1]
  joined <- marks$panel[from] == marks$panel[to] & group[from] == group[to] &
    !marks$poor[from] & !marks$poor[to]
  data.frame(marks[from, c("panel", "x", "y")], xend = marks$x[to], yend = marks$y[to])[joined, ]
}

window_boxes <- function(marks, lower = marks$lower, upper = marks$upper) {
  size <- nrow(marks)
  data.frame(
    panel = marks$panel, x = marks$left, xend = marks$right,
    y = rep_len(lower, size), yend = rep_len(upper, size)
  )
}

measures_picture <- function(x, measures = NULL, min_coverage = 0.75, draws = NULL,
                             title = "Mobility measures") {
  if (length(unique(x[["id"]])) > 1) {
    return(study_picture(x, measures, min_coverage))
  }
  axis <- cbind(window_axis(x), poor = poorly_covered(x, min_coverage))
  measures <- chosen_measures(x, measures)
  marks <- stack_measures(x, measures, axis)
  each <- if (!is.null(draws)) stack_measures(draws, measures, window_axis(draws))
  values <- list(
    panel = c(rep(marks$panel, 3), each$panel), y = c(marks$y, marks$lower, marks$upper, each$y)
  )
  level <- attr(x, "settings")[["level"]]
  interval <- if (is.null(level)) "Interval" else paste0(100 * level, "% interval")
  size <- if (nrow(x) > 100) 0.35 else 0.8
  layers <- list(
    new_layer("rect", window_boxes(marks[marks$poor, ], -Inf, Inf), "pale", "Poorly covered"),
    new_layer("rect", window_boxes(marks), faint("sky", 0.6), interval),
    if (!is.null(each)) new_layer("point", each, faint("vermillion", 0.35), "Draw", 0.4),
    new_layer("segment", joining_lines(marks), "blue"),
    new_layer("point", marks[!marks$poor, ], "blue", "Estimate", size),
    new_layer("point", marks[marks$poor, ], "black", size = size, style = 1)
  )
  new_picture(
    measure_panels(measures, axis, values), Filter(length, layers), title,
    x_label = time_label(axis$x)
  )
}

time_label <- function(times) {
  years <- paste(unique(format(range(times), "%Y")), collapse = " to ")
  details <- toString(c(setdiff(attr(times, "tzone")[1], ""), years))
  paste0(if (inherits(times, "Date")) "Date" else "Time", " (", details, ")")
}

draws_picture <- function(x, measures = NULL, min_coverage = 0.75) {
  summary <- summarise_draws(check_drawable(x, ".imp"), 0.95)
  measures_picture(
    summary, chosen_measures(x, measures), min_coverage, x, "Mobility measures by draw"
  )
}
