# The text of one survey file, as a phone wrote it or as a spreadsheet saved it again.

survey_fields <- c("question_id", "type", "question", "options", "answer")
survey_header <- c(
  "question id", "question type", "question text", "question answer options", "answer"
)

# A character matrix of `survey_fields`, or NULL if the file is damaged.
parse_survey <- function(text) {
  text <- sub("\n+$", "", gsub("\r\n?", "\n", text))
  if (!nzchar(text)) {
    return(matrix("", 0, 5, dimnames = list(NULL, survey_fields)))
  }
  # A spreadsheet may have put lines above the header, and used another delimiter.
  header <- "(?im)^(?=.*question.id).*?([,;\t|])"
  start <- regexpr(header, text, perl = TRUE)
  if (start < 0) {
    return(NULL)
  }
  separator <- substring(text, attr(start, "capture.start"), attr(start, "capture.start"))
  text <- substring(text, start, nchar(text))
  plain <- named_cells(if (separator == ",") unquoted_cells(text))
  quoted <- if (is.null(plain) || is_quoted(text)) named_cells(quoted_cells(text, separator))
  # Quotation marks that enclose whole questions were typed into two answers.
  if (is.null(quoted) || NROW(plain) > nrow(quoted)) plain else quoted
}

# The rows below the header, in the columns of `survey_fields`.
named_cells <- function(cells) {
  if (is.null(cells)) {
    return(NULL)
  }
  cells[] <- trimws(cells, whitespace = "[\\h\\v]")
  # read.csv() puts points for the spaces in a name.
  names <- chartr("._", "  ", tolower(cells[1, ]))
  columns <- match(survey_header, names)
  if (anyNA(columns) || sum(names %in% survey_header) > 5) {
    return(NULL)
  }
  is_header <- cells[, columns[1]] == cells[1, columns[1]]
  rows <- cells[!is_header & rowSums(cells != "") > 0, columns, drop = FALSE]
  # A number or a choice has no second line: that is something else, such as a footer.
  closed <- grepl("^(slider|radio|checkbox)", rows[, 2], ignore.case = TRUE)
  one_line <- (closed | grepl("= NUMERIC$", rows[, 4])) & !grepl("\n", rows[, 4], fixed = TRUE)
  if (!any(one_line & grepl("\n", rows[, 5], fixed = TRUE))) {
    matrix(rows, ncol = 5, dimnames = list(NULL, survey_fields))
  }
}

# Whether some cell is in quotation marks for a reason, rather than because someone typed them. A
# program that quotes leaves no mark outside its quoted cells.
is_quoted <- function(text) {
  cell <- "(?:^|[,\n])\"[^\"]*(?:(?:\"\"[^\"]*)+|[,;\n][^\"]*)\"(?=[,\n]|$)"
  rest <- gsub("(?:^|[,\n]) *\"(?:[^\"]++|\"\")*+\" *(?=[,\n]|$)", "", text, perl = TRUE)
  grepl(paste0("(?:^|\n) *\"[^\"\n]*\",|,\"[a-z_]+\",|", cell), text, perl = TRUE) &&
    !grepl("\"", rest, fixed = TRUE)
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
quoted_cells <- function(text, separator) {
  read <- function() {
    utils::read.csv(
      text = text, sep = separator, header = FALSE, colClasses = "character", na.strings = NULL,
      fill = FALSE, encoding = "UTF-8"
    )
  }
  or_null(unname(as.matrix(read())))
}
