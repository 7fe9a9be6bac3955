person <- cycled_person()

test_each_method("one call and the pipe agree, on one thread or two", function(method) {
  direct <- mobility_draws(person, eastern, "day", method, 5, 7, threads = 1, measures = "all")
  expect_identical(direct$.imp, rep(1:5, each = 2))
  expect_identical(
    mobility_draws(person, eastern, "day", method, 5, 7, threads = 2, measures = "all"), direct
  )
  piped <- person |>
    mobility_trace() |>
    impute_gaps(eastern, method, draws = 5, seed = 7) |>
    mobility_draws(measures = "all")
  expect_equal(bare_columns(piped), bare_columns(direct))
  one_call <- mobility_measures(
    person, eastern,
    method = method, draws = 5, seed = 7, measures = "all", level = 0.6
  )
  expect_identical(mobility_measures(direct, level = 0.6), one_call)
  expect_equal(bare_columns(mobility_measures(piped, level = 0.6)), bare_columns(one_call))
})

test_that("a seed leaves R's generator alone, and no seed follows set.seed()", {
  run <- function(seed = NULL) mobility_draws(person, eastern, draws = 2, seed = seed)
  withr::local_seed(1)
  before <- .Random.seed
  expect_false(identical(run(1)$DistTravelled, run(-1)$DistTravelled))
  expect_identical(.Random.seed, before)
  first <- run()
  expect_false(identical(run()$DistTravelled, first$DistTravelled))
  expect_identical(withr::with_seed(1, run()), first)
  expect_identical(run(attr(first, "settings")$seed), first)
})

test_that("completed traces are measured as they are", {
  done <- impute_gaps(person, eastern, draws = 4, seed = 1)
  draws <- mobility_draws(subset(done, .imp %in% c(2, 4)))
  expect_identical(draws$.imp, c(2L, 2L, 4L, 4L))
  flown <- tapply(done$distance * (done$type == "flight"), done$.imp, sum, na.rm = TRUE)
  expect_equal(tapply(draws$DistTravelled, draws$.imp, sum), flown[c(2, 4)])
  expect_error(mobility_measures(done, eastern, draws = 10), "`draws` has no use here")
  expect_error(mobility_draws(done, max_gap = 10), "`max_gap` has no use here")
  expect_error(mobility_draws(done[0, ]), "must have rows")
})

test_that("time removed from completed traces counts as unfilled", {
  done <- impute_gaps(route_fixes(triangle_route), "UTC", "LI", draws = 2)
  edited <- done[done$duration != 230 * 60, ]
  day <- mobility_measures(edited)[1, ]
  expect_near(c(day$mins_unfilled, day$MinsMissing), 230, 0.1)
  # As after a trip through a CSV file.
  plain <- data.frame(bare_columns(edited))
  expect_near(mobility_measures(plain, "UTC")$mins_unfilled[1], 230, 0.1)
})
