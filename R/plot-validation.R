#' Plot a validation
#'
#' Error, bias and coverage side by side, with a row for each design and measure and a mark for
#' each method. Errors beyond `limit` stand at the edge. [ggplot2::autoplot()] takes the same
#' arguments.
#'
#' @param x,object A result of [validate_imputation()], or rows of one.
#' @param measures Strings: the measures to show. `NULL` takes all for one design, and four for
#'   several.
#' @param limit A positive number: the largest error on the axis, in percent.
#' @param ... For `autoplot()`, the arguments of `plot()`.
#' @return `plot()` returns `x`, invisibly.
#' @family validation and simulation
#' @examples
#' dense <- simulate_gps(days = 3, seed = 1)
#' plot(validate_imputation(dense, tz = "America/New_York", draws = 40, seed = 1))
#' @export
plot.imputation_validation <- function(x, measures = NULL, limit = 60, ...) {
  draw_picture(validation_picture(x, measures, limit, ...))
  invisible(x)
}

#' @rdname plot.imputation_validation
#' @exportS3Method ggplot2::autoplot
autoplot.imputation_validation <- function(object, ...) { # nolint: object_name_linter.
  ggplot_picture(validation_picture(object, ...))
}

validation_picture <- function(x, measures = NULL, limit = 60) {
  check_drawable(x, c("design", "method", "measure", "error", "bias", "coverage"))
  limit <- check_number(limit, positive = TRUE)
  level <- attr(x, "settings")[["level"]]
  x <- validation_rows(as.data.frame(x), measures)
  several <- length(unique(x$design)) > 1
  label <- if (several) paste0(x$measure, ": ", x$design) else x$measure
  rows <- row_axis(unique(label), 40)
  methods <- unique(x$method)
  y <- (mean(seq_along(methods)) - match(x$method, methods)) * 0.1 - match(label, unique(label))
  reach <- min(limit, max(x$error, 1, na.rm = TRUE))
  panels <- list(
    "Error (%)" = c(list(x = c(-0.04, 1.04) * reach), rows),
    "Bias (%)" = c(list(x = c(-1.08, 1.08) * reach), rows),
    "Coverage (%)" = c(list(x = c(-4, 104)), rows)
  )
  marks <- data.frame(
    panel = rep(1:3, each = nrow(x)), y, method = x$method,
    x = c(pmax(pmin(c(x$error, x$bias), reach), -reach), x$coverage)
  )
  at <- -seq_along(unique(label))
  rules <- data.frame(panel = rep(1:3, each = length(at)), y = at, yend = at)
  rules[c("x", "xend")] <- t(vapply(panels, `[[`, double(2), "x"))[rules$panel, ]
  aims <- c(0, 0, 100 * level %||% NA)
  aims <- data.frame(panel = 1:3, x = aims, xend = aims, y = rows$y[1], yend = rows$y[2])
  colours <- c("blue", "vermillion", "green", "orange", "purple", "black")
  points <- lapply(seq_along(methods), function(i) {
    own <- marks[marks$method == methods[i], ]
    new_layer("point", own, colours[i], methods[i], style = c(16, 17, 15, 18, 4, 1)[i])
  })
  guides <- list(new_layer("segment", rules, "pale"), new_layer("segment", aims, "grey", "Ideal"))
  new_picture(
    panels, c(guides, points), "Imputation of hidden time",
    paste(c(
      if (!several) paste0(x$design[1], "."),
      if (any(x$error > limit, na.rm = TRUE)) paste0("Errors over ", limit, "% stand at the edge.")
    ), collapse = " "),
    shape = "row"
  )
}

validation_rows <- function(x, measures) {
  usual <- intersect(c("Hometime", "DistTravelled", "RoG", "AvgFlightLen"), x$measure)
  measures <- measures %||% if (length(unique(x$design)) > 1 && length(usual)) usual else x$measure
  if (!is.character(measures) || !length(measures) || !all(measures %in% x$measure)) {
    fail("`measures` must name measures in `x`, not ", shown(measures), ".")
  }
  x <- x[x$measure %in% measures, ]
  x[order(match(x$measure, measures)), ]
}
