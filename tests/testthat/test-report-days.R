skip_if_not(capabilities("png"))

page_of <- function(x, ..., envir = parent.frame()) {
  file <- withr::local_tempfile(fileext = ".html", .local_envir = envir)
  suppressMessages(mobility_report(x, file, ...))
}

viewer_data <- function(lines) {
  json <- grep("id=\"days-data\"", lines, value = TRUE)
  jsonlite::fromJSON(gsub("^<script[^>]*>|</script>$", "", json), simplifyDataFrame = FALSE)
}

# Three days with a drive of 12 km at 08:00 and back at 17:00. Ten fixes of the second are coarse,
# and lie 50 km off.
commuter <- route_fixes(commute_route(3, far = 12000), every = 20)
coarse <- which(hours_in(commuter) >= 36)[1:10]
commuter <- displaced(commuter, coarse, 0, 50000)
commuter$accuracy[coarse] <- 60000

test_that("a click on a point opens that day", {
  found <- in_browser(page_of(commuter, "UTC", draws = 5, seed = 1), c(
    "const before = text('days-title');",
    "click(all('#days-chart circle').find((point) => point.textContent.includes('01-06')));",
    "const day = {before, title: text('days-title'), value: text('days-value'),",
    "  rows: all('#days-diary tr').map((row) => [...row.cells].map((cell) => cell.textContent)),",
    "  bars: all('#days-timeline rect[fill=\"#000000\"]').map((bar) => bar.x.baseVal.value),",
    "  fixes: text('days-fixes'), marks: ['.draw', '.fix', '.aside'].map((c) => all(c).length),",
    "  loaded: frames[0].performance.getEntriesByType('resource').length};",
    "click(page.getElementById('days-next'));",
    "return {...day, next: text('days-title')};"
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
  expect_match(found$fixes, "^4,320 fixes. Set aside: 10 ")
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
  expect_near(map$aside, c(0, 0.6 * 12000), 2)
})

test_that("without maps the page is the same wherever and whichever way the person went", {
  section <- function(route, origin) {
    page <- page_of(route_fixes(route, origin = origin), "UTC", method = "LI", maps = FALSE)
    viewer_data(readLines(page))
  }
  east <- commute_route(2, far = 12000)
  expect_equal(section(east, c(47, 8)), section(east[, c(1, 3, 2)], c(-33, 151)), tolerance = 1e-4)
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
