beiwe_folder <- function(fixes, ...) {
  folder_of(list("2024-01-05 00_00_00.csv" = beiwe_lines(fixes), ...))
}

test_that("MobilityFeatures() returns and writes what GPSmobility did", {
  folder <- beiwe_folder(route_fixes(triangle_route[1:7, ]))
  before <- list(getwd(), ls(globalenv()))
  result <- MobilityFeatures("p1", folder, nreps = 2, tz = "UTC")
  expect_identical(list(getwd(), ls(globalenv())), before)
  expect_named(result, c("mobmat", "mobmatmiss", "featsims", "siglocsims", "featavg", "features"))
  expect_identical(dimnames(result$featsims[[2]]), list("2024-01-05", standard_measures))
  expect_named(result$siglocsims[[2]], c("x", "y", "timepresent", "home"))
  expect_near(as.data.frame(result)$DistTravelled, 12000, 60)
  expect_setequal(list.files(folder, "p1"), c(
    "p1.Rdata", "MobFeatMat_p1.txt", "FlightsPlot_full_p1.pdf",
    paste0("FlightsPlot_2024-01-05_ZOOM", c("IN", "OUT"), "_p1.pdf")
  ))
  written <- utils::read.delim(file.path(folder, "MobFeatMat_p1.txt"))
  expect_named(written, c("Date", standard_measures))
  expect_setequal(load(file.path(folder, "p1.Rdata")), c("mobmat", "mobmatmiss", "obj"))
})

test_that("CSV files are measured afresh, and the cache serves without them", {
  folder <- beiwe_folder(route_fixes(triangle_route[1:7, ]))
  distance <- function() {
    MobilityFeatures("p1", folder, tz = "UTC", plots = FALSE)$featavg[[1, "DistTravelled"]]
  }
  distance()
  file <- list.files(folder, "csv", full.names = TRUE)
  writeLines(beiwe_lines(route_fixes(triangle_route[1:4, ])), file)
  expect_near(distance(), 3000, 60)
  unlink(file)
  expect_near(distance(), 3000, 60)
})

test_that("RAPIDS's form writes nothing and obeys set.seed()", {
  withr::local_dir(withr::local_tempdir())
  frame <- rapids_frame(cycled_person())
  run <- function(seed) {
    withr::with_seed(seed, MobilityFeatures(frame, ACCURACY_LIM = 999999999, tz = eastern))$featavg
  }
  expect_identical(rownames(run(1)), c("2024-04-01", "2024-04-02"))
  expect_identical(run(1), run(1))
  expect_false(identical(run(1), run(2)))
  expect_length(list.files(), 0)
})

test_that("traces that crashed GPSmobility give a result or a reason", {
  features <- function(...) {
    MobilityFeatures(rapids_frame(route_fixes(way_points(...))), tz = "UTC")$featavg
  }
  expect_warning(expect_null(features(0, 0, 0, 10, 900, 0)), "no pauses")
  expect_warning(expect_null(features(0, 0, 0, 60, 0, 0)), "no flights")
  expect_message(short <- features(0, 0, 0, 5, 900, 0, 6, 900, 0, 10, 0, 0), "No stay was seen")
  expect_near(short[, "DistTravelled"], 1800, 60)
  midnight <- features(1370, 900, 0, 1380, 0, 0, 1500, 0, 0, 1510, 900, 0)
  expect_near(midnight[, "Hometime"], c(60, 60), 1)
  expect_warning(expect_null(MobilityFeatures("p1", tempfile())), "no folder")
})

test_that("stray CSV files are named and passed over", {
  folder <- beiwe_folder(route_fixes(triangle_route[1:4, ]), "notes.csv" = c("name,age", "a,3"))
  expect_warning(result <- MobilityFeatures("p1", folder, tz = "UTC", write = FALSE), "notes.csv")
  expect_near(result$featavg[, "DistTravelled"], 3000, 60)
})

test_that("a trip abroad is measured on the sphere, with a warning", {
  walk <- way_points(0, 0, 0, 400, 0, 0, 440, 4000, 0, 1440, 4000, 0)
  fixes <- rbind(
    route_fixes(walk, origin = c(60, 116)), route_fixes(walk, friday + 2 * 86400, c(10, -100))
  )
  expect_warning(
    result <- MobilityFeatures(rapids_frame(fixes), tz = "UTC", wtype = "LI"),
    "on the sphere"
  )
  expect_near(result$featavg["2024-01-05", "MaxDiam"], 4000, 1000)
  expect_near(result$featavg["2024-01-07", "DistTravelled"], 4000, 1000)
})

test_that("the steps give the same as the one call", {
  frame <- rapids_frame(cycled_person())
  mobmatmiss <- GPS2MobMat(frame)
  mobmat <- GuessPause(mobmatmiss, 300, 60)
  obj <- InitializeParams(mobmat)
  filled <- SimulateMobilityGaps(mobmat, obj, "LI")
  steps <- GetMobilityFeaturesMat(filled, obj, mobmatmiss, eastern, 200, 10)
  whole <- MobilityFeatures(frame, tz = eastern, wtype = "LI")
  expect_equal(steps, list(whole$featavg, whole$siglocsims[[1]]))
  expect_equal(SigLocs(filled, obj, 200, tz = eastern), steps[[2]])
})

test_that("tint_k seconds are kept and tint_m skipped, from the first fix", {
  fixes <- route_fixes(way_points(0, 0, 0, 20, 0, 0), friday + 7, every = 1)
  mat <- GPS2MobMat(rapids_frame(fixes), tint_m = 540, tint_k = 60)
  expect_equal(mat[, "Code"], c(2, 4, 2))
  expect_near(mat[, "t0"] - as.double(friday) - 7, c(5, 55, 605), 1e-3)
})

test_that("survey answers are written by day, and stay text in a spreadsheet", {
  survey <- function(answer, text = "Mood?") {
    c(
      "question id,question type,question text,question answer options,answer",
      paste0("q1,free_response,", text, ",any,", answer)
    )
  }
  folder <- folder_of(list(
    "2024-04-01 09_00_00.csv" = survey("early"), "2024-04-01 19_00_00.csv" = survey("-3"),
    "2024-04-02 09_00_00.csv" = survey("=1+1")
  ))
  expect_identical(WriteSurveyAnswers2File(folder, "s", "007"), "success")
  expect_identical(
    readLines(file.path(folder, "SurveyAnswers_s_007.txt")),
    c("Date\tMood? (any)", "2024-04-01\t-3", "2024-04-02\t'=1+1")
  )
  writeLines(survey("4", "Sleep?"), file.path(folder, "2024-04-03 09_00_00.csv"))
  expect_warning(expect_null(WriteSurveyAnswers2File(folder, "s", "007")), "change")
})

test_that("a folder's files are one person's, whatever their names", {
  fixes <- route_fixes(triangle_route[1:7, ])
  halves <- lapply(split(fixes, seq_len(nrow(fixes)) > nrow(fixes) / 2), beiwe_lines)
  distance <- function(names) {
    folder <- folder_of(stats::setNames(halves, names))
    MobilityFeatures("p1", folder, tz = "UTC", plots = FALSE)$featavg[[1, "DistTravelled"]]
  }
  expect_warning(expect_near(distance(c("p1.csv", "p2.csv")), 12000, 60), "one person")
  expect_message(expect_near(distance(c("first.csv", "second.csv")), 12000, 60), "one person")
})
