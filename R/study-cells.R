# The cells of a table of settings.

# A data frame of text, from delimited text in any encoding that read_gps() knows.
read_setting_file <- function(file) {
  # The engine decodes the CSV files of a folder.
  folder <- make_folder(tempfile("settings"))
  on.exit(unlink(folder, recursive = TRUE))
  copied <- file.copy(file, file.path(folder, "table.csv"))
  text <- if (copied) read_texts(folder, shallow = TRUE)$text
  text <- sub("^\ufeff?(sep=.\r?\n)?", "", c(text, "")[1])
  tables <- lapply(c(",", ";", "\t", "|"), quoted_cells, text = gsub("\r\n?", "\n", text))
  widths <- vapply(tables, function(cells) ncol(cells) %||% 0L, 0L)
  cells <- tables[[which.max(widths)]]
  if (is.null(cells) || ncol(cells) == 1 && grepl("[,;\t|]", cells[1])) {
    fail(
      "Cannot read ", shown(file), ". Save it as CSV, with the names of the columns in its first ",
      "row and as many cells in every row."
    )
  }
  cells <- cells[, colSums(cells != "") > 0, drop = FALSE]
  columns <- lapply(seq_len(ncol(cells)), function(column) cells[-1, column])
  new_frame(stats::setNames(columns, trimws(cells[1, ], whitespace = "[\\h\\v]")))
}

blank_as_missing <- function(values) {
  if (!is.character(values) && !is.factor(values)) {
    return(values)
  }
  text <- trimws(valid_text(as.character(values)), whitespace = "[\\h\\v]")
  replace(text, text %in% c("", "NA", "N/A", "n/a", "#N/A", "NULL"), NA)
}

read_cells <- function(values, column, setting) {
  dated <- column %in% c("from", "first", "last", "date")
  if (dated && all(is.na(values))) {
    return(.Date(rep(NA_real_, length(values))))
  }
  if (!is.character(values) || !dated && !column %in% c("latitude", "longitude", "radius")) {
    return(values)
  }
  label <- paste0("`", setting, "$", column, "`")
  read <- if (dated) {
    read_dates(values)
  } else if (column == "radius") {
    read_metres(values)
  } else {
    read_as_fixes(values, column)
  }
  wrong <- which(is.na(read) & !is.na(values))
  if (length(wrong)) {
    fail(
      "Cannot read ", shown(values[wrong[1]]), " in ", label, "; see row ", some_of(wrong), ".",
      if (dated) " Write dates like 2024-04-01."
    )
  }
  read
}

# "1,000" could be one metre or a thousand, so it is not read.
read_metres <- function(text) {
  suppressWarnings(as.double(sub(",([0-9]{1,2})$", ".\\1", sub(" *m$", "", text))))
}

read_dates <- function(text) {
  noon <- replace(paste(sub("[ T]0?0:00(:00)?$", "", text), "12:00:00"), is.na(text), NA)
  .Date(floor(read_as_fixes(noon, "time") / 86400))
}

# Reads `text` as that column of a table of fixes, in which another column numbers the rows.
read_as_fixes <- function(text, column) {
  rows <- which(!is.na(text))
  fixes <- list(time = .POSIXct(1.7e9 + rows, "UTC"), latitude = 1 + rows / 1e6, longitude = 1.5)
  fixes[[column]] <- text[rows]
  read <- tryCatch(
    quietly(read_gps(as.data.frame(fixes), tz = "UTC", clean = FALSE, threads = 1)),
    mobimpute_error = function(error) NULL
  )
  at <- if (column == "time") (read$latitude - 1) * 1e6 else as.double(read$time) - 1.7e9
  replace(rep(NA_real_, length(text)), round(at), as.double(read[[column]]))
}
