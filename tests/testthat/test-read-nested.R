walk <- walk_fixes()
bare <- transform(walk, accuracy = NA)
stamps <- paste0("\"", iso_times(walk), "Z\"")
array <- function(items) paste0("[", paste(items, collapse = ","), "]")
fix <- sprintf(
  '{"time":%s,"lat":%s,"lon":%s,"accuracy":%s}', stamps, walk$latitude, walk$longitude,
  walk$accuracy
)
read_json <- function(...) expect_silent(read_gps(file_of(sprintf(...), "fixes.json")))

test_that("fixes are found at any depth, and what sums them up is no fix", {
  halves <- c(array(fix[1:3]), array(fix[4:6]))
  summary <- '"startTime":1709283000,"endTime":1709289000,"lat":50,"lon":8'
  expect_fixes(read_json('[{"a":[{"b":{"c":%s}},{"b":{"c":[%s]}}]}]', halves[1], halves[2]))
  expect_fixes(read_json('[{"id":"trip",%s,"points":%s}]', summary, array(fix)))
  expect_fixes(read_json('{%s,"points":%s}', summary, array(fix)))
  expect_fixes(read_json(array(sprintf('{"a":{"b":{"c":{"d":%s}}}}', fix))))
  expect_fixes(read_json('{"gps":{%s}}', paste0('"-M', 1:6, '":', fix, collapse = ",")))
  expect_null(read_json('{"2024-03-01":%s,"2024-03-02":%s}', halves[1], halves[2])$id)
  expect_fixes(read_json(array(sub("}", ',"near":[{"lat":1,"lon":2}]}', fix, fixed = TRUE))))
})

test_that("the people of outer records stay apart", {
  people <- function(key) array(sprintf('{"%s":"%s","trips":[{"fixes":%s}]}', key, 1:2, array(fix)))
  expect_identical(read_json(people("participant"))$id, rep(c("1", "2"), each = 6))
  file <- file_of(people("id"))
  expect_identical(read_gps(file, columns = c(id = "outer.id"))$id, rep(c("1", "2"), each = 6))
})

test_that("parallel lists are columns", {
  pairs <- sprintf("[%s,%s,9]", walk$longitude, walk$latitude)
  feature <- '{"type":"Feature","properties":{%s},"geometry":{"type":"%s","coordinates":%s}}'
  halved <- function(items) array(c(array(items[1:2]), array(items[3:6])))
  times <- paste0('"time":1709283600,"coordTimes":', array(stamps))
  expect_fixes(read_json(feature, times, "LineString", array(pairs)), bare)
  times <- sprintf('"coordinateProperties":{"times":%s}', halved(stamps))
  expect_fixes(read_json(feature, times, "MultiLineString", halved(pairs)), bare)
  timed <- paste0(sub("]", ",", pairs, fixed = TRUE), millis(walk), "]")
  expect_fixes(read_json(feature, "", "LineString", array(timed)), bare)
  columns <- list(stamps, walk$latitude, walk$longitude)
  indexed <- function(values) paste0("{", paste0('"', 0:5, '":', values, collapse = ","), "}")
  for (written in list(array, indexed)) {
    table <- '{"timestamps":%s,"lat":%s,"lon":%s}'
    expect_fixes(do.call(read_json, c(table, lapply(columns, written))), bare)
  }
  rows <- array(sprintf("[%s,%s,%s]", stamps, walk$latitude, walk$longitude))
  expect_fixes(read_json('{"columns":["time","lat","lon"],"data":%s}', rows), bare)
  as_text <- gsub("([-.0-9]+)", '"\\1"', array(pairs))
  expect_fixes(read_json(feature, paste0('"times":', array(stamps)), "LineString", as_text), bare)
  short <- sprintf(feature, paste0('"times":', array(stamps[-1])), "LineString", array(pairs))
  expect_error(read_gps(file_of(short)), "a time for each position")
})

test_that("photos, saved places and answers are no fixes", {
  fixes <- read_quietly(folder_of(list(
    Records.json = array(fix),
    IMG_1.jpg.json = '{"photoTakenTime":{"timestamp":"1600000000"},"geoData":{"lat":5,"lon":6}}',
    Saved.json = '[{"date":"2020-01-01T10:00:00Z","lat":5,"lon":6,"google_maps_url":""}]',
    a.json = '[{"$type":"Sensus.ScriptDatum, S","Timestamp":1600000000,"Latitude":5,"Longitude":6}]'
  )))
  expect_fixes(fixes)
  expect_null(fixes$id)
  expect_length(dropped_fixes(fixes)$file, 3)
})
