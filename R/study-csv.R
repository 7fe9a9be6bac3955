# CSV in UTF-8 whatever the locale, in which text stays text in a spreadsheet.

write_table <- function(x, file) {
  rows <- do.call(paste, c(unname(lapply(x, csv_cells)), sep = ","))
  write_lines(c(paste(csv_text(names(x)), collapse = ","), rows), file)
}

csv_cells <- function(column) {
  cells <- if (!is.null(dim(column))) {
    return(csv_text(apply(as.matrix(column), 1, toString)))
  } else if (inherits(column, "POSIXct")) {
    sub(".000Z", "Z", format(column + 0.0005, "%Y-%m-%dT%H:%M:%OS3Z", tz = "UTC"), fixed = TRUE)
  } else if (inherits(column, "Date") || is.logical(column)) {
    as.character(column)
  } else if (is.numeric(column)) {
    sprintf("%.16g", as.double(column))
  } else {
    csv_text(as.character(column))
  }
  replace(cells, is.na(column), "")
}

csv_text <- function(text) {
  text <- sub("^([[:space:]]*[-=+@]|['\t\r])", "'\\1", valid_text(text))
  sprintf("\"%s\"", gsub("\"", "\"\"", text, fixed = TRUE))
}
