# A duty cycle, three hours without a fix, and a silence too long to fill.
gappy_people <- lapply(1:4, function(seed) {
  home <- list(c(42.3, -71.2), c(-16.8, 179.99), c(78.2, 15.6), c(-41.3, 174.8))[[seed]]
  fixes <- thin_gps(simulate_gps(3, seed = seed, home = home), 30 * seed, 150 * seed + 7)
  hours <- (as.double(fixes$time) - as.double(fixes$time[1])) / 3600
  fixes <- fixes[!(hours > 6 + seed & hours < 9 + seed) & !(hours > 36 & hours < 42), ]
  mobility_trace(fixes, max_gap = 4 * 3600)
})

# The notes on outages and on few donors have their own tests.
quiet_impute <- function(...) suppressWarnings(suppressMessages(impute_gaps(...)))

each_draw <- function(method, check) {
  for (trace in gappy_people) {
    done <- quiet_impute(trace, eastern, method, draws = 3, seed = nrow(trace))
    for (draw in split(as.data.frame(done), done$.imp)) check(draw, attr(done, "trace"))
  }
}

test_each_method("a completed trace is continuous in space and time", function(method) {
  each_draw(method, function(draw, trace) {
    last <- nrow(draw)
    pauses <- draw$type == "pause"
    jumps <- c(
      draw$latitude[-1] - draw$end_latitude[-last], draw$longitude[-1] - draw$end_longitude[-last],
      (draw$latitude - draw$end_latitude)[pauses], (draw$longitude - draw$end_longitude)[pauses]
    )
    expect_near(jumps, 0, 1e-9)
    expect_identical(draw$start[-1], draw$end[-last])
    expect_equal(
      range(as.double(c(draw$start, draw$end))), range(as.double(trace$start), trace$end)
    )
    expect_true(all(draw$duration > 0 | draw$type == "point"))
    too_long <- trace$duration[trace$type == "gap" & trace$duration > 4 * 3600]
    expect_length(too_long, 1)
    expect_identical(draw$duration[draw$type == "gap"], too_long)
  })
})

test_each_method("observed events are left alone", methods = paper_methods, function(method) {
  each_draw(method, function(draw, trace) {
    seen <- trace[trace$type != "gap" | trace$duration > 4 * 3600, ]
    columns <- function(x) lapply(as.list(x)[names(trace)], as.vector)
    expect_identical(columns(draw[!draw$imputed, ]), columns(seen))
  })
})

test_each_method("imputed events meet both ends", methods = paper_methods, function(method) {
  each_draw(method, function(draw, trace) {
    gaps <- trace[trace$type == "gap" & trace$duration <= 4 * 3600, ]
    made <- draw[draw$imputed, ]
    first <- made[match(as.double(gaps$start), as.double(made$start)), coordinate_columns[1:2]]
    last <- made[match(as.double(gaps$end), as.double(made$end)), coordinate_columns[3:4]]
    expect_gt(nrow(gaps), 0)
    expect_near(unlist(c(first, last)), unlist(gaps[coordinate_columns]), 1e-9)
    expect_equal(sum(made$duration), sum(gaps$duration))
  })
})

test_that("LI is one straight flight for each gap", {
  fixes <- route_fixes(way_points(0, 0, 0, 20, 0, 0, 25, 600, 0, 30, 600, 800, 50, 600, 800))
  done <- impute_gaps(fixes[-(122:180), ], "UTC", "LI", draws = 1)
  expect_identical(done$imputed, c(FALSE, TRUE, FALSE))
  expect_equal(done$distance, c(0, 1000, 0), tolerance = 1e-6)
})

test_each_method("threads and the number of draws do not change a draw", function(method) {
  run <- function(draws, threads) {
    quiet_impute(gappy_people[[2]], eastern, method, draws, seed = 1, threads = threads)
  }
  many <- run(5, 1)
  expect_identical(run(5, 2), many)
  expect_identical(bare_columns(run(2, 2)), bare_columns(many[many$.imp <= 2, ]))
})

test_that("GLR is GLC, and the other kernels and their settings differ", {
  run <- function(...) quiet_impute(gappy_people[[4]], eastern, ..., seed = 1)$distance
  expect_identical(run("GLR"), run("GLC"))
  variants <- list(run("TL"), run("GL"), run("GLC"), run("GLC", scale = 1), run("GLC", df = 5))
  expect_identical(anyDuplicated(variants), 0L)
})
