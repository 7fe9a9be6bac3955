# Finding and parsing Beiwe's `<id>/survey_answers/<survey>/<UTC time>.csv`.

# One row per submission under `path` (folders, zips or files), sorted: `id`, `time` (POSIXct, NA
# if the name has none), `survey`, `file`, and `archive` (NA outside a zip).
beiwe_survey_files <- function(path) {
  if (!is.character(path) || !length(path) || anyNA(path)) {
    fail("`path` must name folders or zip files, not ", shown(path), ".")
  }
  files <- do.call(rbind, lapply(path, files_under))
  layout <- "^(?:.*/)?([^/]+)/survey_answers/([^/]+)/([^/.][^/]*)[.]csv(?:[(]\\d+[)])?(?:[.]zst)?$"
  files <- files[grepl(layout, files$file, perl = TRUE), ]
  part <- function(group) sub(layout, group, files$file, perl = TRUE)
  files$id <- part("\\1")
  files$survey <- part("\\2")
  files$time <- submission_time(part("\\3"))
  sorted <- order(files$id, files$time, files$survey, files$file, method = "radix")
  take_rows(files[c("id", "time", "survey", "file", "archive")], sorted)
}

# From a file's name; NA if it has none.
submission_time <- function(name) {
  as.POSIXct(chartr(":T", "_ ", name), "UTC", format = "%Y-%m-%d %H_%M_%S")
}

files_under <- function(path) {
  if (!file.exists(path)) {
    fail("There is no file or folder ", shown(path), ".")
  }
  path <- normalizePath(path, "/")
  archive <- NA_character_
  if (dir.exists(path)) {
    path <- list.files(path, "[.]csv", recursive = TRUE, full.names = TRUE)
  } else if (grepl("[.]zip$", path, ignore.case = TRUE)) {
    archive <- path
    path <- tryCatch(
      utils::unzip(archive, list = TRUE)$Name,
      error = function(error) fail("The zip file ", archive, " cannot be opened.")
    )
  }
  new_frame(list(file = path, archive = rep(archive, length(path))))
}

survey_fields <- c("question_id", "type", "question", "options", "answer")

# For each row of beiwe_survey_files(), a character matrix of `survey_fields` as the phone wrote
# them, or NULL if the file is damaged.
read_survey_files <- function(files) {
  read <- function(file, archive) {
    connection <- if (is.na(archive)) file(file) else unz(archive, file)
    on.exit(close(connection))
    parse_survey(paste(readLines(connection, warn = FALSE, encoding = "UTF-8"), collapse = "\n"))
  }
  attempt <- function(...) or_null(read(...))
  unname(Map(attempt, files$file, files$archive))
}

parse_survey <- function(text) {
  text <- gsub("\r\n?", "\n", sub("^\ufeff", "", iconv(text, "UTF-8", "UTF-8", sub = "\ufffd")))
  text <- sub("\n+$", "", text)
  if (!nzchar(text)) {
    return(matrix("", 0, 5, dimnames = list(NULL, survey_fields)))
  }
  cells <- if (!startsWith(text, "\"")) unquoted_cells(text)
  cells <- cells %||% quoted_cells(text)
  header <- c("question id", "question type", "question text", "question answer options", "answer")
  if (!is.null(cells) && identical(tolower(trimws(cells[1, ])), header)) {
    matrix(trimws(cells[-1, ]), ncol = 5, dimnames = list(NULL, survey_fields))
  }
}

# Phones never quote, and turn commas into semicolons. So only commas can be trusted: text may hold
# quotation marks and line breaks. Every fourth piece is an answer and the next question's id.
unquoted_cells <- function(text) {
  pieces <- strsplit(paste0("\n", text, "\n"), ",", fixed = TRUE)[[1]]
  seams <- pieces[seq(1, length(pieces), by = 4)]
  if (length(pieces) %% 4 != 1 || length(pieces) == 1 || !all(grepl("\n", seams, fixed = TRUE))) {
    return(NULL)
  }
  inner <- matrix(pieces[-length(pieces)], ncol = 4, byrow = TRUE)[, -1, drop = FALSE]
  cbind(sub("^.*\n", "", seams[-length(seams)]), inner, sub("\n[^\n]*$", "", seams[-1]))
}

# As a spreadsheet or a script saves the file again.
quoted_cells <- function(text) {
  read <- function() {
    utils::read.csv(
      text = text, header = FALSE, colClasses = "character", na.strings = NULL, fill = FALSE
    )
  }
  or_null(unname(as.matrix(read())))
}
