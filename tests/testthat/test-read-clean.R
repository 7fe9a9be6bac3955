walk <- walk_fixes(60)

# Reading `dirty` gives `clean`, counts `reasons` in one message, and leaves nothing more to drop.
expect_cleaned <- function(dirty, reasons, clean = walk) {
  expect_length(capture_messages(fixes <- read_gps(dirty)), 1)
  expect_fixes(fixes, clean)
  expect_mapequal(drops(fixes), reasons)
  expect_identical(expect_silent(read_gps(fixes)), fixes)
  expect_fixes(expect_silent(read_gps(as.data.frame(fixes))), clean)
}

moved <- function(fixes, rows, north) {
  fixes$latitude[rows] <- fixes$latitude[rows] + north
  fixes
}

test_that("repeats, near repeats and shuffles give the clean trace", {
  expect_cleaned(walk[c(1:60, rep(7, 300)), ], c("repeat" = 300))
  twins <- transform(walk, time = time + 0.003, latitude = latitude + 2e-5)
  expect_cleaned(rbind(twins, walk), c("repeat" = 60))
  vaguer <- transform(walk, latitude = latitude - 2e-5, accuracy = 90)
  expect_cleaned(withr::with_seed(1, rbind(walk, vaguer)[sample(120), ]), c("repeat" = 60))
  files <- lapply(split(walk[60:1, ], 1:3), beiwe_lines)
  expect_fixes(read_gps(folder_of(stats::setNames(files, paste0("part", 1:3, ".csv")))), walk)
})

test_that("invalid fixes are dropped and counted by file", {
  bad <- transform(walk[1:5, ],
    time = time + c(1, 1, 1, 1, NA), latitude = c(0, 400, NA, 41.31, 41.31),
    longitude = c(0, -72.95, NA, -72.95, -72.95), accuracy = c(5, 5, 5, -1, 5)
  )
  reasons <- c("at (0, 0)", "out of range", "no coordinates", "negative accuracy", "no time")
  expect_cleaned(rbind(walk, bad), stats::setNames(rep(1, 5), reasons))
  expect_error(read_gps(bad), "no valid fixes among 5 rows", class = "mobimpute_no_fixes")
  folder <- folder_of(list(day1.csv = beiwe_lines(walk), day2.csv = beiwe_lines(walk[1:2, ])))
  expect_message(fixes <- read_gps(folder), "Dropped 2 of 62 rows \\(repeat: 2\\)")
  expected <- data.frame(file = file.path(folder, "day2.csv"), reason = "repeat", n = 2)
  expect_identical(dropped_fixes(fixes), expected)
})

test_that("a fix or a burst far away and straight back is dropped", {
  for (rows in list(30, 30:40, 1, 60, c(2, 4, 6))) {
    expect_cleaned(moved(walk, rows, 10), c(spike = length(rows)), walk[-rows, ])
  }
  expect_cleaned(moved(walk, 30:31, c(10, -10)), c(spike = 2), walk[-(30:31), ])
  bursts <- transform(walk, time = time + 600 * (0:59 %/% 6))
  expect_cleaned(moved(bursts, 13:18, 5), c(spike = 6), bursts[-(13:18), ])
  # After a gap 50 km is possible, but not the way back.
  expect_cleaned(moved(bursts, 13, 0.45), c(spike = 1), bursts[-13, ])
})

test_that("real moves are kept", {
  there_and_back <- c(0:29, 29:0) * 1.5 # 278 m/s
  expect_silent(read_gps(moved(walk_fixes(60, step = 600), 1:60, there_and_back)))
  expect_silent(read_gps(moved(walk, 60, 0.05)))
  # The first fix of an errand's burst is a stale one from home.
  bursts <- transform(walk, time = time + 600 * (0:59 %/% 6))
  expect_silent(read_gps(moved(bursts, 14:18, 0.1)))
})

test_that("a few fixes from a clock that was not set are dropped, a second wave is not", {
  for (start in c(0, 1167609600, 2524608000)) {
    expect_cleaned(rbind(walk_fixes(3, start = start), walk), c("stray clock" = 3))
  }
  expect_cleaned(rbind(walk_fixes(99, step = 3600, start = 0), walk), c("stray clock" = 99))
  expect_silent(read_gps(rbind(walk_fixes(30, step = 3600, start = 1.6e9), walk_fixes(99))))
  epoch <- list(
    "gps/1970-01-01 00_00_00.csv" = beiwe_lines(walk_fixes(3, start = 0)),
    "gps/2024-03-01 09_00_00.csv" = beiwe_lines(walk)
  )
  expect_cleaned(folder_of(epoch), c("stray clock" = 3))
})

test_that("fuzzed longitudes are wrapped, and a reinstall's jump is told", {
  fuzzed <- read_gps(walk_fixes(3, longitude = -180.0001))
  expect_equal(fuzzed$longitude, c(179.9999, -180, -179.9999))
  expect_equal(read_gps(walk_fixes(1, longitude = -221))$longitude, 139)
  # 20.0001 degrees of latitude are 2,224 km.
  reinstalled <- moved(walk_fixes(60, step = 60), 31:60, 20)
  expect_warning(fixes <- read_gps(reinstalled), "jumps 2,224 km in 60 seconds at 2024-03-01 09:30")
  expect_fixes(fixes, reinstalled)
  expect_silent(hold_fixes(fixes))
})

test_that("rules can be changed, and what was read is not cleaned again unasked", {
  dirty <- rbind(moved(walk, 30, 10), transform(walk[1, ], latitude = 0, longitude = 0), walk[1, ])
  raw <- expect_silent(read_gps(dirty, clean = FALSE))
  expect_fixes(raw, dirty[c(1, 61, 62, 2:60), ])
  expect_identical(read_gps(raw), raw)
  expect_fixes(rs_fixes_columns(hold_fixes(raw)$handle), raw)
  expect_fixes(read_quietly(raw, clean = TRUE), walk[-30, ])
  expect_fixes(read_quietly(dirty, clean = list(max_speed = Inf)), moved(walk, 30, 10))
})

test_that("measures from a path and from its fixes are the same", {
  fixes <- thin_gps(simulate_gps(2, seed = 1), 60, 600)
  file <- file_of(beiwe_lines(fixes[c(1:9, seq_len(nrow(fixes))), ]))
  measure <- function(x) mobility_measures(x, "UTC", draws = 40, seed = 1)
  expect_message(direct <- measure(file), "repeat: 9")
  expect_identical(expect_silent(measure(read_quietly(file))), direct)
  expect_equal(drops(direct), c("repeat" = 9))
})
