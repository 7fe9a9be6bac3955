test_that("one participant can be run again, also with their own zone and home", {
  output <- withr::local_tempfile()
  whole <- run_study(output = output)
  home <- c(latitude = 42, longitude = -71)
  one <- run_study(output = output, id = "002", tz = "UTC", home = home, by = "day")
  expect_identical(unique(one$id), "002")
  saved <- suppressMessages(read_study(output))
  expect_identical(columns_of(saved, saved$id != "002"), columns_of(whole, whole$id != "002"))
  expect_identical(columns_of(saved, saved$id == "002"), columns_of(one))
  expect_equal(read.csv(file.path(output, "measures.csv"))$RoG, saved$RoG)
  again <- suppressMessages(do.call(mobility_study, c(small_study(), mobility_settings(saved))))
  expect_identical(columns_of(again), columns_of(saved))

  expect_error(run_study(output = output, id = "002", draws = 5), "another `draws`")
  expect_identical(suppressMessages(read_study(output)), saved)
})

test_that("only a run of everyone takes out those who have left", {
  folder <- copy_of_study()
  output <- withr::local_tempfile()
  saved_ids <- function() unique(suppressMessages(read_study(output))$id)
  run_study(folder, output = output)
  unlink(file.path(folder, "003"), recursive = TRUE)
  run_study(read_gps(folder, id = "001") |> transform(id = "001"), output = output)
  expect_identical(saved_ids(), c("001", "002", "003"))
  run_study(folder, output = output)
  expect_identical(saved_ids(), c("001", "002"))
})

test_that("a store of version 0.1.0 opens whole", {
  output <- released_store()
  then <- readRDS(file.path(output, "results.rds"))
  expect_warning(study <- suppressMessages(read_study(output)), "003: `tz` has no time zone")
  expect_identical(c(study), c(then$study))
  expect_identical(c(study_draws(study)), c(then$draws))
  expect_identical(dropped_fixes(study), then$dropped)
  expect_identical(lapply(study_status(study)[names(then$status)], as.vector), c(then$status))
  expect_identical(attr(study, "settings"), attr(then$study, "settings"))
  expect_message(people <- mobility_summary(study), "before the column `valid`")
  expect_identical(people$valid_days, c(2L, 3L))
  expect_false(anyNA(tidy(study[c("id", "date", "RoG")])$std.dev))
  for (old in list(study, then$study)) {
    methods <- methods_paragraph(suppressMessages(with_valid(old)))
    expect_match(methods, "mobimpute 0.1.0.*observed steps.*longest gap")
  }
})

test_that("rows of version 0.1.0 are never mixed with new ones", {
  output <- released_store()
  zones <- c("001" = eastern, "002" = "America/Chicago")
  run <- function(path) {
    run_study(
      path, id = "001", tz = zones, draws = 3, day_start = 4, keep_draws = TRUE, output = output
    )
  }
  expect_error(run(cbind(id = "001", cycled_person())), "0.1.0.*lacks 002")
  run(small_study())
  saved <- suppressWarnings(suppressMessages(read_study(output)))
  expect_identical(study_status(saved)$days, c(3L, 3L, 0L))
  expect_false(anyNA(saved$valid))
})

test_that("each participant gets their own sampling", {
  sampling <- check_study_sampling(c(a = "sparse"))
  expect_identical(
    own_settings(list(sampling = sampling), c("a", "b")),
    list(list(sampling = "sparse"), stats::setNames(list(), character()))
  )
})
