test_that("the Methods say what was run, and whose method it is", {
  methods <- function(...) methods_paragraph(run_study(id = "001", ...))
  expect_match(methods(), "package's own .matched.*not one of the methods that they published")
  expect_match(methods(stay_odds = 4), "missing at random.*multiplied by 4,")
  expect_match(methods(sampling = "sparse"), "which we specified [(]sparse[)]")
  expect_match(methods(home = "one"), "Home was inferred.*one place throughout")
  expect_match(methods(home = c(latitude = 42.3, longitude = -71.2)), "from our records[.]")
  expect_match(methods(), "their range as a 60% interval")
  expect_match(methods(day_start = 4, valid = 0.75), "from 04:00.*25% of it [(]6 h[)]")
  expect_match(methods(method = "GLC"), "GLC kernel of Barnett and Onnela")
  expect_false(grepl("imputations|matched", methods(method = "LI")))
  expect_match(methods(), "stated accuracy.*10 min.*only with such a stay")
  published <- methods(method = "GLC", place_radius = 150)
  expect_match(published, "Coarser fixes were discarded.*150 m.*if any event began there")
  expect_false(grepl("Location error|weighted by|Kalman", published))
  both <- rbind(run_study(id = "001"), run_study(id = "002", method = "LI"))
  expect_match(methods_paragraph(both), "runs that differ in .*method")
})

test_that("the Methods say what these phones did", {
  sparse <- simulate_gps(2, seed = 1, interval = 1200)
  methods <- function(...) methods_paragraph(run_study(rbind(...), measures = "AvgFlightLen"))
  mixed <- methods(
    cbind(id = "a", sparse), cbind(id = "b", cycled_person()), cbind(id = "c", cycled_person(2))
  )
  expect_match(mixed, "on a duty cycle for 2 and sparsely .* for 1 of the 3 participants")
  expect_match(mixed, "rectangular method.*For 1 participant, fixes were too far apart to support")
  expect_no_match(methods(cbind(id = "a", sparse)), "rectangular|roads|duty cycle")
  expect_identical(typical_text(c(3, 4.04, 21, NA), " m"), "a median of 4 m (range 3 m to 21 m)")
})

test_that("the Methods describe the version that made the numbers", {
  as_of <- function(version, limit, ...) {
    study <- structure(run_study(id = "001", ...), version = version)
    attr(study, "settings")$accuracy_limit <- limit
    methods_paragraph(study)
  }
  expect_match(
    as_of("0.4.0", Inf), "Doubtful.*Kalman.*No accuracy limit.*both the gaps and measurement error"
  )
  expect_match(as_of("0.4.0", 30), "Kalman.*accuracy limit of 30 m, beyond which a fix told only")
  earlier <- c(as_of("0.3.0", 51), as_of("0.4.0", 51, method = "GLC"))
  expect_match(earlier, "more accurate than 51 m.*not GPS error")
  expect_no_match(earlier, "Kalman|Doubtful")
})

test_that("the Methods count the coarse fixes that the cleaning lists as not used", {
  # Each of ten coarse fixes lies alone between two bursts at home.
  fixes <- route_fixes(commute_route(1))
  coarse <- 1 + 72 * 1:10 + 42
  fixes$accuracy[coarse] <- 2000
  fixes <- fixes[(seq_len(nrow(fixes)) - 1) %% 72 < 12 | fixes$accuracy > 5, ]
  text <- report_text(report_lines(fixes, "UTC", draws = 2, seed = 1, viewer = FALSE))
  expect_match(text, "Coarse, and not used 10 .*left out 10 coarse fixes")
  expect_match(text, "by how the phone sampled, as inferred from the data")
})

test_that("the short Methods are sentences of the full ones, and both are in the past tense", {
  study <- run_study(stay_odds = 2, past_only = TRUE)
  full <- methods_paragraph(study)
  short <- methods_paragraph(study, "short")
  expect_lt(nchar(short), nchar(full) / 2)
  sentences <- strsplit(short, "(?<=[.]) ", perl = TRUE)[[1]]
  expect_true(all(vapply(sentences, grepl, NA, full, fixed = TRUE)))
  expect_no_match(full, "\\b(is|are|has|have|does)\\b|`")
})
