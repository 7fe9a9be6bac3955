cells_in <- function(points) {
  as.double(strsplit(points, "[ ,]")[[1]])
}

test_that("a map is in cells of its own frame, and its fixes are those of dropped_fixes()", {
  person <- person_data(fooled_commuter(), "UTC", draws = 2, seed = 1)
  day <- lapply(c(person$map, ticks = list(person$diary$fixes)), rows_on, "2024-01-06")
  # 12 km and a tenth on either side make 400 cells of 36 m.
  expect_near(day$frame$metres, 14400, 100)
  expect_identical(day$stays$label, c("Home", "Place 2"))
  expect_near(c(day$stays$x, day$stays$y), c(33, 367, 200, 200), 1.5)
  false <- match("false", names(set_aside_reasons))
  expect_near(cells_in(day$fixes$points[day$fixes$kind == false]), c(33, 200 + 5000 / 36), 1.5)
  expect_equal(day$ticks$count, c(4317, 3))
  expect_equal(as.vector(gregexpr("1", day$ticks$cells[2])[[1]]), 3 * 12 + 1)
})

test_that("a far false position lies at the edge, and does not shrink the map", {
  walker <- route_fixes(commute_route(2, far = 1000), every = 60)
  fooled <- displaced(walker, which(hours_in(walker) >= 27)[1:3], 0, 20000)
  map <- person_data(fooled, "UTC", method = "LI")$map
  expect_near(map$frame$metres, c(1200, 1200), 20)
  expect_equal(cells_in(map$fixes$points[map$fixes$kind > 0])[2], 4)
})

test_that("a day on which the clocks change has its 23 hours", {
  fixes <- route_fixes(commute_route(3), as.POSIXct("2024-03-09", eastern), every = 60)
  rows <- rows_on(person_data(fixes, eastern, method = "LI")$diary$rows, "2024-03-10")
  expect_equal(c(sum(rows$minutes), sum(rows$clock_change)), c(23 * 60, 60))
  expect_equal(rows$from[-1], utils::head(rows$from + rows$minutes + rows$clock_change, -1))
})

test_that("without maps the page is the same wherever and whichever way the person went", {
  data <- function(route, origin, turn) {
    fixes <- with_false_positions(route_fixes(route, origin = origin, every = 20), turn)
    report_json(report_lines(fixes, "UTC", method = "LI", maps = FALSE))
  }
  east <- commute_route(2, far = 12000)
  here <- data(east, c(47, 8), 1)
  expect_equal(rows_on(here$people[[1]]$diary$fixes, "2024-01-06")$count[2], 3)
  expect_equal(here, data(east[, c(1, 3, 2)], c(-33, 151), -1), tolerance = 1e-4)
})

test_that("a study from a data frame has its days, and their diaries once it is given", {
  fixes <- cbind(id = "a", fooled_commuter())
  study <- run_study(fixes, tz = "UTC")
  file <- withr::local_tempfile()
  expect_message(mobility_report(study, file), "does not hold its fixes. Give them in `fixes`")
  bare <- report_json(readLines(file))
  expect_identical(nrow(bare$windows), 3L)
  expect_match(bare$people[[1]]$noDiary, "not at hand")
  expect_length(unique(person_data(study, fixes = fixes)$diary$rows$day), 3)
  expect_error(page_of(study, fixes = 1), "`fixes` must be")
  expect_error(page_of(fixes, "UTC", fixes = fixes), "`fixes` is for")
})

test_that("`viewer` chooses whose days have diaries", {
  study <- run_study()
  have <- function(...) {
    vapply(report_json(report_lines(study, ...))$people, function(one) !is.null(one$diary), NA)
  }
  expect_identical(have(viewer = "002"), c(FALSE, TRUE, FALSE))
  expect_identical(have(viewer = FALSE), c(FALSE, FALSE, FALSE))
  expect_error(page_of(study, viewer = "004"), "not in the study: 004")
})

test_that("a full page keeps everyone's latest days, and says what it left out", {
  fixes <- rbind(cbind(id = "a", cycled_person(1, 6)), cbind(id = "b", cycled_person(2, 6)))
  study <- run_study(fixes)
  page <- function(room) {
    sources <- study_day_sources(study, TRUE, fixes)
    unlist(strsplit(report_page(report_facts(study), sources, "", TRUE, room), "\n"))
  }
  bytes <- function(lines) sum(nchar(lines, "bytes") + 1)
  whole <- page(page_bytes)
  expect_no_match(report_text(whole), "leaves out the earlier")
  room <- bytes(whole) - 4000
  full <- page(room)
  expect_lte(bytes(full), room)
  expect_match(report_text(full), "leaves out the earlier maps of . participant")
  for (person in report_json(full)$people) {
    expect_length(unique(person$diary$rows$day), 6)
    expect_equal(max(person$map$frame$day), as.double(as.Date("2024-04-06")))
  }
})
