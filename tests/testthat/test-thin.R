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
