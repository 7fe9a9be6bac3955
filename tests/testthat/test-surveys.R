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
  expect_message(expect_identical(read_surveys(folder)$value, 3), "no answers in 1 file")
  unlink(file.path(folder, "a/survey_answers/daily/2024-04-02 13_05_09.csv"))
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

test_that("a survey is the same however it is packed or saved", {
  rows <- c("a,slider,Caf\u00e9?,min = 0; max = 10,4", "b,radio_button,Sleep?,[No;Yes],Yes")
  plain <- withr::local_tempdir()
  file <- write_survey(plain, "a", rows)
  expected <- read_surveys(plain)
  expect_identical(expected$value, c(4, 1))
  lines <- readLines(file, warn = FALSE, encoding = "UTF-8")
  encoded <- function(to) iconv(paste(lines, collapse = "\r\n"), "UTF-8", to, toRaw = TRUE)[[1]]
  quoted <- function(sep) paste0("\"", gsub(",", paste0("\"", sep, "\""), lines), "\"")
  name <- "a/survey_answers/daily/2024-04-01 13_05_09.csv"
  saved <- list(
    encoded("CP1252"), encoded("UTF-16"), gzipped(lines), zstd_frame(lines), quoted(","),
    c("sep=;", quoted(";")), gsub(",", "\t", lines), c(lines, ",,,,"), paste0(lines, ","),
    paste0(c("row", 1:2), ",", lines), sub("^([^,]*),(.*)", "\\2,\\1", lines)
  )
  for (content in saved) {
    expect_identical(read_surveys(folder_of(stats::setNames(list(content), name))), expected)
  }
  archive <- zip_of(plain)
  expect_identical(read_surveys(archive), expected)
  expect_identical(read_surveys(zip_of(dirname(archive))), expected)
  bytes <- readBin(archive, "raw", file.size(archive))
  for (at in grepRaw("a/survey_answers/daily/", bytes, all = TRUE, fixed = TRUE)) {
    bytes[at + c(1, 16, 22)] <- charToRaw("\\")
  }
  expect_identical(read_surveys(file_of(bytes, "windows.zip")), expected)
})

test_that("a survey file that cannot be read is named, with the cause", {
  causes <- list(
    encrypted = list("a/survey_answers/daily/2024-04-02 10_00_00.csv.lock" = "secret"),
    "larger than 16 MB" = list(
      "a/survey_answers/daily/2024-04-02 10_00_00.csv.gz" = rep(gzipped(strrep("a", 2^20)), 17)
    ),
    "archive is damaged" = list(b.zip = "PK"),
    "not in a folder" = list("a/survey_answers/2024-04-02 10_00_00.csv" = "")
  )
  for (cause in names(causes)) {
    folder <- folder_of(causes[[cause]])
    write_survey(folder, "a", "a,slider,Mood,,3")
    expect_warning(expect_identical(read_surveys(folder)$value, 3), cause)
  }
})

test_that("namesakes at two sites have the ids that their GPS has", {
  root <- tempfile()
  for (place in c("site1/007", "site2/007", "site2/008", "copy/site2/008")) {
    write_survey(root, place, "q1,slider,Mood,min = 0; max = 10,4")
    dir.create(file.path(root, place, "gps"))
    writeLines(beiwe_lines(), file.path(root, place, "gps", "2024-03-01 09_00_00.csv"))
  }
  expect_identical(read_surveys(root)$id, c("008", "site1/007", "site2/007"))
  expect_identical(unique(read_quietly(root)$id), read_surveys(root)$id)
})

test_that("a line below the last row does not become part of a number", {
  root <- tempfile()
  write_survey(root, "a", c("q1,slider,Mood,min = 0; max = 10,4", "End of export"))
  expect_error(read_surveys(root), "five columns")
})

test_that("typed quotation marks and a row without a type cost no other answer", {
  answers <- function(...) {
    lines <- c(paste(survey_header, collapse = ","), ...)
    read_surveys(file_of(lines, "p1/survey_answers/s/2025-03-01 10_00_00.csv") |> dirname())
  }
  typed <- c('"fine; I guess', "7", "5'10\"")
  expect_identical(answers(sprintf("q%d,free_response,How?,,%s", 1:3, typed))$answer, typed)
  typed <- c('"a; b"', 'say "hi" now')
  expect_identical(answers(sprintf("q%d,free_response,How?,,%s", 1:2, typed))$answer, typed)
  slider <- "q1,slider,Mood,min = 0; max = 10,7"
  found <- expect_silent(answers(slider, "q2,,Bedtime?,,"))
  expect_identical(list(found$type, found$value), list(c("slider", NA), c(7, NA)))
  expect_warning(found <- answers(slider, "Total,,,,7"), "1 row with neither")
  expect_identical(found$value, 7)
})
