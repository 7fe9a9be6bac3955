test_that("a person's page has their pattern first, loads nothing and shows no coordinate", {
  # 12 km a day for three days, and then 6 km for three.
  days <- rbind(commute_route(3, far = 6000), commute_route(3, far = 3000)[-1, ])
  later <- seq_len(nrow(days)) > nrow(commute_route(3))
  days[later, 1] <- days[later, 1] + 3 * 1440
  fixes <- route_fixes(days, origin = c(42.3, -71.2), every = 30)
  file <- file_of(beiwe_lines(fixes[c(1:3, seq_len(nrow(fixes))), ]))
  home <- c(latitude = 42.3, longitude = -71.2)
  zones <- data.frame(name = "<i>", latitude = 42.3, longitude = -71.2, radius = 50)
  lines <- report_lines(file, "UTC", draws = 5, seed = 7, home = home, zones = zones)
  expect_match(report_text(lines, "person-0"), paste0(
    "^ Pattern A typical day.*Time at home 14[.][67] h.*Time out of home 9[.][34] h.*",
    "Distance travelled (9|8[.]9) km.*Down from (12|11[.]9) to (6|5[.]9) km.*",
    "Destinations 1 .*Time in &lt;i&gt;.*Phone and cleaning.*Dropped on reading: repeat 3"
  ))
  expect_no_match(report_html(lines), "src=|href=\"[^#]|<i>|<td>(about|rules|notes)</td>")
  everything <- c(report_html(lines), unlist(report_json(lines)))
  expect_no_match(everything, "42[.][23][0-9]|71[.][12][0-9]")
})

test_that("a page that cannot be written is refused before the work", {
  expect_error(mobility_report("no such data", file.path(tempfile(), "a.html"), "UTC"), "`file`")
})

test_that("every measure has words and a unit that it can be shown in", {
  measures <- measure_table()
  words <- measure_words(measures$name)
  expect_setequal(utils::read.csv(report_path("measures.csv"))$name, measures$name)
  unit <- measures$unit[match(words$name, measures$name)]
  expect_true(all(words$unit %in% c("", "clock") | words$unit == unit | words$divisor != 1))
  rings <- measure_words(
    c("TimeIn_near", "TimeIn_town_per_day", "TimeIn_beyond"), home_rings(near = 800, town = 8000)
  )
  expect_identical(
    sub("Time out of home, (.*) from it.", "\\1", rings$definition),
    c("up to 0.8 km", "0.8 km to 8 km", "over 8 km")
  )
})

test_that("notes lose their code and their paths, and keep what happened", {
  expect_identical(
    plain_text(c(
      "Home is unsure. Look at significant_places(), and give `home`.",
      "He was hardly at the given `home`, so Hometime is 0 (see `x`). It is 4.5 km away.",
      "Cannot read \"/home/a b/p1/x.csv\": bad row 42.30011,-71.20011.",
      "Cannot open C:\\Users\\ann\\y.csv or /srv/z.csv in America/New_York.",
      "Skipped \"data/ann/w.csv\"; dropped_fixes() lists them all."
    ), "data/ann/w.csv"),
    c(
      "Home is unsure.",
      "He was hardly at the given home, so time at home is 0. It is 4.5 km away.",
      "Cannot read \"x.csv\": bad row ...,....", "Cannot open y.csv or z.csv in America/New_York.",
      "Skipped \"w.csv\"."
    )
  )
})

test_that("the command writes a page without maps, which says so and holds no path", {
  folder <- copy_of_study()
  broken <- as.raw(c(0x1f, 0x8b, 8, 0, 1, 2, 3))
  files <- function(id) list.files(file.path(folder, id, "gps"), full.names = TRUE)
  for (file in c(files("001")[5], files("002"))) writeBin(broken, file)
  output <- withr::local_tempfile()
  page <- file.path(output, "today.html")
  capture.output(suppressMessages(mobility_command(c(
    folder, "--tz", eastern, "--out", output, "--draws", "2", "--report", page, "--no-maps"
  ))))
  lines <- readLines(page)
  text <- report_text(lines)
  expect_match(text, "Maps were withheld.*Data could not be measured [(]1[)].*002 There are no")
  expect_match(text, basename(files("001")[5]), fixed = TRUE)
  expect_no_match(lines, basename(folder), fixed = TRUE)
  expect_no_match(text, "`|[a-z][(][)]")
  expect_null(unlist(lapply(report_json(lines)$people, `[[`, "map")))
})

test_that("the flow chart has each reason with its threshold, and the Methods its counts", {
  # Ten hours of one of a's four days at home are an outage. c begins 35 minutes late.
  at_home <- thin_gps(route_fixes(way_points(0, 0, 0, 5760, 0, 0), every = 30), 60, 600)
  hours <- hours_in(at_home)
  fixes <- rbind(
    cbind(id = "a", without_hours(at_home, 36, 46)), cbind(id = "b", at_home[hours < 24, ]),
    cbind(id = "c", at_home[hours > 0.6, ]), cbind(id = "d", at_home)
  )
  zones <- c(a = "UTC", b = "UTC", c = "UTC")
  study <- suppressWarnings(run_study(fixes, tz = zones, measures = "Hometime"))
  lines <- report_lines(study, min_days = 2, viewer = FALSE)
  expect_match(report_text(lines, "paper"), paste(
    "In the study: 4 participants with 9 days Excluded: 1 participant Their data could not .* d",
    "Measured: 3 .* Excluded: 1 day Too little is known.* at most 2% of it [(]29 min[)] .* c",
    "Valid: 3 participants with 8 days Excluded: 1 participant with 1 day",
    "A participant needs at least 2 valid days. b Analysed: 2 participants with 7 days .*",
    "Of 9 days, 8 were valid. We analysed the 2 of 4 participants .* with 7 days in all.*",
    "Participants 2 2 Days 7 6"
  ))
  expect_match(report_text(lines, "calls"), "2 participants.*measured.* d .*silent.* b No fix")
})

test_that("the days without data do not depend on the measures", {
  fixes <- cbind(id = "a", without_hours(route_fixes(commute_route(4), every = 60), 20, 52))
  none <- function(measures) {
    steps <- mobility_exclusions(run_study(fixes, tz = "UTC", measures = measures))
    steps$days[steps$step == "Days: no data"]
  }
  expect_equal(c(none("MinsMissing"), none("FirstLeaveHome"), none("all")), c(1, 1, 1))
})

test_that("a false position is counted alike in the notes, the cleaning and the Methods", {
  text <- report_text(report_lines(fooled_commuter(), "UTC", draws = 2, seed = 1, viewer = FALSE))
  expect_match(text, "Set aside 3 fixes as false.*stale ones included 3 .*set aside: 3 fixes")
})

test_that("events, alarms, rings and marks are shown", {
  # A commuter stays at home from day 22 to day 28, and then goes half as far.
  far <- 6000 * c(1 + sin(1:21) / 10, rep(0, 7), rep(0.5, 8))
  minutes <- outer(c(0, 480, 500, 1020, 1040), 1440 * 0:35, "+")
  route <- cbind(c(minutes, 36 * 1440), c(outer(c(0, 0, 1, 1, 0), far), 0), 0)
  fixes <- route_fixes(route, every = 1200)
  lines <- report_lines(
    fixes, "UTC", draws = 5, seed = 1, events = "2024-01-26", viewer = FALSE,
    zones = home_rings(town = 8000), measures = c("standard", "CycleTime")
  )
  expect_match(report_text(lines, "person-0"), paste0(
    "The event was on 2024-01-26.*Distance travelled .*Down from 1[0-9.]+ to [5-9][.0-9]* km ",
    "Not back by day 8 .*Time in town.*Alarm on 2024-01-(2[6-9]|3).*time at home up"
  ))
  expect_match(report_text(lines, "paper"), "Time cycling [(]hours[)] Do not analyse")
  expect_equal(report_json(lines)$people[[1]]$event, as.double(as.Date("2024-01-26")))
  dense <- report_lines(run_study(measures = "CycleTime"), viewer = FALSE, alarms = FALSE)
  expect_match(report_text(dense, "paper"), "Time cycling [(]hours[)] (Unreliable|Do not)")
})

test_that("stores of earlier releases have a report", {
  for (version in c("0.1.0", "0.2.0", "0.3.0")) {
    text <- report_text(report_lines(quietly(read_study(released_store(version)))))
    expect_match(text, paste("processed with the R package mobimpute", version))
  }
})

test_that("a person's page cuts the trace once, and has the numbers of the one-call form", {
  cuts <- 0
  suppressMessages(trace(
    "segment_fixes", function() cuts <<- cuts + 1, print = FALSE, where = asNamespace("mobimpute")
  ))
  withr::defer(suppressMessages(untrace("segment_fixes", where = asNamespace("mobimpute"))))
  # The paper's methods take nothing from coarse fixes, which the default does.
  fixes <- cycled_person()
  fixes$accuracy[format(fixes$time, "%H", tz = eastern) %in% c("11", "12", "13")] <- 80
  lines <- report_lines(fixes, eastern, method = "GLC", draws = 40, seed = 1)
  expect_identical(cuts, 1)
  alone <- quiet_measures(fixes, eastern, method = "GLC", draws = 40)
  expect_near(report_json(lines)$windows$m3, alone$DistTravelled / 1000, 0.05)
})

test_that("the page is the same with a decimal comma, and is written in the C locale", {
  undated <- function(page) sub("Written on [^<]*", "", page)
  expected <- undated(report_lines(run_study()))
  withr::with_options(list(OutDec = ","), {
    expect_identical(undated(expect_no_warning(report_lines(run_study()))), expected)
  })
  skip_on_os("windows")
  withr::local_locale(c(LC_CTYPE = "C"))
  accent <- rawToChar(as.raw(c(0xc3, 0xa9)))
  folder <- file.path(withr::local_tempdir(), accent, c(paste0(accent, 1), paste0(accent, 2)))
  dir.create(folder[2], recursive = TRUE)
  dir.create(folder[1])
  file.copy(file.path(small_study(), "001", "gps"), folder[1], recursive = TRUE)
  output <- withr::local_tempfile()
  page <- file.path(output, "today.html")
  arguments <- c(dirname(folder[1]), "--tz", eastern, "--out", output, "--report", page)
  capture.output(status <- suppressMessages(mobility_command(c(arguments, "--draws", "2"))))
  expect_identical(status, 0L)
  cells <- paste0("%C3%A9", 1:2, "\">", accent, c("1</a>", "2</a>"))
  for (cell in cells) expect_true(any(grepl(cell, readLines(page), useBytes = TRUE)))
})

test_that("a study whose periods have no data yet has a page", {
  periods <- data.frame(first = "2025-01-01", last = "2025-01-03")
  expect_match(
    report_text(report_lines(run_study(periods = periods)), "paper"),
    "Excluded: 3 participants with 9 days Enrolled, but no fix"
  )
})
