# The hours and days of the rectangles that have a colour.
bars_of <- function(picture, colour) {
  drawn <- function(layer) !layer$key_only && layer$colour == plot_colours[[colour]]
  bars <- Find(drawn, picture$layers)$data
  unname(cbind(round(bars$x, 2), round(bars$xend, 2), -round((bars$y + bars$yend) / 2)))
}

test_that("a timeline has a row for each day, on the local clock", {
  # The clocks go forward in the second night, so the commute is then an hour later.
  events <- route_events(commute_route(2, 18000, 30), as.POSIXct("2024-03-09", eastern))
  diary <- mobility_diary(events, eastern, seed = 1)
  expect_equal(
    bars_of(diary_picture(diary), "black"),
    cbind(c(8, 17, 9, 18), c(8.5, 17.5, 9.5, 18.5), c(1, 1, 2, 2))
  )
  expect_equal(bars_of(diary_picture(diary, days = 2), "blue"), cbind(c(0, 18.5), c(9, 24), 1))
  late <- mobility_diary(events, eastern, seed = 1, day_start = 4, days = "2024-03-10")
  expect_equal(bars_of(diary_picture(late), "blue"), cbind(c(4, 18.5), c(9, 25), 1))
})

test_that("an outage is marked and hollow, also in a table that was read back", {
  fixes <- without_hours(route_fixes(commute_route(3), every = 20), 24 + 7, 24 + 11)
  diary <- suppressMessages(mobility_diary(fixes, "UTC", draws = 5, seed = 1))
  picture <- diary_picture(diary)
  expect_near(bars_of(picture, "purple"), c(7, 11, 2), 0.02)
  veil <- Find(function(layer) startsWith(layer$colour, "#FFFFFF"), picture$layers)$data
  expect_near(c(veil$x, veil$xend), c(7, 11), 0.02)
  bare <- suppressMessages(diary_picture(data.frame(diary)))
  expect_near(diff(bars_of(bare, "purple")[1:2]), 1 / 3, 0.1)
})

test_that("plot() and autoplot() draw a study's diary, one person at a time", {
  diary <- mobility_diary(run_study())
  expect_identical(diary_picture(diary, id = "002")$title, "Diary of 002 (1 of 3 participants)")
  expect_error(plot(diary, id = "004"), "`id` must be one of")
  withr::local_pdf(NULL)
  expect_identical(expect_silent(plot(diary)), diary)
  skip_if_not_installed("ggplot2")
  expect_silent(print(ggplot2::autoplot(diary, id = "003", days = 1)))
})
