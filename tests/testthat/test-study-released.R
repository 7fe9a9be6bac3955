for (version in c("0.2.0", "0.3.0")) {
  test_that(paste("a store of version", version, "opens whole"), {
    output <- released_store(version)
    then <- readRDS(file.path(output, "results.rds"))
    expect_warning(study <- suppressMessages(read_study(output)), "003: `tz` has no time zone")
    expect_identical(c(study), c(then$study))
    expect_identical(c(study_draws(study)), c(then$draws))
    expect_identical(dropped_fixes(study), then$dropped)
    expect_identical(c(study_status(study))[names(then$status)], c(then$status))
    expect_identical(attr(study, "settings"), attr(then$study, "settings"))
  })
}
