# Small operations on the tables of several participants.

# A plain data frame of those rows, without row names or other attributes. NA gives a row of NA.
take_rows <- function(x, rows) {
  new_frame(lapply(x, function(column) {
    if (is.null(dim(column))) column[rows] else column[rows, , drop = FALSE]
  }))
}

# Stacks data frames. A column that some lack is NA there.
bind_frames <- function(frames) {
  frames <- unname(Filter(Negate(is.null), frames))
  sizes <- vapply(frames, nrow, 0L)
  stack <- function(name) {
    pieces <- lapply(frames, `[[`, name)
    absent <- vapply(pieces, is.null, NA)
    model <- pieces[!absent][1]
    pieces[absent] <- lapply(sizes[absent], function(size) {
      take_rows(model, rep(NA_integer_, size))[[1]]
    })
    column <- do.call(if (is.null(dim(model[[1]]))) c else rbind, pieces)
    # Times shown in several zones have only UTC in common.
    if (inherits(column, "POSIXct")) .POSIXct(column, attr(column, "tzone") %||% "UTC") else column
  }
  new_frame(sapply(unique(as.character(unlist(lapply(frames, names)))), stack, simplify = FALSE))
}

# The same under a first column `id`.
stack_frames <- function(frames, ids) {
  columns <- unclass(bind_frames(frames))
  new_frame(c(list(id = rep(ids, vapply(frames, NROW, 0L))), columns[names(columns) != "id"]))
}

# Ids are text. A number is written in full, never as 1e+05.
as_ids <- function(id, name) {
  text <- if (is.double(id) && !is.object(id)) sprintf("%.16g", id) else as.character(id)
  absent <- is.na(id) | !nzchar(text)
  if (any(absent)) {
    fail("`", name, "` has no id in row ", some_of(which(absent)), ".")
  }
  enc2utf8(text)
}

# Text that is equal exactly where all the columns are. Only the first may hold free text.
row_keys <- function(id, ...) {
  numbers <- lapply(list(...), function(column) sprintf("%.3f", as.double(column)))
  do.call(paste, c(list(id), numbers))
}

window_columns <- function(x) {
  intersect(c("date", "start", "end"), names(x))
}

# Text that is equal exactly for rows of the same person and window.
window_keys <- function(x) {
  id <- as.character(x[["id"]] %||% character(nrow(x)))
  do.call(paste, c(list(id), lapply(unname(unclass(x)[window_columns(x)]), function(column) {
    values <- unique(column)
    text <- if (is.character(values)) values else sprintf("%.3f", as.double(values))
    text[match(column, values)]
  })))
}

window_noun <- function(x) {
  if (all(c("start", "end") %in% names(x))) "window" else "day"
}

# The column `date`, which a CSV file gives back as text.
window_dates <- function(x) {
  date <- x[["date"]]
  if (is.character(date) && all(grepl("^[0-9]{4}-[0-9]{2}-[0-9]{2}$", date))) {
    date <- as.Date(date, "%Y-%m-%d")
  }
  if (!inherits(date, "Date")) {
    fail("`x` has no Dates in a column `date`: measure with `by = \"day\"`.")
  }
  date
}

# The package's measures among the columns of `x`.
measure_columns <- function(x) {
  numeric <- names(x)[vapply(x, is.numeric, NA)]
  known <- without_per_day(numeric) %in% measure_table()$name | numeric %in% estimate_names(x) |
    startsWith(numeric, "TimeIn_") | is_exposure_column(numeric)
  grep("_(lower|upper)$", numeric[known], value = TRUE, invert = TRUE)
}
