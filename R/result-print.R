#' Print a result in one screen
#'
#' Results are ordinary data frames. They print their first rows and the columns that fit, rounded;
#' `as.data.frame(x)` prints everything.
#'
#' @param x A result of this package.
#' @param n A whole number of rows to show. `Inf` shows them all.
#' @param ... Not used.
#' @return `x`, invisibly.
#' @family results
#' @examples
#' print(mobility_trace(simulate_gps(days = 1, seed = 1)), n = 3)
#' @name print-results
NULL

#' @rdname print-results
#' @export
print.mobility_measures <- function(x, n = 14, ...) {
  print_result(x, "Mobility measures", n)
}

#' @rdname print-results
#' @export
print.mobility_draws <- function(x, n = 10, ...) {
  print_result(x, "Mobility measures by draw", n)
}

#' @rdname print-results
#' @export
print.mobility_trace <- function(x, n = 10, ...) {
  print_result(x, "Mobility trace", n)
}

#' @rdname print-results
#' @export
print.imputed_traces <- function(x, n = 10, ...) {
  print_result(x, "Completed traces", n)
}

#' @rdname print-results
#' @export
print.significant_places <- function(x, n = 14, ...) {
  print_result(x, "Significant places", n)
}

print_result <- function(x, title, n) {
  n <- check_number(n, min = 0, whole = TRUE, infinite = TRUE)
  cat(title, ": ", count_of(nrow(x), "row"), describe_method(attr(x, "settings")), "\n", sep = "")
  head <- utils::head(as.data.frame(x), min(n, nrow(x)))
  cells <- Map(format_column, head, names(head))
  widths <- mapply(function(name, text) max(nchar(c(name, text), "width")), names(cells), cells)
  fits <- cumsum(as.double(widths) + 1) < getOption("width") | seq_along(widths) == 1
  if (nrow(head) && any(fits)) {
    print(new_frame(cells[fits]), row.names = FALSE)
  }
  more <- c(
    if (nrow(x) > nrow(head)) count_of(nrow(x) - nrow(head), "more row"),
    if (!all(fits)) paste("columns", describe_columns(names(cells)[!fits]))
  )
  if (length(more)) {
    writeLines(strwrap(paste("Not shown:", paste(more, collapse = "; ")), prefix = "# "))
  }
  invisible(x)
}

describe_method <- function(settings) {
  parts <- c(
    settings[["method"]], if (!is.null(settings[["draws"]])) count_of(settings$draws, "draw"),
    if (!is.null(settings[["level"]])) paste0(shown_level(settings), "% intervals"),
    if (!is.null(settings[["mixed"]])) paste("mixed", some_of(settings$mixed, 2))
  )
  if (length(parts)) paste0(" (", toString(parts), ")")
}

# Too few draws give a narrower interval than the `level` that was asked for.
shown_level <- function(settings) {
  few <- !is.null(settings[["draws"]]) && !is.null(few_draws_note(settings))
  if (few) range_level(settings$draws) else 100 * settings$level
}

describe_columns <- function(names) {
  bound <- grepl("_(lower|upper)$", names)
  if (sum(bound) > 4) {
    names <- unique(replace(names, bound, "each measure's _lower and _upper"))
  }
  toString(names)
}

format_column <- function(column, name) {
  text <- if (is.double(column) && !is.object(column)) {
    largest <- max(abs(column[is.finite(column)]), 1)
    digits <- if (grepl("itude$", name)) 5 else max(0, 2 - floor(log10(largest)))
    formatC(column, digits = digits, format = "f")
  } else {
    format(column)
  }
  replace(text, is.na(text), "NA")
}
