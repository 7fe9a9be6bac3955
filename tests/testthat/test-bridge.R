test_that("the closed forms are the paper's on a straight path", {
  expect_equal(expected_gaps(50, 0)[1:2], c(LI = 2 * 49 / 6, additive = 2 * 49 / 3))
})

test_that("LI and the bridged walk have their expected squared gaps", {
  withr::local_seed(1)
  for (angle in c(0, pi / 2)) {
    gaps <- replicate(300, squared_gaps(40, angle))
    errors <- apply(gaps, 1, stats::sd) / sqrt(300)
    expect_near((rowMeans(gaps) - expected_gaps(40, angle)) / errors, 0, 3.5)
  }
})
