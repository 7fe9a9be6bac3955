# Small operations on the tables of several participants.

# A plain data frame of those rows, without row names or other attributes. NA gives a row of NA.
take_rows <- function(x, rows) {
  new_frame(lapply(x, function(column) {
    if (is.null(dim(column))) column[rows] else column[rows, , drop = FALSE]
  }))
}

# Stacks data frames under a first column `id`. A column that some lack is NA there.
stack_frames <- function(frames, ids) {
  present <- !vapply(frames, is.null, NA)
  frames <- unname(frames[present])
  sizes <- vapply(frames, nrow, 0L)
  stack <- function(name) {
    pieces <- lapply(frames, `[[`, name)
    absent <- vapply(pieces, is.null, NA)
    model <- pieces[!absent][[1]]
    pieces[absent] <- lapply(sizes[absent], function(size) model[rep(NA_integer_, size)])
    column <- do.call(if (is.null(dim(model))) c else rbind, pieces)
    # Times shown in several zones have only UTC in common.
    if (inherits(column, "POSIXct")) .POSIXct(column, attr(column, "tzone") %||% "UTC") else column
  }
  columns <- setdiff(unlist(lapply(frames, names)), "id")
  new_frame(c(list(id = rep(ids[present], sizes)), sapply(columns, stack, simplify = FALSE)))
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
