# Small operations on the tables of several participants.

# A plain data frame of those rows, without row names or other attributes. NA gives a row of NA.
take_rows <- function(x, rows) {
  new_frame(lapply(x, function(column) {
    if (is.null(dim(column))) column[rows] else column[rows, , drop = FALSE]
  }))
}
