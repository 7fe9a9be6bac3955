skip_if_not(capabilities("png"))

page_of <- function(x, ..., envir = parent.frame()) {
  file <- withr::local_tempfile(fileext = ".html", .local_envir = envir)
  suppressMessages(mobility_report(x, file, ...))
}

viewer_data <- function(lines) {
  json <- grep("id=\"days-data\"", lines, value = TRUE)
  jsonlite::fromJSON(gsub("^<script[^>]*>|</script>$", "", json), simplifyDataFrame = FALSE)
}

# Three days with a drive of 12 km at 08:00 and back at 17:00. On the second, ten fixes from 12:00
# are coarse and lie 50 km north, and three from 03:00 are false positions 5 km south.
with_faults <- function(fixes, turn = 1) {
  coarse <- which(hours_in(fixes) >= 36)[1:10]
  fixes[coarse, ] <- transform(shifted(fixes[coarse, ], 0, turn * 50000), accuracy = 60000)
  false <- which(hours_in(fixes) >= 27)[1:3]
  fixes[false, ] <- shifted(fixes[false, ], 0, -turn * 5000)
  fixes
}
commuter <- with_faults(route_fixes(commute_route(3, far = 12000), every = 20))

test_that("a click on a point opens that day", {
  found <- in_browser(page_of(commuter, "UTC", draws = 5, seed = 1), c(
    "const before = text('days-title');",
    "click(all('#days-chart circle').find((point) => point.textContent.includes('01-06')));",
    "const day = {before, title: text('days-title'), value: text('days-value'),",
    "  rows: all('#days-diary tr').map((row) => [...row.cells].map((cell) => cell.textContent)),",
    "  bars: all('#days-timeline rect[fill=\"#000000\"]').map((bar) => bar.x.baseVal.value),",
    "  fixes: all('#days-fixes span').map((entry) => entry.lastChild.textContent),",
    "  marks: ['draw', 'kept', 'coarse_unused'].map((c) => all('#days-map .' + c).length),",
    "  reasons: all('#days-map .false').map((mark) => mark.textContent),",
    "  tick: all('#days-timeline .false')[0].getBBox().x,",
    "  loaded: frames[0].performance.getEntriesByType('resource').length};",
    "click(page.getElementById('days-next'));",
    "return {...day, next: text('days-title'), later: all('#days .false').length};"
  ))
  expect_null(found$error)
  expect_identical(
    c(found$before, found$title, found[["next"]]),
    c("Fri 2024-01-05", "Sat 2024-01-06", "Sun 2024-01-07")
  )
  expect_match(found$value, "^DistTravelled [(]m[)]: 24,000")
  expect_identical(found$rows[, 1], c("Home", "Vehicle", "Place 2", "Vehicle", "Home"))
  expect_identical(found$rows[, 4], c("08:00", "08:20", "17:00", "17:20", "08:00+1"))
  expect_near(found$bars, 70 + 810 * c(8, 17) / 24, 1)
  expect_identical(
    found$fixes, c("4,307 fixes (kept)", "10 fixes (coarse: not used)", "3 fixes (false position)")
  )
  expect_identical(found$reasons, "false position")
  expect_near(found$tick, 70 + 810 * 3 / 24, 1)
  expect_identical(found$later, 0L)
  expect_true(all(found$marks > 0))
  expect_identical(found$loaded, 0L)
})

test_that("in a study any participant's point opens, and their id stays text", {
  id <- "</script><img onerror=alert(1)><!--"
  folder <- withr::local_tempdir()
  two <- rbind(cbind(id = "a", cycled_person(days = 3)), cbind(id, cycled_person(2)))
  two$time <- as.double(two$time)
  utils::write.csv(two, file.path(folder, "gps.csv"), row.names = FALSE)
  found <- in_browser(page_of(run_study(folder), maps = FALSE), c(
    "const before = text('days-title');",
    "click(all('#days-chart circle').find((point) => point.textContent == 'a Wed 2024-04-03'));",
    "return {before, title: text('days-title'), images: all('#days img').length,",
    "  map: page.getElementById('days-map').getBoundingClientRect().height};"
  ))
  expect_identical(found, list(
    before = paste0(id, ", Mon 2024-04-01"), title = "a, Wed 2024-04-03", images = 0L, map = 0L
  ))
})

test_that("a map is in metres from home, and keeps far fixes at its edge", {
  data <- viewer_data(readLines(page_of(commuter, "UTC", draws = 2, seed = 1)))
  map <- data$people[[1]]$days[[2]]$map
  expect_near(map$stays, c(0, 12000, 0, 0), 2)
  fixes <- stats::setNames(map$fixes, names(data$kinds))
  expect_near(fixes$coarse_unused, c(12000, 0.6 * 12000), 100)
  expect_near(fixes$false, c(0, -5000), 2)
})

test_that("a far false position does not shrink the map", {
  walker <- route_fixes(commute_route(2, far = 1000), every = 60)
  fooled <- displaced(walker, which(hours_in(walker) >= 27)[1:3], 0, 20000)
  days <- viewer_data(readLines(page_of(fooled, "UTC", method = "LI")))$people[[1]]$days
  expect_near(days[[2]]$map$box, days[[1]]$map$box, 1)
  expect_near(days[[2]]$map$fixes[[5]], c(0, 600), 2)
})

test_that("a day's counts are those of dropped_fixes(), for a study too", {
  file <- file.path(withr::local_tempdir(), "gps.csv")
  utils::write.csv(transform(commuter, id = "a", time = as.double(time)), file, row.names = FALSE)
  counts <- function(...) {
    study <- run_study(file, tz = "UTC", ...)
    viewer_data(study_viewer(study, maps = FALSE, viewer = TRUE))$people[[1]]$days[[2]]$counts
  }
  expect_equal(counts(), c(4307, 0, 10, 0, 3))
  expect_equal(counts(clean = FALSE)[5], 0)
})

test_that("without maps the page is the same wherever and whichever way the person went", {
  section <- function(route, origin, turn) {
    fixes <- with_faults(route_fixes(route, origin = origin, every = 20), turn)
    viewer_data(readLines(page_of(fixes, "UTC", method = "LI", maps = FALSE)))
  }
  east <- commute_route(2, far = 12000)
  here <- section(east, c(47, 8), 1)
  expect_equal(here$people[[1]]$days[[2]]$counts[5], 3)
  expect_equal(here, section(east[, c(1, 3, 2)], c(-33, 151), -1), tolerance = 1e-4)
})

test_that("a full page says what is left out", {
  study <- run_study()
  days <- function(lines) vapply(viewer_data(lines)$people, function(one) length(one$days), 0)
  whole <- study_viewer(study, maps = TRUE, viewer = "001")
  expect_identical(days(whole), 2)
  room <- nchar(grep("id=\"days-data\"", whole, value = TRUE))
  full <- study_viewer(study, maps = TRUE, viewer = TRUE, room = room)
  expect_identical(days(full), 2)
  expect_match(full[1], "under 10 MB: 2 participants (002, 003).", fixed = TRUE)
  short <- study_viewer(study, maps = TRUE, viewer = TRUE, room = room - 1000)
  expect_match(short[1], "the first 1 day of 001, and 2 participants", fixed = TRUE)
  expect_identical(viewer_data(short)$people[[1]]$days[[1]]$date, "Tue 2024-04-02")
  expect_false(any(grepl("<script", readLines(page_of(study, viewer = FALSE)))))
  expect_error(page_of(study, viewer = "004"), "not in the study: 004")
})

test_that("days can be opened when the windows are hours", {
  data <- viewer_data(readLines(page_of(commuter, "UTC", by = "hour", method = "LI")))
  expect_identical(data$measures, "Time on trips (min)")
  expect_near(data$people[[1]]$days[[2]]$values[1], 40, 1)
})
