test_that("the cycle goes by the clock and keeps the other columns", {
  fixes <- data.frame(time = .POSIXct(c(5, 59.9, 60, 659, 660, 720), "UTC"), row = 1:6)
  expect_identical(thin_gps(fixes, 60, 600)$row, c(1L, 2L, 5L))
  expect_identical(thin_gps(fixes, 60, 600, offset = 60)$row, c(3L, 6L))
  expect_identical(thin_gps(fixes, 60, 0), fixes)
  expect_s3_class(thin_gps(simulate_gps(1, seed = 1), 60, 600), "gps_fixes")
})

test_that("bad arguments are named", {
  fixes <- data.frame(time = .POSIXct(c(1, NA), "UTC"))
  expect_error(thin_gps(fixes, 0, 600), "`on`")
  expect_error(thin_gps(fixes, 60, -1), "`off`")
  expect_error(thin_gps(fixes, 60, 600), "missing in row 2")
})

test_that("a design keeps what its phone would", {
  # An hour at rest, 3 km at 5 m/s, and an hour at rest.
  fixes <- route_fixes(way_points(0, 0, 0, 60, 0, 0, 70, 3006, 0, 130, 3006, 0))
  seconds <- function(design) as.double(thin_gps(fixes, design = design)$time) - as.double(friday)
  expect_identical(seconds("each20"), 1200 * 0:6)
  expect_identical(seconds("moving"), c(0, 3600 + 10 * 1:60))
  expect_identical(seconds("significant"), c(0, 3700, 4000, 4300))
  expect_identical(thin_gps(fixes, design = "on1-off10"), thin_gps(fixes, 60, 600))
  cycle <- seconds("on1-off10")
  expect_identical(seconds("outdoors"), c(0[0 %in% cycle], cycle[cycle > 3600 & cycle < 4210]))
  expect_error(thin_gps(fixes, design = "each0"), "`design` must be like")
  expect_error(thin_gps(fixes, 60, design = "moving"), "either")
})
