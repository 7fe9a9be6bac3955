commuter <- thin_gps(route_fixes(commute_route(8)), 60, 600)

test_that("the note on outages has the hours of `mins_outage`, filled or not", {
  daily <- quiet_measures(without_hours(without_hours(commuter, 34, 37), 82, 130))
  expect_near(sum(daily$mins_outage) / 60, 51, 0.5)
  notes <- mobility_notes(daily)
  expect_match(notes$note[notes$kind == "outages"], "2 outages, of 51 hours.*not filled: 48 hours")
  expect_identical(attr(daily, "settings")$notes, notes$note)
})

test_that("a study's notes are a table, gravest first, and still text in its status", {
  fixes <- rbind(cbind(id = "a", without_hours(commuter, 34, 37)), cbind(id = "b", commuter))
  home <- data.frame(id = "b", latitude = 10, longitude = 0.5)
  study <- run_study(fixes, tz = "UTC", home = home, draws = 40, measures = "Hometime")
  notes <- mobility_notes(study)
  expect_identical(
    c(notes[1:3]),
    list(id = c("b", "a"), kind = c("home", "outages"), severity = c("check", "info"))
  )
  expect_identical(study_status(study)$notes, rev(notes$note))
  expect_error(mobility_notes(data.frame(c(study))), "no notes")
})

test_that("the notes of an earlier release are kept as they were", {
  then <- readRDS(file.path(released_store("0.2.0"), "results.rds"))
  expect_identical(mobility_notes(then$study)$note, then$status$notes[1:2])
})
