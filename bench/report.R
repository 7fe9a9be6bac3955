# The size of a large study's report, and the seconds that Chromium takes to open its pages.
#
#   Rscript bench/report.R [--participants=300] [--days=90] [--file=PAGE]
#
# The phones record for 1 minute in 11. Twenty simulated people are repeated under other ids, and
# each is packed apart, so that repeating them does not shrink their diaries.
source("bench/experiment.R")
library(mobimpute)
library(testthat)
source("tests/testthat/helper-browser.R")
Sys.setenv(NOT_CRAN = "true")

participants <- option("participants", 300)
folder <- tempfile()
simulate_study(folder, min(participants, 20), option("days", 90), seed = 1, interval = 30)
people <- list.dirs(folder, recursive = FALSE)
copies <- seq_len(participants)[-seq_along(people)]
stopifnot(file.symlink(rep_len(people, length(copies)), file.path(folder, sprintf("%03d", copies))))

study <- suppressMessages(mobility_study(folder, "America/New_York", draws = 5, seed = 1))
page <- option("file", tempfile(fileext = ".html"))
time <- system.time(mobility_report(study, page))
cat(sprintf(
  "%d participants, %d days: %.2f MB, written in %.0f CPU seconds\n",
  participants, nrow(study), file.size(page) / 1e6, sum(time[1:2])
))

local({
  browser <- local_browser()
  for (address in c("#calls", "#people", "#person=001", "#person=001&day=2024-04-02")) {
    browser_open(browser, page, address)
    drawn <- "new Promise((done) => requestAnimationFrame(() => done(performance.now())))"
    cat(sprintf("%s opens in %.2f s\n", address, browser_value(browser, drawn) / 1000))
  }
})
