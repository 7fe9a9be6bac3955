write_survey <- function(folder, id, rows, name = "2024-04-01 13_05_09+00_00.csv") {
  file <- file.path(folder, id, "survey_answers", "daily", name)
  dir.create(dirname(file), recursive = TRUE, showWarnings = FALSE)
  header <- "question id,question type,question text,question answer options,answer"
  writeBin(charToRaw(paste(c(header, rows), collapse = "\n")), file)
  file
}

test_that("answers from both kinds of phone look the same", {
  folder <- withr::local_tempdir()
  write_survey(folder, "007", c(
    "a,Info Text Box,Hello,,NO_ANSWER_SELECTED",
    "b,Radio Button Question,Sleep?,[No; Yes; a little; Yes],2",
    "c,Slider Question,Mood?,min = 0; max = 10,7",
    "d,Checkbox Question,Where?,[Bed; Sofa],[Bed; Sofa]",
    "e,Open Response Question,Why?,,NO_ANSWER_SELECTED",
    "f,Radio Button Question,Pain?,[1; 2; 3],1"
  ))
  write_survey(folder, "008", c(
    "a,info_text_box,Hello,,",
    "b,radio_button,Sleep?,[No;Yes; a little;Yes],Yes",
    "c,slider,Mood?,min = 0; max = 10,7",
    "d,checkbox,Where?,[Bed;Sofa],[Bed;Sofa]",
    "e,free_response,Why?,,",
    "f,radio_button,Pain?,[1;2;3],2"
  ))
  surveys <- read_surveys(folder)
  expect_identical(surveys$id, rep(c("007", "008"), each = 5))
  expect_identical(as.list(surveys[1:5, -1]), as.list(surveys[6:10, -1]))
  expect_identical(surveys$answer[1:5], c("Yes", "7", "[Bed; Sofa]", NA, "2"))
  expect_identical(surveys$value[1:5], c(2, 7, NA, NA, 2))
  expect_identical(surveys$status[3:4], c("answered", "skipped"))
  expect_equal(surveys$time[1], as.POSIXct("2024-04-01 13:05:09", "UTC"))
  expect_identical(read_surveys(file.path(folder, "008", "survey_answers"))$id, rep("008", 5))
})

test_that("numeric options on Android are never read in doubt without a warning", {
  folder <- withr::local_tempdir()
  pain <- "f,Radio Button Question,Pain?,[1; 2; 3],1"
  write_survey(folder, "a", pain)
  expect_warning(expect_identical(read_surveys(folder)$value, 2), "Check participant a")
  write_survey(folder, "a", c(pain, "g,Radio Button Question,Sleep?,[No; Yes],No"))
  expect_identical(read_surveys(folder)$value, c(1, 0))
  write_survey(folder, "a", "g,Radio Button Question,Sleep?,[No; Yes],5")
  expect_warning(expect_identical(read_surveys(folder)$value, NA_real_), "not among the options")
})

test_that("free text keeps its quotation marks, line breaks and accents", {
  folder <- withr::local_tempdir()
  text <- "5\" of \"snow\nagain caf\u00e9"
  write_survey(folder, "a", c(paste0("a,free_response,Two\nlines,,", text), "b,slider,Mood,,NA"))
  expect_identical(read_surveys(folder)$answer, c(text, "NA"))
  write_survey(folder, "a", "a,free_response,\"Well, how?\",,\"fine, thanks\"")
  expect_identical(read_surveys(folder)$answer, "fine, thanks")
})

test_that("copies count once, and damaged files are named", {
  folder <- withr::local_tempdir()
  write_survey(folder, "a", "a,slider,Mood,,3")
  write_survey(folder, "a", "a,slider,Mood,,3", "2024-04-01 13_05_09.csv")
  write_survey(folder, "a", NULL, "2024-04-02 13_05_09.csv")
  expect_identical(read_surveys(folder)$value, 3)
  write_survey(folder, "a", "a,slider,Mo", "2024-04-03 13_05_09.csv")
  write_survey(folder, "a", "a,slider,Mood,,4", "notes.csv")
  expect_warning(expect_identical(read_surveys(folder)$value, 3), "2 survey files.*notes.csv")
  expect_error(read_surveys(withr::local_tempdir()), "no files like")
  expect_error(read_surveys(file.path(folder, "absent")), "no file or folder")
})

test_that("real submissions are read", {
  surveys <- read_surveys(shared_path("data", "formats", "beiwe-surveys"))
  expect_identical(nrow(surveys), 24L)
  expect_identical(surveys$value[surveys$type == "slider"], c(4, 10, 5, 0, 0, 0, 7, 10))
  expect_identical(sum(surveys$status == "not presented"), 5L)
})
