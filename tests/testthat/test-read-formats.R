walk <- walk_fixes()
unknown <- transform(walk, accuracy = NA)
utc <- paste0(iso_times(walk), "Z")
json_array <- function(records) paste0("[", paste(records, collapse = ",\n"), "]")

test_that("GPX gives its track points only", {
  points <- sprintf(
    "<trkpt lon='%s' lat='%s'><time>%s+01:00</time><hdop>2</hdop></trkpt>",
    walk$longitude, walk$latitude, iso_times(walk, "Europe/Paris")
  )
  gpx <- c(
    "<?xml version='1.0'?><gpx><metadata><time>2020-01-01T00:00:00Z</time></metadata>",
    "<wpt lat='1' lon='2'><time>2024-03-01T09:00:01Z</time></wpt><trk><trkseg>", points[1:2],
    "</trkseg></trk><trk><trkseg>", points[3:6], "</trkseg></trk></gpx>"
  )
  expect_fixes(read_gps(file_of(gzipped(gpx), "misnamed.txt")), unknown)
  expect_error(read_gps(file_of(gpx[1:6])), "cut off")
  expect_error(read_gps(file_of(gsub("<time>[^<]*</time>", "", gpx))), "have no time")
  entity <- c("<!DOCTYPE gpx [<!ENTITY t '2024-03-01T09:00:00Z'>]>", sub("<\\?.*\\?>", "", gpx))
  expect_error(read_gps(file_of(gsub("<time>[^<]*", "<time>&t;", entity))), "cannot be read")
  expect_error(read_gps(file_of("<html></html>")), "XML, but not GPX")
})

test_that("Google's records are read in both spellings, without their activities' times", {
  for (time in list(paste0('"timestamp":"', utc), paste0('"timestampMs":"', millis(walk)))) {
    records <- sprintf(
      '{"activity":[{"timestamp":"2020-01-01T00:00:00Z"}],%s",%s,"accuracy":%s}', time,
      sprintf(
        '"latitudeE7":%.0f,"longitudeE7":%.0f', 1e7 * walk$latitude,
        1e7 * walk$longitude + c(0, 2^32)
      ),
      walk$accuracy
    )
    expect_fixes(read_gps(file_of(c('{"locations":', json_array(records), "}"))))
  }
})

test_that("Google's Timeline is read from Android and iOS", {
  android <- '{"semanticSegments":[
    {"startTime":"2024-03-01T10:00:00+01:00","endTime":"2024-03-01T12:00:00+01:00","timelinePath":
      [{"point":"52.1\u00b0, -3.5\u00b0","time":"2024-03-01T10:05:00+01:00"}]},
    {"startTime":"2024-03-01T10:10:00+01:00","endTime":"2024-03-01T10:20:00+01:00",
      "visit":{"topCandidate":{"placeLocation":{"latLng":"52.2\u00b0, -3.5\u00b0"}}}}],
    "rawSignals":[{"wifiScan":{}},{"position":{"LatLng":"52.3\u00b0, -3.5\u00b0",
      "accuracyMeters":11,"timestamp":"2024-03-01T10:30:00+01:00"}}],
    "userLocationProfile":{"frequentPlaces":[{"placeLocation":"1\u00b0, 2\u00b0"}]}}'
  ios <- '[{"startTime":"2024-03-01T09:00:00Z","endTime":"2024-03-01T11:00:00Z","timelinePath":
      [{"point":"geo:52.1,-3.5","durationMinutesOffsetFromStartTime":"5"}]},
    {"startTime":"2024-03-01T10:10:00+01:00","endTime":"2024-03-01T10:20:00+01:00",
      "visit":{"topCandidate":{"placeLocation":"geo:52.2,-3.5"}}},
    {"startTime":"2024-03-01T10:20:00+01:00","endTime":"2024-03-01T10:30:00+01:00",
      "activity":{"start":"geo:52.2,-3.5","end":"geo:52.3,-3.5"}}]'
  expected <- data.frame(
    time = 1709283600 + 60 * c(5, 10, 20, 30), latitude = c(52.1, 52.2, 52.2, 52.3),
    longitude = -3.5, accuracy = NA
  )
  expect_fixes(read_quietly(file_of(ios)), expected)
  expected$accuracy[4] <- 11
  expect_fixes(read_gps(file_of(android)), expected)
})

test_that("mindLAMP's events are read from an array, a reply or lines", {
  events <- sprintf(
    '{"timestamp":%s,"sensor":"lamp.gps","data":{"latitude":%s,"longitude":%s,"accuracy":%s}}',
    millis(walk), walk$latitude, walk$longitude, c(0, walk$accuracy[-1])
  )
  events <- c('{"timestamp":1709283600000,"sensor":"lamp.steps","data":{"value":3}}', events)
  walk$accuracy[1] <- NA
  for (json in list(events, json_array(events), c('{"data":', json_array(events), "}"))) {
    expect_fixes(expect_silent(read_gps(file_of(json))), walk)
  }
  keyed <- c('{"U1":', json_array(events), ',"U2":', json_array(events[1:3]), "}")
  expect_equal(c(table(read_gps(file_of(keyed))$id)), c(U1 = 6, U2 = 2))
  expect_error(read_gps(file_of(substr(json_array(events), 1, 400))), "JSON is broken")
})

test_that("OwnTracks gives its locations only", {
  lines <- sprintf(
    '2024-03-02T00:00:00Z\t*     \t{"_type":"%s","lat":%s,"lon":%s,"tst":%.2f,"acc":%s}',
    c(rep("location", 5), "waypoint"), walk$latitude, walk$longitude, as.double(walk$time),
    walk$accuracy
  )
  expect_fixes(read_gps(file_of(lines, "2024-03.rec")), walk[1:5, ])
})

test_that("GeoJSON points have their longitude first", {
  features <- sprintf(
    '{"id":%d,"geometry":{"type":"Point","coordinates":[%s,%s]},"properties":{"time":"%s"}}',
    1:6, walk$longitude, walk$latitude, utc
  )
  fixes <- read_gps(file_of(c('{"features":', json_array(features), "}")))
  expect_fixes(fixes, unknown)
  expect_null(fixes$id)
})

test_that("Geolife and Movebank are in UTC whatever `tz` is", {
  plt <- c(
    "Geolife trajectory", "WGS 84", "Altitude is in Feet", "Reserved 3", "0,2,255,My Track", "0",
    paste(walk$latitude, walk$longitude, "0,4,45352.3", format(walk$time, "%F,%T"), sep = ",")
  )
  expect_fixes(read_gps(file_of(plt), "Asia/Tokyo"), transform(unknown, time = time - 0.25))
  movebank <- c(
    "event-id,visible,timestamp,location-long,location-lat,individual-local-identifier",
    paste(1:6, "true", sub("T", " ", iso_times(walk)), walk$longitude, walk$latitude, "Leroy",
      sep = ","
    ),
    "7,true,2024-03-01 10:00:00.000,,,Leroy", "8,false,2024-03-01 11:00:00.000,-73,41,Leroy"
  )
  for (input in list(file_of(movebank), utils::read.csv(text = movebank))) {
    fixes <- read_quietly(input, "Asia/Tokyo")
    expect_fixes(fixes, unknown)
    expect_equal(drops(fixes), c("marked as outlier" = 1, "no coordinates" = 1))
  }
})

# A workbook with two sheets, whose style 1 is a date.
workbook_of <- function(rows, strings = "<sst/>", second = character()) {
  sheet <- function(rows) {
    c("<worksheet><sheetData>", sprintf("<row>%s</row>", rows), "</sheetData></worksheet>")
  }
  zip_of(name = "fixes.xlsx", folder_of(list(
    "xl/workbook.xml" = c(
      "<workbook><sheets><sheet name='a' r:id='r1'/><sheet name='b' r:id='r2'/></sheets></workbook>"
    ),
    "xl/_rels/workbook.xml.rels" = c(
      "<Relationships>",
      sprintf("<Relationship Id='r%d' Target='worksheets/sheet%d.xml'/>", 1:2, 1:2),
      "</Relationships>"
    ),
    "xl/styles.xml" =
      "<styleSheet><cellXfs><xf numFmtId='0'/><xf numFmtId='22'/></cellXfs></styleSheet>",
    "xl/sharedStrings.xml" = strings,
    "xl/worksheets/sheet1.xml" = sheet(rows), "xl/worksheets/sheet2.xml" = sheet(second)
  )))
}

test_that("a workbook's dates are local times", {
  text <- function(...) paste0("<c t='inlineStr'><is><t>", c(...), "</t></is></c>", collapse = "")
  rows <- c(text("Title"), text("Time", "Lat", "Lon", "Accuracy"), sprintf(
    "<c s='1'><v>%.11f</v></c><c><v>%s</v></c><c><v>%s</v></c><c><v>%s</v></c>",
    25569 + (as.double(walk$time) + 3600) / 86400, walk$latitude, walk$longitude, walk$accuracy
  ))
  expect_fixes(read_quietly(workbook_of(rows), "Europe/Paris"))
  expect_error(read_gps(workbook_of(rows)), "give it as `tz`")
  homes <- workbook_of(rows, second = c(text("name", "lat", "lon"), text("home", 41, -72)))
  expect_warning(expect_fixes(read_quietly(homes, "Europe/Paris")), "sheet \"b\" was not read")
  boastful <- workbook_of(rows, "<sst uniqueCount='99999999999999'></sst>")
  expect_error(read_gps(boastful), "states more text than it holds")
})

test_that("every frame of a Zstandard file is read", {
  lines <- beiwe_lines()
  packed <- c(zstd_frame(lines[1:3]), zstd_frame(lines[-(1:3)]))
  expect_fixes(read_gps(file_of(packed, "fixes.csv.zst")))
  expect_error(read_gps(file_of(utils::head(packed, -9))), "Cannot read")
  # The sixth byte states the window: 128 MB is the most that zstd unpacks unasked.
  expect_fixes(read_gps(file_of(replace(zstd_frame(lines), 6, as.raw(17 * 8)))))
  expect_error(read_gps(file_of(replace(packed, 6, as.raw(18 * 8)))), "window of more than 128 MB")
})

test_that("input past a limit is refused within a cap on memory and time", {
  skip_on_cran()
  skip_on_os(c("windows", "mac"))
  megabyte <- function(letter) gzipped(strrep(letter, 2^20))
  huge <- function(start, letter) file_of(c(gzipped(start), rep(megabyte(letter), 8192)))
  files <- c(
    "line is longer than 1 MB" = file_of(c(beiwe_lines(), strrep("9", 2^21))),
    "unpacks to more than 300 times" = file_of(c(gzipped(beiwe_lines()), rep(megabyte("\n"), 200))),
    "record is longer than 16 MB" = huge('[{"a":', " "),
    "record is longer than 16 MB" = huge("<gpx>", "a"),
    "nested 128 levels" = file_of(strrep("[", 1e5)),
    "deeper than 128" = file_of(strrep("<gpx>", 1e5))
  )
  refuse <- function(files, package) {
    if (file.exists(file.path(package, "Meta"))) {
      loadNamespace("mobimpute", dirname(package))
    } else {
      pkgload::load_all(package, compile = FALSE, quiet = TRUE)
    }
    system2("prlimit", c("--data=1000000000", "--pid", Sys.getpid()))
    vapply(files, function(f) tryCatch(mobimpute::read_gps(f, threads = 2), error = toString), "")
  }
  skip_if(!nzchar(Sys.which("prlimit")))
  errors <- callr::r(refuse, list(files, getNamespaceInfo("mobimpute", "path")), timeout = 120)
  Map(expect_match, errors, names(files))
})
