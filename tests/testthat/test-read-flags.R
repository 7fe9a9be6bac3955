walk <- walk_fixes()
unknown <- transform(walk, accuracy = NA)
utc <- paste0(iso_times(walk), "Z")
invalid <- "marked as no fix or invalid"

test_that("a row that calls itself no fix or mock is set aside, with that reason", {
  marks <- list(
    VALID = c("No fix", "SPS"), valid = c(FALSE, TRUE), gps_status = c("V", "A"),
    fix_quality = c(0, 1), `FIX MODE` = c("none", "3D"), `eobs:status` = c("C", "A"),
    isMock = c(TRUE, FALSE), is_from_mock_provider = c(1, 0)
  )
  for (name in names(marks)) {
    table <- walk
    table[[name]] <- rep(marks[[name]], c(2, 4))
    lines <- paste0(beiwe_lines(), ",", c(name, table[[name]]))
    for (input in list(table, file_of(lines))) {
      expect_fixes(fixes <- read_quietly(input), walk[3:6, ])
      expect_named(drops(fixes), if (grepl("mock", name, TRUE)) "marked as mock" else invalid)
    }
    expect_fixes(read_gps(table, clean = list(invalid = FALSE)))
  }
  expect_fixes(expect_silent(read_gps(cbind(walk, fix = 0:5, status = 0))))
  gpx <- sprintf(
    "<trkpt lat='%s' lon='%s'><time>%s</time><fix>%s</fix></trkpt>", walk[[2]], walk[[3]], utc,
    rep(c("none", "3d"), c(2, 4))
  )
  expect_fixes(read_quietly(file_of(c("<gpx>", gpx, "</gpx>"))), unknown[3:6, ])
})

test_that("NMEA has dates from the same session, and only measured positions", {
  at <- "4118.000,N,07324.000,W"
  gga <- function(clock, quality = 1) sprintf("$GPGGA,%s,%s,%d,08", clock, at, quality)
  rmc <- function(clock, date, mode = "A") {
    sprintf("$GPRMC,%s,A,%s,0,0,%s,,,%s", clock, at, date, mode)
  }
  fixes <- read_quietly(file_of(c(
    gga("080000"), rmc("080001", "010324"), gga("080002"), gga("080003", 8),
    gga("120000"), rmc("120001", "020324"), rmc("120002", "020324", "E")
  )))
  expect_identical(as.double(fixes$time), 1709251200 + c(8 * 3600 + 0:2, 36 * 3600 + 0:1))
  expect_equal(drops(fixes), stats::setNames(2, invalid))
})

test_that("Ethica's reused readings count at the time of their record", {
  table <- cbind(walk[-1],
    record_time = walk$time + c(3, 0, 0, 3, 3, 3), satellite_time = walk$time[c(1, 1, 1, 4:6)],
    provider = c("gps", "gps-reuse", "network-reuse", "gps", "gps", "gps")
  )
  expect_fixes(expect_silent(read_gps(table, columns = c(id = NA))))
  expect_equal(drops(read_quietly(table, columns = c(time = "satellite_time"))), c("repeat" = 2))
})

test_that("KML's spans are track points if each lasts until the next, and otherwise visits", {
  spans <- function(step, length) {
    fixes <- walk_fixes(step = step)
    points <- sprintf(
      "<Placemark><TimeSpan><begin>%sZ</begin><end>%sZ</end></TimeSpan>%s</Placemark>",
      iso_times(fixes), iso_times(transform(fixes, time = time + length)),
      sprintf("<Point><coordinates>%s,%s</coordinates></Point>", fixes$longitude, fixes$latitude)
    )
    expect_silent(read_gps(file_of(c("<kml>", points, "</kml>"))))
  }
  expect_fixes(spans(10, 10), unknown)
  expect_null(spans(300, 300)$stay_until)
  expect_identical(sum(!is.na(spans(900, 600)$stay_until)), 6L)
})

test_that("Columbus logs are read with their padding, or without their leading zeros", {
  fixes <- transform(walk_fixes(step = 3600, start = 1241049659.75), accuracy = NA)
  lines <- c("INDEX,TAG,DATE,TIME,LATITUDE N/S,LONGITUDE E/W,HEIGHT", sprintf(
    "%d~~,T,%s,%sN,0%sW~,9~~", 1:6, format(fixes$time, "%y%m%d,%H%M%S"), fixes$latitude,
    -fixes$longitude
  ))
  bytes <- charToRaw(paste0(c(lines, "~~~~"), "\r\n", collapse = ""))
  bytes[bytes == charToRaw("~")] <- as.raw(0)
  expect_fixes(expect_silent(read_gps(file_of(bytes), "UTC")), fixes)
  numbers <- utils::read.csv(text = gsub("~", "", lines))
  expect_fixes(read_gps(numbers, "UTC"), fixes)
  expect_fixes(read_gps(numbers[-2], "UTC", date_order = "ymd"), fixes)
  floats <- transform(numbers, DATE = c(NA, paste0(DATE[-1], ".0")), user = c("7", "7.0"))
  expect_identical(read_quietly(floats, "UTC")$id, rep("7", 5))
  expect_error(read_gps(transform(numbers[-2], DATE = 110203), "UTC"), "date_order")
})

test_that("JSON in a column is read from a file and from a data frame", {
  table <- data.frame(timestamp = millis(walk), device_id = "a", data = sprintf(
    '{"label": "", "double_latitude": %s, "double_longitude": %s, "accuracy": %s}',
    walk$latitude, walk$longitude, walk$accuracy
  ))
  file <- withr::local_tempfile()
  utils::write.csv(rbind(c("1", "a", "none"), table), file, row.names = FALSE)
  expect_fixes(fixes <- read_quietly(file))
  expect_equal(drops(fixes), c(unreadable = 1))
  expect_identical(expect_silent(read_gps(table))$id, rep("a", 6))
  expect_error(read_gps(transform(table, data = '{"x": 1}')), "no columns of latitude")
})

test_that("Timeline Edits give their raw positions", {
  edits <- sprintf(
    '{"rawSignal":{"signal":{"position":{"point":%s,"accuracyMm":%.0f,"timestamp":"%s"}}}}',
    sprintf('{"latE7":%.0f,"lngE7":%.0f}', 1e7 * walk$latitude, 1e7 * walk$longitude),
    1000 * walk$accuracy, utc
  )
  others <- c('{"rawSignal":{"signal":{"wifiScan":{}}}}', '{"placeAggregates":{}}')
  json <- c('{"timelineEdits":[', paste(c(others, edits), collapse = ","), "]}")
  expect_fixes(expect_silent(read_gps(file_of(json))))
})

test_that("a Timeline's segments share their ends without a word, but a second copy is told", {
  trips <- sprintf(
    '{"startTime":"%s","endTime":"%s","activity":{"start":"geo:%s","end":"geo:%s"}}',
    utc[-6], utc[-1], paste0(walk[-6, 2], ",", walk[-6, 3]), paste0(walk[-1, 2], ",", walk[-1, 3])
  )
  json <- c("[", paste(trips, collapse = ","), "]")
  expect_fixes(expect_silent(read_gps(file_of(json))), unknown)
  twice <- folder_of(list(Timeline.json = json, "Timeline copy.json" = json))
  expect_equal(drops(read_quietly(twice)), c("repeat" = 6))
})

test_that("a GeoPackage gets the line that reads it", {
  start <- c(charToRaw("SQLite format 3"), raw(53), charToRaw("GPKG"))
  expect_error(read_gps(folder_of(list(a.gpkg = start))), "GeoPackage.*sf::st_read")
})
