skip_if_not(capabilities("png"))

report_text <- function(x, ...) {
  page <- suppressMessages(mobility_report(x, withr::local_tempfile(fileext = ".html"), ...))
  gsub("base64,[^\"]+", "base64", paste(readLines(page, encoding = "UTF-8"), collapse = "\n"))
}

count_in <- function(text, pattern) {
  lengths(regmatches(text, gregexpr(pattern, text)))
}

test_that("a person's page has its parts, loads nothing and shows no coordinate", {
  fixes <- cycled_person()
  file <- file_of(beiwe_lines(fixes[c(1:3, seq_len(nrow(fixes))), ]), "a&b's.csv")
  home <- c(latitude = 42.3, longitude = -71.2)
  zones <- data.frame(name = "<i>", latitude = 42.3, longitude = -71.2, radius = 50)
  page <- report_text(file, eastern, draws = 40, seed = 7, home = home, zones = zones)
  expect_identical(count_in(page, "src=\"data:image/png;base64\""), 4L)
  expect_identical(count_in(page, "src=|href=|http:|https:|url[(]"), 4L)
  expect_false(grepl("42[.][23][0-9]|-71[.]|<i>", page))
  expect_match(page, "<td>a&amp;b&#39;s.csv</td><td>repeat</td><td>3</td>", fixed = TRUE)
  expect_match(page, "mean over 40 imputations, with a 95% interval", fixed = TRUE)
  expect_match(page, "kxy059", fixed = TRUE)
  expect_match(page, "Sampling: duty cycle.*Home: given, with 100% of the nights")
  expect_false(grepl("<td>(about|rules|notes)</td>", page))
})

test_that("a study's ids stay text, and its known homes stay out", {
  id <- "<script>alert(1)</script>"
  homes <- data.frame(id, latitude = 42.3001, longitude = -71.2001)
  study <- run_study(cbind(id, cycled_person()), home = homes)
  page <- report_text(study, title = "<b>")
  expect_false(grepl("<script>alert|<b>|42[.]3001|71[.]2001", page))
  expect_match(page, "<td>&lt;script&gt;alert(1)&lt;/script&gt;</td><td>done</td>", fixed = TRUE)
  expect_identical(count_in(report_text(run_study()), "<img"), 2L)
})

test_that("a page that cannot be written is refused before the work", {
  expect_error(mobility_report("no such data", file.path(tempfile(), "a.html"), "UTC"), "`file`")
})

test_that("a study's page has its header, its problems first, and its exclusions", {
  study <- suppressWarnings(run_study(tz = c("001" = eastern, "002" = eastern)))
  page <- report_text(study)
  expect_match(page, paste0("3 participants: 4 days.*by mobimpute ", packageVersion("mobimpute")))
  expect_match(page, "<td>003</td><td>failed</td>.*<td>001</td><td>done</td>")
  expect_match(page, "<td>People: failed</td><td>1</td><td>0</td><td>2</td>", fixed = TRUE)
  expect_match(report_text(suppressWarnings(run_study(id = "none"))), "no GPS data for this id")
})

test_that("the Methods say what was run, and whose method it is", {
  methods <- function(...) methods_paragraph(run_study(id = "001", ...))
  expect_match(methods(), "package's own .matched.*not one of the methods that they published")
  expect_match(methods(stay_odds = 4), "missing at random.*multiplied by 4[.]")
  expect_match(methods(sampling = "sparse"), "which we specified [(]sparse[)]")
  expect_match(methods(home = "one"), "Home was inferred.*one place throughout")
  expect_match(methods(home = c(latitude = 42.3, longitude = -71.2)), "from our records[.]")
  expect_match(methods(), "their range as a 60% interval")
  expect_match(methods(day_start = 4, valid = 0.75), "from 04:00.*25% of it [(]6 h[)]")
  expect_match(methods(method = "GLC"), "GLC kernel of Barnett and Onnela")
  expect_false(grepl("imputations|matched", methods(method = "LI")))
  expect_match(methods(), "CUSUM.*weighted by their stated accuracy.*10 min.*only with such a stay")
  published <- methods(method = "GLC", place_radius = 150)
  expect_match(published, "Coarser fixes were discarded.*150 m.*if any event began there")
  expect_false(grepl("CUSUM|weighted by", published))
  both <- rbind(run_study(id = "001"), run_study(id = "002", method = "LI"))
  expect_match(methods_paragraph(both), "runs that differ in method")
})

test_that("a person's page cuts the trace once, and has the numbers of the one-call form", {
  cuts <- 0
  suppressMessages(trace(
    "segment_fixes", function() cuts <<- cuts + 1, print = FALSE, where = asNamespace("mobimpute")
  ))
  withr::defer(suppressMessages(untrace("segment_fixes", where = asNamespace("mobimpute"))))
  # The paper's methods take nothing from coarse fixes, which the default does.
  fixes <- cycled_person()
  fixes$accuracy[format(fixes$time, "%H", tz = eastern) %in% c("11", "12", "13")] <- 80
  options <- list(method = "GLC", draws = 40, seed = 1)
  report <- suppressMessages(person_report(fixes, eastern, options, maps = TRUE))
  expect_identical(cuts, 1)
  alone <- quiet_measures(fixes, eastern, method = "GLC", draws = 40)
  expect_identical(c(report$measures), c(alone))
})

test_that("the Methods say what these phones did", {
  sparse <- simulate_gps(2, seed = 1, interval = 1200)
  methods <- function(...) methods_paragraph(run_study(rbind(...), measures = "RoG"))
  mixed <- methods(
    cbind(id = "a", sparse), cbind(id = "b", cycled_person()), cbind(id = "c", cycled_person(2))
  )
  expect_match(mixed, "on a duty cycle for 2, sparsely .* for 1 of the 3 participants")
  expect_match(mixed, "do not support the flight measures.*rectangular method")
  expect_false(grepl("rectangular|roads|duty cycle", methods(cbind(id = "a", sparse))))
  facts <- list(noise_metres = c(3, 4.04, 21, NA), share_set_aside = c(0, 0.012, 0.1, NA))
  errors <- error_sentences(facts, list(max_bounce = 300))
  expect_match(errors[1], "a median of 4 m (range 3 m to 21 m)", fixed = TRUE)
  expect_match(errors[2], "a median of 1.2% (range 0% to 10%)", fixed = TRUE)
})

test_that("a study's page opens with the calls, and shows both rules and `min_days`", {
  # Ten hours of one of a's four days at home are an outage.
  at_home <- thin_gps(route_fixes(way_points(0, 0, 0, 5760, 0, 0), every = 30), 60, 600)
  fixes <- rbind(
    cbind(id = "a", without_hours(at_home, 36, 46)),
    cbind(id = "b", at_home[hours_in(at_home) < 24, ])
  )
  study <- run_study(fixes, tz = "UTC", measures = "Hometime")
  page <- report_text(study, min_days = 2)
  expect_match(page, "</header>\\s<h2>Who needs a call</h2>.*<td>b</td><td>silent</td>")
  expect_match(page, "<td>People: under 2 valid days</td><td>1</td><td>1</td>", fixed = TRUE)
  expect_match(page, "<td>Days</td><td>4</td><td>3</td>", fixed = TRUE)
  expect_match(page, "The 1 participant with at least 2 valid days", fixed = TRUE)
})

test_that("the page is the same with a decimal comma, and is written in the C locale", {
  undated <- function(page) sub("Written on [^<]*", "", page)
  expected <- undated(report_text(run_study()))
  withr::with_options(list(OutDec = ","), {
    expect_identical(undated(expect_no_warning(report_text(run_study()))), expected)
  })
  skip_on_os("windows")
  withr::local_locale(c(LC_CTYPE = "C"))
  accent <- rawToChar(as.raw(c(0xc3, 0xa9)))
  folder <- file.path(withr::local_tempdir(), accent, c(paste0(accent, 1), paste0(accent, 2)))
  dir.create(folder[2], recursive = TRUE)
  dir.create(folder[1])
  file.copy(file.path(small_study(), "001", "gps"), folder[1], recursive = TRUE)
  output <- withr::local_tempfile()
  page <- file.path(output, "today.html")
  arguments <- c(dirname(folder[1]), "--tz", eastern, "--out", output, "--report", page)
  capture.output(status <- suppressMessages(mobility_command(c(arguments, "--draws", "2"))))
  expect_identical(status, 0L)
  cells <- paste0("<td>", accent, c("1</td><td>done", "2</td><td>no data"))
  for (cell in cells) expect_true(any(grepl(cell, readLines(page), useBytes = TRUE)))
})

test_that("a study whose periods have no data yet has a page", {
  periods <- data.frame(first = "2025-01-01", last = "2025-01-03")
  expect_match(report_text(run_study(periods = periods)), "<td>People: no GPS data</td><td>3</td>")
})
