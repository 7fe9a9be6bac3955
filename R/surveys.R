#' Read Beiwe survey answers
#'
#' Reads the files `<id>/survey_answers/<survey>/<UTC time>.csv` of a Beiwe download into one
#' table, in which answers from Android phones and iPhones look the same.
#'
#' Information boxes ask nothing and get no row. A submission that is there twice with the same
#' answers, as in overlapping downloads, is kept once. Damaged files are left out with a warning.
#'
#' @section Radio buttons:
#' An iPhone records the text of the chosen option, and Android its position, counted from 0. Both
#' get the text in `answer` and the same `value`. A participant whose Android answers can only be
#' texts is read that way, and there is a warning if numeric options leave room for doubt.
#'
#' Beiwe writes a comma as a semicolon, and also puts semicolons between options. If an option has
#' a comma in it and nobody answered the question on an iPhone, the options cannot be told apart:
#' `answer` may then show the wrong text, while `value` still has the right position.
#'
#' @param path Strings: folders or zip files, of a study, a participant or one survey.
#' @return A data frame with a row for each question of each submission, sorted by `id` and `time`:
#'   \describe{
#'     \item{`id`, `survey`}{The participant and the survey, as text.}
#'     \item{`time`}{When the survey was submitted (POSIXct, UTC).}
#'     \item{`question_id`, `question`, `options`}{The question's id, text and options.}
#'     \item{`type`}{`"slider"`, `"radio_button"`, `"checkbox"`, `"free_response"` or another.}
#'     \item{`answer`}{The answer as text, or `NA`.}
#'     \item{`value`}{The answer as a number, or `NA`. For a radio button it is the option's
#'       position from 0, as the PHQ-9 is scored, unless all its options are numbers themselves.}
#'     \item{`status`}{`"answered"`, `"skipped"` or `"not presented"`.}
#'   }
#' @examples
#' folder <- file.path(tempfile(), "007", "survey_answers", "daily")
#' dir.create(folder, recursive = TRUE)
#' writeLines(
#'   c(
#'     "question id,question type,question text,question answer options,answer",
#'     "q1,Radio Button Question,Did you sleep well?,[No; Fairly; Yes],2"
#'   ),
#'   file.path(folder, "2024-04-01 13_05_00+00_00.csv")
#' )
#' read_surveys(folder)
#' @export
read_surveys <- function(path) {
  files <- beiwe_survey_files(path)
  if (!nrow(files)) {
    fail("There are no files like <id>/survey_answers/<survey>/<time>.csv in ", some_of(path), ".")
  }
  tables <- read_survey_files(files)
  damaged <- vapply(tables, is.null, NA) | is.na(files$time)
  if (any(damaged)) {
    complain <- if (all(damaged)) fail else warn
    complain(
      "Could not read ", count_of(sum(damaged), "survey file"), ", damaged or without a time in ",
      "the name: ", some_of(files$file[damaged]), "."
    )
  }
  repeated <- duplicated(Map(list, files$id, files$survey, files$time, tables))
  kept <- which(!damaged & !repeated)
  submissions <- take_rows(files, rep(kept, vapply(tables[kept], nrow, 0L)))
  answers <- cbind(submissions[c("id", "survey", "time")], do.call(rbind, tables[kept]))
  tidy_answers(answers)
}

android_types <- c(
  "Info Text Box" = "info_text_box", "Slider Question" = "slider",
  "Radio Button Question" = "radio_button", "Checkbox Question" = "checkbox",
  "Open Response Question" = "free_response"
)

tidy_answers <- function(answers) {
  android <- answers$type %in% names(android_types)
  answers$type[android] <- android_types[answers$type[android]]
  status <- rep("answered", nrow(answers))
  status[answers$answer %in% c("", "[]", "NO_ANSWER_SELECTED")] <- "skipped"
  status[answers$answer == "NOT_PRESENTED"] <- "not presented"
  answers$answer[status != "answered"] <- NA
  answers$value <- plain_number(answers$answer)
  answers$status <- status
  radio <- answers$type == "radio_button" & status == "answered"
  if (any(radio)) {
    answers[radio, c("answer", "value")] <- decode_radio(answers[radio, ], android[radio])
  }
  listed <- answers$type %in% c("radio_button", "checkbox")
  for (column in c("options", "answer")) {
    answers[[column]][listed] <- gsub("; *", "; ", answers[[column]][listed])
  }
  take_rows(answers, which(answers$type != "info_text_box"))
}

# Stricter than as.numeric(), which also takes "Inf" and "0x1A" from free text.
plain_number <- function(text) {
  as.numeric(replace(text, !grepl("^[-+]?([0-9]+[.]?[0-9]*|[.][0-9]+)$", text), NA))
}
