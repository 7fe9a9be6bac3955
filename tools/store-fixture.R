# Writes tests/testthat/fixtures/store-VERSION with the installed version: a saved study of
# simulated people, and in results.rds what that version returned. Run it once, at a release.

library(mobimpute)

fixture <- file.path("tests/testthat/fixtures", paste0("store-", packageVersion("mobimpute")))
stopifnot(!dir.exists(fixture))
download <- file.path(tempdir(), "download")
simulate_study(download, participants = 3, days = 3, seed = 1)
# The first person has a repeated row and loses ten hours of a day. The third has no time zone.
files <- list.files(file.path(download, "001", "gps"), full.names = TRUE)
write(readLines(files[1])[2], files[1], append = TRUE)
unlink(files[33:42])
study <- mobility_study(
  download, c("001" = "America/New_York", "002" = "America/Chicago"),
  draws = 3, seed = 1, day_start = 4, keep_draws = TRUE, output = fixture
)
results <- list(
  study = study, status = study_status(study), draws = study_draws(study),
  dropped = dropped_fixes(study)
)
attr(results$study, "output") <- NULL
saveRDS(results, file.path(fixture, "results.rds"))
unlink(file.path(fixture, ".lock"))
