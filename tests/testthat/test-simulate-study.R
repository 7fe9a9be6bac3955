test_that("the files hold the truth that is returned", {
  folder <- withr::local_tempfile()
  withr::local_seed(1)
  before <- .Random.seed
  truth <- simulate_study(folder, 2, days = 5, seed = 3, off = 0, interval = 30, response = 0.6)
  expect_identical(.Random.seed, before)
  surveys <- read_surveys(folder)
  answered <- truth[truth$answered, ]
  expect_lt(nrow(answered), 10)
  expect_identical(surveys$value, c(rbind(answered$mood, answered$contacts)))
  measures <- run_study(folder, method = "LI", draws = 1)
  expect_equal(measures$DistTravelled / 1000, truth$km, tolerance = 0.1)
  joined <- join_mobility(surveys[c(TRUE, FALSE), ], measures, "day_before")
  expect_identical(joined$mobility_date, answered$date)
  expect_error(simulate_study(folder), "not empty")
})

test_that("the answers have the planted effects", {
  km <- rep(c(0, 40), 5000)
  answers <- simulated_answers(1, km, list(mood_effect = 0.2, contacts_effect = 0.01))
  expect_equal(coef(lm(answers$mood ~ km))[[2]], 0.2, tolerance = 0.06)
  expect_equal(coef(glm(answers$contacts ~ km, poisson))[[2]] * 100, 1, tolerance = 0.1)
})
