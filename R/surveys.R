#' Read Beiwe survey answers
#'
#' Reads the files `<id>/survey_answers/<survey>/<UTC time>.csv` of a Beiwe download into one
#' table, in which answers from Android phones and iPhones look the same.
#'
#' Information boxes ask nothing and get no row. A submission that is there twice with the same
#' answers, as in overlapping downloads, is kept once. Files are found, unpacked and decoded as by
#' [read_gps()]. Those that are damaged, encrypted or larger than 16 MB are left out with a warning.
#'
#' @section Radio buttons:
#' An iPhone records the text of the chosen option. So does Android, but from December 2016 until
#' version 3.5 of August 2023 it recorded the position, counted from 0. Both get the text in
#' `answer` and the same `value`. Where the options are numbers, an Android answer could be either:
#'
#' 1. Answers until July 2023 are positions, and those before December 2016 texts.
#' 2. A later answer is a text if the participant's app had by then written a text, or had been
#'    registered in `identifiers` as version 3.5 or later. It is a position if the app still wrote
#'    positions, or was registered as older, at that time or afterwards.
#' 3. Failing that, answers from 2024 on are texts, with a message, unless the participant had an
#'    old app after July 2023. The rest, and those of the four months from December 2016, are `NA`,
#'    with a warning.
#'
#' Beiwe writes a comma as a semicolon, and also puts semicolons between options. The two are told
#' apart by how each kind of phone spaces them, and by the texts that anyone chose. Where an option
#' before the chosen one seems to have a comma and that does not settle it, `value` is `NA`, with a
#' warning; for a recorded position it is `answer` that is `NA`. If only Android phones answered,
#' a comma before a capital, as in `Yes, Always`, may go unseen until someone chooses that option.
#'
#' @param path Strings: folders or zip files, of a study, a participant or one survey.
#' @return A data frame with a row for each question of each submission, sorted by `id` and `time`:
#'   \describe{
#'     \item{`id`, `survey`}{The participant and the survey, as text. Namesakes at two sites are
#'       `site1/007` and `site2/007`, as in [read_gps()].}
#'     \item{`time`}{When the survey was submitted (POSIXct, UTC).}
#'     \item{`question_id`, `question`, `options`}{The question's id, text and options.}
#'     \item{`type`}{`"slider"`, `"radio_button"`, `"checkbox"`, `"free_response"` or another;
#'       `NA` where the app did not know the type of question.}
#'     \item{`answer`}{The answer as text, or `NA`.}
#'     \item{`value`}{The answer as a number, or `NA`. For a radio button it is the option's
#'       position from 0, as the PHQ-9 is scored, unless all its options are numbers themselves.}
#'     \item{`status`}{`"answered"`, `"skipped"` or `"not presented"`.}
#'   }
#' @family reading and data quality
#' @concept ecological momentary assessment
#' @concept digital phenotyping
#' @examples
#' folder <- file.path(tempfile(), "007", "survey_answers", "daily")
#' dir.create(folder, recursive = TRUE)
#' writeLines(
#'   c(
#'     "question id,question type,question text,question answer options,answer",
#'     "q1,Radio Button Question,Did you sleep well?,[No; Fairly; Yes],Yes"
#'   ),
#'   file.path(folder, "2024-04-01 13_05_00+00_00.csv")
#' )
#' read_surveys(folder)
#' @export
read_surveys <- function(path) {
  if (!is.character(path) || !length(path) || anyNA(path)) {
    fail("`path` must name folders or zip files, not ", shown(path), ".")
  }
  files <- read_texts(path)
  registered <- grepl("(^|/)identifiers$", files$folder, ignore.case = TRUE)
  versions <- android_versions(take_rows(files, which(registered)))
  if (all(registered)) {
    fail("There are no files like <id>/survey_answers/<survey>/<time>.csv in ", some_of(path), ".")
  }
  files <- parse_surveys(place_surveys(take_rows(files, which(!registered))))
  files <- take_rows(files, order(files$id, files$time, files$survey, files$file, method = "radix"))
  damaged <- nzchar(files$cause)
  if (any(damaged)) {
    complain <- if (all(damaged)) fail else warn
    complain(unread_surveys(take_rows(files, which(damaged))))
  }
  empty <- files$file[!damaged & !lengths(files$table)]
  if (length(empty)) {
    inform("Found no answers in ", count_of(length(empty), "file"), ": ", some_of(empty, 3), ".")
  }
  repeated <- duplicated(Map(list, files$id, files$survey, files$time, files$table, damaged))
  kept <- which(!damaged & !repeated)
  tables <- files$table[kept]
  rows <- rep(kept, vapply(tables, nrow, 0L))
  answers <- cbind(take_rows(files[c("id", "survey", "time")], rows), do.call(rbind, tables))
  stray <- !nzchar(answers$type) & !nzchar(answers$question)
  if (any(stray)) {
    warn(
      "Left out ", count_of(sum(stray), "row"), " with neither a type nor a question, in ",
      some_of(unique(files$file[rows[stray]]), 3), "."
    )
  }
  tidy_answers(answers[!stray, ], versions)
}

android_types <- c(
  "Info Text Box" = "info_text_box", "Slider Question" = "slider",
  "Radio Button Question" = "radio_button", "Checkbox Question" = "checkbox",
  "Open Response Question" = "free_response"
)

tidy_answers <- function(answers, versions) {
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
    decoded <- decode_radio(answers[radio, ], android[radio], versions)
    answers[radio, c("answer", "value")] <- decoded
  }
  listed <- answers$type %in% c("radio_button", "checkbox")
  for (column in c("options", "answer")) {
    answers[[column]][listed] <- gsub("; *", "; ", answers[[column]][listed])
  }
  answers$type[!nzchar(answers$type)] <- NA
  take_rows(answers, which(!answers$type %in% "info_text_box"))
}

# Stricter than as.numeric(), which also takes "Inf" and "0x1A" from free text.
plain_number <- function(text) {
  as.numeric(replace(text, !grepl("^[-+]?([0-9]+[.]?[0-9]*|[.][0-9]+)$", text), NA))
}
