at <- function(hours) .POSIXct(1709251200 + 3600 * hours, "UTC")
stamp <- function(hours) format(at(hours), "%Y-%m-%dT%H:%M:%SZ")
listed <- function(records, key = NULL) {
  list <- paste0("[", paste(records, collapse = ","), "]")
  if (is.null(key)) list else sprintf('{"%s":%s}', key, list)
}
stays <- data.frame(from = c(0, 9), to = c(8, 60), latitude = c(41.3, 41.4))
visits_of <- function(fixes) {
  starts <- fixes[!is.na(fixes$stay_until), ]
  hours <- function(time) as.double(time - at(0), units = "hours")
  data.frame(from = hours(starts$time), to = hours(starts$stay_until), latitude = starts$latitude)
}
timeline <- function(stays, place = '"geo:%s,-73.4"', level = 0) {
  sprintf(
    '{"startTime":"%s","endTime":"%s","visit":{"hierarchyLevel":"%d","topCandidate":{%s}}}',
    stamp(stays$from), stamp(stays$to), level,
    paste0('"placeLocation":', sprintf(place, stays$latitude))
  )
}
semantic <- listed(key = "timelineObjects", sprintf(
  '{"placeVisit":{"location":{"latitudeE7":%.0f,"longitudeE7":-734000000},"duration":{%s}}}',
  1e7 * stays$latitude,
  sprintf('"startTimestamp":"%s","endTimestamp":"%s"', stamp(stays$from), stamp(stays$to))
))
records <- function(hours, latitude, device) {
  sprintf(
    '{"latitudeE7":%.0f,"longitudeE7":-734000000,"accuracy":9,"deviceTag":%d,"timestamp":"%s"}',
    1e7 * latitude, device, stamp(hours)
  )
}

test_that("each of Google's exports gives its visits", {
  android <- listed(timeline(stays, '{"latLng":"%s\u00b0, -73.4\u00b0"}'), "semanticSegments")
  for (json in list(listed(timeline(stays)), android, semantic)) {
    fixes <- expect_silent(read_gps(file_of(json)))
    expect_equal(visits_of(fixes), stays)
    expect_equal(fixes$time, at(c(0, 8, 9, 60)))
  }
  expect_named(read_gps(walk_fixes()), c("time", "latitude", "longitude", "accuracy"))
})

test_that("a Takeout's records and visits are one trace", {
  fixes <- read_quietly(folder_of(list(
    "Records.json" = listed(records(c(0, 4, 8.5), c(41.3001, 41.3, 41.35), 7L), "locations"),
    "Semantic Location History/2024/2024_MARCH.json" = semantic
  )))
  expect_equal(fixes$time, at(c(0, 4, 8, 8.5, 9, 60)))
  expect_equal(visits_of(fixes), transform(stays, latitude = c(41.3001, 41.4)))
})

test_that("a visit within another gives way, and one that overlaps the next ends there", {
  inner <- timeline(data.frame(from = c(10, 70), to = c(11, 71), latitude = 41.402), level = 1L)
  fixes <- read_quietly(file_of(listed(c(inner, timeline(stays)))))
  expect_equal(visits_of(fixes), rbind(stays, c(70, 71, 41.402)))
  expect_equal(drops(fixes), c("visit within a visit" = 2))
  overlapping <- file_of(listed(timeline(transform(stays, to = c(10, 60)))))
  expect_equal(visits_of(read_gps(overlapping)), transform(stays, to = c(9, 60)))
})

test_that("visits survive a data frame, a file, the engine, merging and thinning", {
  fixes <- read_gps(file_of(semantic))
  expect_identical(read_gps(fixes), fixes)
  expect_equal(visits_of(read_quietly(rbind(fixes, fixes)[8:1, ], clean = TRUE)), stays)
  expect_equal(visits_of(read_gps(thin_gps(fixes, 1, 86399, offset = 5))), stays)
  columns <- rs_fixes_columns(hold_fixes(fixes)$handle)
  expect_identical(columns$stay_until, as.double(fixes$stay_until))
  expect_identical(rs_fixes_columns(rs_fixes_hold(columns)), columns)
  file <- withr::local_tempfile()
  utils::write.csv(cbind(as.data.frame(fixes), user = "a"), file)
  again <- read_gps(file, "UTC")
  expect_equal(visits_of(again), stays)
  expect_identical(names(again)[5:6], c("id", "stay_until"))
})

# Each half hour, at work from 9 to 17.
commuter <- function(hours, device) {
  records(hours, 41.3 + 0.05 * (hours %% 24 %/% 1 %in% 9:16), device)
}
account <- function(...) file_of(listed(c(...), "locations"))

test_that("a chatty tablet at home is set aside, also while the phone is off", {
  hours <- c(seq(0, 72, 0.5), seq(168, 240, 0.5))
  tablet <- records(seq(-24, 240, 0.25) + 0.1, 41.3, -2L)
  messages <- capture_messages(fixes <- read_gps(account(commuter(hours, 1L), tablet)))
  expect_match(messages, "Several devices")
  expect_length(messages, 1)
  expect_equal(fixes$time, at(hours))
  expect_equal(drops(fixes), c("other device" = length(tablet)))
})

test_that("an old phone and its replacement both count", {
  old <- seq(0, 72, 0.5)
  new <- seq(72.5, 144, 0.5)
  phones <- c(commuter(old, 1L), commuter(new, 2L))
  expect_equal(expect_silent(read_gps(account(phones)))$time, at(c(old, new)))
  in_drawer <- records(seq(73.25, 143.25, 1), 41.3, 1L)
  fixes <- read_quietly(account(phones, in_drawer))
  expect_equal(fixes$time, at(c(old, new)))
  expect_equal(drops(fixes), c("other device" = 71))
})

rows_of <- function(header, ...) file_of(c(header, paste(..., sep = ","), ""))

test_that("a row with a start and an end is a visit, whatever they are called", {
  for (names in c(
    "Start Time,End Time", "started_at,finished_at", "arrival,departure", "from,to",
    "datetime,leaving_datetime"
  )) {
    header <- paste0(names, ",lat,lon")
    file <- rows_of(header, stamp(stays$from), stamp(stays$to), stays$latitude, 8)
    expect_equal(visits_of(expect_silent(read_gps(file))), stays)
    expect_equal(visits_of(read_gps(utils::read.csv(file))), stays)
    expect_equal(visits_of(read_gps(file, columns = c(time = sub(",.*", "", names)))), stays)
    expect_equal(read_gps(file, columns = c(stay_until = NA))$time, at(stays$from))
  }
  odd <- rows_of("von,bis,lat,lon", stamp(stays$from), stamp(stays$to), stays$latitude, 8)
  expect_error(read_gps(odd), "`stay_until`")
  expect_equal(visits_of(read_gps(odd, columns = c(time = "von", stay_until = "bis"))), stays)
  lasting <- rows_of("start,duration (min),lat,lon", stamp(stays$from), c(480, 3060), 41.3, 8)
  expect_equal(visits_of(read_gps(lasting))$to, stays$to)
})

test_that("a visit's dates may stand in columns of their own", {
  night <- data.frame(from = 21, to = 31, latitude = 41.3)
  for (file in list(
    rows_of("date,start,end,lat,lon", "2024-03-01,22:00,08:00,41.3,8"),
    rows_of(
      "start_date,start_time,end_date,end_time,lat,lon", "2024-03-01,22:00,2024-03-02,08:00,41.3,8"
    )
  )) {
    expect_equal(visits_of(read_quietly(file, "Europe/Berlin")), night)
  }
})

test_that("trips, and fixes that carry the span of theirs, are no visits", {
  kinds <- rows_of("type,start,end,lat,lon", c("Visit", "Activity"), stamp(0:1), stamp(1:2), 41, 8)
  expect_equal(visits_of(read_gps(kinds)), data.frame(from = 0, to = 1, latitude = 41))
  trips <- rows_of("start,end,start_lat,start_lon", stamp(0:1), stamp(1:2), 41, 8)
  starts <- read_gps(trips, columns = c(latitude = "start_lat", longitude = "start_lon"))
  expect_null(starts$stay_until)
  walk <- walk_fixes()
  expect_fixes(read_gps(cbind(walk[1, ], start = at(8), end = at(10))), walk[1, ])
  expect_fixes(read_gps(cbind(walk[1, ], end_date = "2024-06-01")), walk[1, ])
  expect_fixes(read_gps(cbind(walk, entry_time = walk$time + 999, end = NA)))
  for (span in list(list(at(9), at(10)), list(walk$time - 5, walk$time), list("home", "work"))) {
    fixes <- read_gps(cbind(walk, start_time = span[[1]], end_time = span[[2]]))
    expect_fixes(fixes)
    expect_null(fixes$stay_until)
  }
})

test_that("Sensus' visits count from their arrival, also beside fixes and without a departure", {
  datum <- function(kind, hours, latitude, more = "") {
    sprintf(
      '{"$type":"Sensus.Probes.Location.%sDatum, S","Timestamp":"%s",%s"Lat":%s,"Lon":8}',
      kind, stamp(hours), more, latitude
    )
  }
  spans <- sprintf(
    '"ArrivalDate":"%s","DepartureDate":%s,', stamp(c(stays$from, 61)),
    c(dQuote(stamp(stays$to), FALSE), "null")
  )
  visits <- datum("Visit", c(8.2, 60.2, 61.2), c(stays$latitude, 41.5), spans)
  fixes <- read_gps(file_of(listed(c(visits, datum("Location", 8.5, 41.35)))))
  expect_equal(visits_of(fixes), stays)
  expect_equal(fixes$time, at(c(0, 8, 8.5, 9, 60, 61)))
})

test_that("Timeline Edits gives its visits, and the user's before Google's", {
  edit <- function(kind, stays) {
    sprintf(
      '{"deviceId":"0","%sSemanticSegment":{"startTime":"%s","endTime":"%s","segment":{%s}}}',
      kind, stamp(stays$from), stamp(stays$to), sprintf(
        '"visit":{"topCandidate":{"placeLocation":{"latE7":%.0f,"lngE7":80000000}}}',
        1e7 * stays$latitude
      )
    )
  }
  inferred <- edit("inferred", transform(stays, to = c(7.5, 60), latitude = c(41.35, 41.4)))
  log <- listed(c(edit("userEdited", stays[1, ]), inferred, inferred), "timelineEdits")
  fixes <- expect_silent(read_gps(file_of(log)))
  expect_equal(visits_of(fixes), stays)
  expect_equal(fixes$time, at(c(0, 8, 9, 60)))
})

test_that("a list of visits beside one of fixes is the same person's", {
  visits <- sprintf(
    '{"start":"%s","end":"%s","lat":%s,"lon":8}', stamp(stays$from), stamp(stays$to), stays$latitude
  )
  json <- '{"visits":%s,"fixes":[{"time":"%s","lat":41.35,"lon":8}]}'
  fixes <- read_gps(file_of(sprintf(json, listed(visits), stamp(8.5))))
  expect_equal(visits_of(fixes), stays)
  expect_equal(fixes$time, at(c(0, 8, 8.5, 9, 60)))
  expect_null(fixes$id)
})
