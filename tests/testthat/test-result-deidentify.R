key <- "a key for the tests alone"
hand_on <- function(x, ...) suppressMessages(mobility_deidentify(x, ...))

test_that("no result keeps a coordinate, a path or a file's name", {
  output <- withr::local_tempfile()
  results <- quietly(c(person_results(), study_results(output)))
  for (name in names(Filter(is.data.frame, results))) {
    safe <- hand_on(results[[name]], recode_ids = TRUE, shift_dates = TRUE)
    expect_named(attributes(safe), c("names", "class", "row.names"), ignore.order = TRUE)
    expect_false(any(grepl("itude", names(safe))), label = name)
    text <- as.character(unlist(Filter(Negate(is.numeric), lapply(safe, as.vector))))
    expect_false(any(grepl("small-study|[.]csv|^00[123]$|2024-04", text)), label = name)
  }
  own <- data.frame(RoG = 1, home_lat = 2, Lng = 3, source = "/data/ann.gpx", arm = "a/b")
  expect_message(expect_named(mobility_deidentify(own), c("RoG", "arm")), "Removed `home_lat`")
})

test_that("one key gives the same pseudonyms and shifts in every table", {
  study <- run_study(keep_draws = TRUE)
  expect_identical(c(hand_on(study)), c(study))
  safe <- hand_on(study, TRUE, TRUE, key)
  expect_false(is.unsorted(safe$id))
  row <- match(safe$RoG, study$RoG)
  shift <- as.double(study$date[row] - safe$date)
  expect_true(all(shift %in% (7 * 1:52)))
  expect_identical(nrow(unique(data.frame(study$id[row], safe$id, shift))), 3L)
  draws <- hand_on(study_draws(study), TRUE, TRUE, key)
  expect_identical(unique(window_keys(draws)), window_keys(safe))
  fresh <- function() withr::with_seed(1, hand_on(study, TRUE)$id)
  expect_false(any(fresh() %in% c(safe$id, fresh())))
  expect_error(hand_on(study, key = "secret"), "at least 16")
})

test_that("shifted times keep their weekday and clock time", {
  times <- data.frame(id = letters, start = as.POSIXct("2024-07-01 08:30", eastern))
  shifted <- hand_on(times, shift_dates = TRUE, key = key)$start
  expect_identical(unique(format(shifted, "%u %H:%M")), "1 08:30")
})
