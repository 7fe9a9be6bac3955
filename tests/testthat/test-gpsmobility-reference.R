test_that("every function has GPSmobility's arguments and defaults, with new ones last", {
  lines <- readLines(shared_path("data", "gpsmobility-1.5", "signatures.txt"))
  expect_length(lines, 37)
  for (line in lines) {
    name <- sub("[(].*", "", line)
    old <- arguments_in(line)
    new <- getExportedValue("mobimpute", name)
    # plot.flights() passes its arguments on.
    new <- as.list(formals(if (name == "plot.flights") draw_flights else new))
    expect_identical(new[seq_along(old)], old, label = name)
  }
})

test_that("the measure functions give GPSmobility's values on its own draw", {
  draw <- old_matrix("imputed")
  places <- old_table("siglocs.csv")
  home <- places[places$home == 1, ]
  expected <- old_table("measure-functions.csv")
  dates <- format(.POSIXct(draw[, "t0"], eastern), "%Y-%m-%d")
  extras <- list(
    Hometime = list(places, 200), SigLocsVisited = list(places, 200),
    SigLocEntropy = list(places, 200), RadiusOfGyration = list(10),
    MaxHomeDist = list(home$x, home$y)
  )
  expect_length(expected, 13)
  for (name in names(expected)[-1]) {
    measure <- function(date) do.call(name, c(list(draw[dates == date, ]), extras[[name]]))
    expect_near(vapply(expected$Date, measure, 0), expected[[name]], 1e-6)
  }
})

test_that("GPS2MobMat() finds the same gaps and points, the last run aside", {
  theirs <- old_matrix("mobmatmiss")
  ours <- suppressMessages(GPS2MobMat(list.files(beiwe_month(), full.names = TRUE)))
  last_gap <- max(theirs[theirs[, "Code"] == 4, "t0"])
  rows <- function(mat, code) mat[mat[, "Code"] == code & mat[, "t0"] <= last_gap, ]
  expect_identical(vapply(3:4, function(code) nrow(rows(ours, code)), 0L), c(1255L, 3995L))
  expect_near(rows(ours, 4)[, c("t0", "t1")], rows(theirs, 4)[, c("t0", "t1")], 1e-3)
  expect_near(rows(ours, 3)[, 2:4], rows(theirs, 3)[, 2:4], 0.01)
})

test_that("InitializeParams() gives the published `obj`", {
  published <- new.env()
  load(shared_path("data", "gpsmobility-1.5", "Example.Rdata"), published)
  expect_equal(InitializeParams(published$mobmat), published$obj, tolerance = 1e-12)
})

test_that("the kernels give GPSmobility's totals, to within one SD", {
  mobmat <- old_matrix("mobmat")[1:1259, ]
  obj <- InitializeParams(mobmat)
  expected <- old_table("imputation-totals.csv")
  totals <- function(wtype) {
    filled <- SimulateMobilityGaps(mobmat, obj, wtype, c(10, 1), tz = eastern)
    c(
      flights = sum(filled[, "Code"] == 1), pauses = sum(filled[, "Code"] == 2),
      distance = DistanceTravelled(filled), ProbPause = ProbPause(filled)
    )
  }
  withr::local_seed(1)
  for (theirs in split(expected, expected$wtype)) {
    ours <- rowMeans(replicate(100, totals(theirs$wtype[1])))
    expect_near((ours[theirs$total] - theirs$mean) / theirs$sd, 0, 1)
  }
})

test_that("MobilityFeatures() with LI and minpausedur = 0 gives the old figures", {
  theirs <- old_table("features-LI.csv")
  ours <- suppressMessages(MobilityFeatures(
    "month", beiwe_month(),
    tz = eastern, wtype = "LI", minpausedur = 0, write = FALSE
  ))$featavg
  expect_identical(rownames(ours), theirs$Date)
  off <- function(names) vapply(names, function(name) percent_off(ours[, name], theirs[[name]]), 0)
  main <- c(
    "Hometime", "DistTravelled", "RoG", "MaxDiam", "MaxHomeDist", "ProbPause", "MinsMissing",
    "CircdnRtn"
  )
  expect_near(off(main), 0, 1.5)
  expect_near(off(c("AvgFlightLen", "StdFlightLen", "AvgFlightDur", "StdFlightDur")), 0, 10)
})

test_that("the authors' cache is enough, and its last run does not jump to the origin", {
  folder <- withr::local_tempdir()
  file.copy(shared_path("data", "gpsmobility-1.5", "Example.Rdata"), folder)
  expect_warning(
    result <- MobilityFeatures("Example", folder, tz = eastern, wtype = "LI", plots = FALSE),
    "in degrees"
  )
  expect_lt(utils::tail(result$featavg[, "DistTravelled"], 1), 1000)
  expect_setequal(list.files(folder), c("Example.Rdata", "MobFeatMat_Example.txt"))
})
