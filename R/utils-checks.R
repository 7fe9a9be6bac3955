# Each check returns its argument, numbers as doubles, or stops with the argument's name.

check_number <- function(x, min = -Inf, max = Inf, whole = FALSE, positive = FALSE,
                         infinite = FALSE, name = deparse(substitute(x))) {
  if (!is_number(x, whole, infinite) || x < min || x > max || (positive && x <= 0)) {
    fail("`", name, "` must be ", number_kind(min, max, whole, positive), ", not ", shown(x), ".")
  }
  as.double(x)
}

is_number <- function(x, whole, infinite) {
  is.numeric(x) && length(x) == 1 && !is.na(x) &&
    all(infinite | is.finite(x), !whole | x == round(x))
}

number_kind <- function(min, max, whole, positive) {
  bounds <- paste(c("least", "most"), c(written_out(min), written_out(max)))
  bounds <- bounds[is.finite(c(min, max))]
  paste0(
    "one ", if (positive) "positive ", if (whole) "whole ", "number",
    if (length(bounds)) paste0(" of at ", paste(bounds, collapse = " and at "))
  )
}

check_flag <- function(x, name = deparse(substitute(x))) {
  if (!isTRUE(x) && !isFALSE(x)) {
    fail("`", name, "` must be TRUE or FALSE, not ", shown(x), ".")
  }
  x
}

is_string <- function(x) {
  is.character(x) && length(x) == 1 && !is.na(x)
}

check_string <- function(x, name = deparse(substitute(x))) {
  if (!is_string(x)) {
    fail("`", name, "` must be one string, not ", shown(x), ".")
  }
  x
}

check_choice <- function(x, choices, name = deparse(substitute(x))) {
  if (!is_string(x) || !x %in% choices) {
    fail(
      "`", name, "` must be one of ", toString(dQuote(choices, FALSE)), ", not ", shown(x), ".",
      did_you_mean(x, choices)
    )
  }
  x
}

# Every share in the package is a fraction. An `open` one is neither 0 nor 1.
check_share <- function(x, open = FALSE, name = deparse(substitute(x))) {
  value <- if (is_number(x, whole = FALSE, infinite = FALSE)) x else -1
  if (any(value < 0, value > 1, open & value %in% 0:1)) {
    fail(
      "`", name, "` must be one number ", if (open) "between 0 and 1" else "from 0 to 1", ", not ",
      shown(x), ".", if (value > 1 && value < 100) paste0(" For ", x, "%, give ", x / 100, ".")
    )
  }
  as.double(x)
}

check_columns <- function(x, columns, name = deparse(substitute(x))) {
  if (!is.data.frame(x)) {
    fail("`", name, "` must be a data frame, not ", shown(x), ".")
  }
  absent <- setdiff(columns, names(x))
  if (length(absent)) {
    fail(
      "`", name, "` has no column ", paste0("`", absent, "`", collapse = ", "), ".",
      did_you_mean(absent, setdiff(names(x), columns), "`")
    )
  }
  x
}

# NULL takes one seed from R's generator; a given seed leaves the generator alone.
check_seed <- function(seed) {
  if (is.null(seed)) {
    return(as.double(sample.int(.Machine$integer.max, 1)))
  }
  check_number(seed, min = -2^53, max = 2^53, whole = TRUE)
}

# NULL takes the option `mobimpute.threads`, or else the cores that the process may use.
check_threads <- function(threads) {
  threads <- threads %||% getOption("mobimpute.threads") %||% default_threads()
  as.integer(check_number(threads, min = 1, max = 1024, whole = TRUE, name = "threads"))
}

default_threads <- function() {
  checking <- !tolower(Sys.getenv("_R_CHECK_LIMIT_CORES_")) %in% c("", "false")
  min(rs_cores(), if (checking) 2 else 1024)
}

shown <- function(x) {
  if (is.null(x)) {
    "NULL"
  } else if (is.atomic(x) && length(x) == 1 && !is.object(x)) {
    strtrim(deparse(unname(x))[1], 60)
  } else {
    article <- if (grepl("^[aeiou]", class(x)[1])) "an" else "a"
    paste(article, class(x)[1], "of length", length(x))
  }
}

`%||%` <- function(x, y) { # nolint: object_name_linter.
  if (is.null(x)) y else x
}

check_times <- function(x, columns, name) {
  for (column in columns) {
    if (!inherits(x[[column]], "POSIXct") || !all(is.finite(x[[column]]))) {
      fail("`", name, "$", column, "` must be POSIXct, without missing values.")
    }
  }
  x
}

check_coordinates <- function(x, name) {
  within <- function(degrees, limit) is.numeric(degrees) && isTRUE(all(abs(degrees) <= limit))
  if (!within(x[["latitude"]], 90) || !within(x[["longitude"]], 180)) {
    fail("`", name, "` must have latitudes from -90 to 90 and longitudes from -180 to 180.")
  }
  x
}
