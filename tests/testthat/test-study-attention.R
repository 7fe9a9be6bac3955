test_that("those who need a call are listed, and nobody else", {
  steady <- thin_gps(route_fixes(commute_route(10), every = 30), 60, 600)
  hours <- hours_in(steady)
  fixes <- rbind(
    cbind(id = "fine", steady), cbind(id = "finished", steady[hours < 96, ]),
    cbind(id = "fading", steady[hours < 144 | hours %% 24 > 18, ]),
    cbind(id = "gone", steady[hours < 168, ]), cbind(id = "switched", steady)
  )
  periods <- data.frame(
    id = c("finished", "absent", "waiting"), first = c("", "2024-01-06", "2024-02-01"),
    last = c("2024-01-08", "", "")
  )
  study <- run_study(fixes, tz = "UTC", periods = periods, measures = "RoG", method = "LI")
  switched <- study$id == "switched" & study$date > "2024-01-11"
  study$sampling <- ifelse(switched, "sparse", "duty cycle")
  calls <- study_attention(study)
  expect_identical(calls$id, c("absent", "gone", "switched", "fading"))
  expect_identical(calls$problem, c("no data", "silent", "sampling changed", "less data"))
  expect_match(calls$detail[2], "No fix for 3 days, since 2024-01-11 23")
  expect_identical(calls$detail[3:4], c(
    "From duty cycle to sparse.", "6 hours with a fix a day, down from 24."
  ))
  expect_false("gone" %in% study_attention(study, silent_days = 4)$id)
  expect_true("fine" %in% study_attention(study, as_of = as.Date("2024-01-20"))$id)
  expect_named(study_attention(run_study()), names(calls))
  expect_error(study_attention(study, as_of = "today"), "`as_of`")
})

test_that("a phone that is mostly in outages is listed, and the worst come first", {
  steady <- thin_gps(route_fixes(commute_route(8), every = 30), 60, 600)
  hours <- hours_in(steady)
  # From 07:00, so that the worst phones stop at work and start again at home.
  daily <- function(id, on) cbind(id, steady[(hours - 7) %% 24 < on, ])
  fixes <- rbind(
    daily("a: most", 16), daily("b: a third", 8), daily("c: a fifth", 4.8),
    cbind(id = "d: 3 days ago", steady[hours < 120, ]),
    cbind(id = "e: 5 days ago", steady[hours < 72, ])
  )
  calls <- study_attention(run_study(fixes, tz = "UTC", measures = "RoG", method = "LI"))
  expect_identical(substr(calls$id, 1, 1), c("e", "d", "c", "b"))
  expect_identical(calls$problem, c("silent", "silent", "poor data", "poor data"))
  expect_match(calls$detail[3], "not recording for 8[01]% of the last 6 days")
})
