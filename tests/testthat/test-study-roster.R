test_that("people who are enrolled without GPS stay in the status and the flow chart", {
  folder <- copy_of_study()
  for (empty in c("004", "late-joiner/accelerometer", "docs/forms")) {
    dir.create(file.path(folder, empty), recursive = TRUE)
  }
  study <- expect_no_warning(run_study(folder))
  expect_identical(study_status(study)$id[-(1:3)], c("004", "late-joiner"))
  expect_identical(study_status(study)$status[4:5], rep("no data", 2))
  expect_equal(mobility_exclusions(study)$participants_left[1:2], c(5, 3))
  expect_identical(study_status(run_study(file.path(folder, c("001", "002"))))$id, c("001", "002"))
  zones <- stats::setNames(rep(eastern, 4), c("001", "002", "003", "2"))
  expect_match(study_status(run_study(tz = zones))$reason[4], "no GPS data.*mean \"002\"")

  skip_if_not_installed("zip")
  archive <- withr::local_tempfile(fileext = ".zip")
  zip::zip(archive, list.files(folder), root = folder)
  expect_identical(study_status(run_study(archive))$id, study_status(study)$id)
})

test_that("a table of everyone's zones takes no other site's people out of the store", {
  output <- withr::local_tempfile()
  zones <- c("001" = eastern, "002" = eastern, "003" = eastern)
  whole <- run_study(tz = zones, output = output)
  site <- transform(read_gps(small_study(), id = "001"), id = "001")
  run_study(site, tz = zones, output = output)
  expect_identical(columns_of(quietly(read_study(output))), columns_of(whole))
})
