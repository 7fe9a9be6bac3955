walk <- walk_fixes()
bare <- transform(walk, accuracy = NA)
table_of <- function(header, ..., sep = ",") file_of(c(header, paste(..., sep = sep)))
# Reads again with the `columns` that a message spells out.
follow <- function(file, said, ...) {
  advice <- regmatches(said, regexpr("(?<=`columns = )c\\([^`.]*\\)", said, perl = TRUE))
  read_quietly(file, columns = eval(str2lang(advice)), ...)
}

test_that("a point in one column is read, in a file, a record and a data frame", {
  points <- sprintf("POINT (%s %s)", walk$longitude, walk$latitude)
  expect_fixes(read_gps(table_of(c("Export", "time,geom"), millis(walk), points)), bare)
  records <- sprintf('{"time":%s,"at":"SRID=4326;%s"}', millis(walk), points)
  expect_fixes(read_gps(file_of(records)), bare)
  expect_fixes(read_gps(data.frame(time = walk$time, place = points), columns = c(id = NA)), bare)
  first_empty <- table_of("time,geom", millis(walk), replace(points, 1, ""))
  expect_fixes(read_quietly(first_empty), bare[-1, ])
  expect_error(read_gps(table_of("time,geom", millis(walk), "Point Reyes")), "split it first")
})

test_that("Garmin's semicircles and seconds are converted", {
  seconds <- 1078218000 + 10 * 0:5
  for (header in c(
    "record.timestamp[s],record.position_lat[semicircles],record.position_long[semicircles]",
    "timestamp,position_lat,position_long"
  )) {
    file <- table_of(header, seconds, sprintf("%.0f", 2^29), sprintf("%.0f", -2^30))
    expect_message(fixes <- read_gps(file), "since 1989-12-31")
    expect_equal(fixes$time, walk$time - 0.25)
    expect_identical(c(fixes$latitude[1], fixes$longitude[1]), c(45, -90))
  }
  expect_warning(fixes <- read_gps(file, columns = c(time = "timestamp")), "add 631065600 seconds")
  expect_equal(fixes$time + 631065600, walk$time - 0.25)
  unix <- table_of(header, millis(walk), walk$latitude, walk$longitude)
  expect_fixes(expect_silent(read_gps(unix)), bare)
})

test_that("a logger's times are in UTC, unless their column is named", {
  for (header in c(
    "INDEX,TAG,DATE,TIME,LATITUDE N/S,LONGITUDE E/W", "INDEX,RCR,DATE,TIME,LATITUDE,LONGITUDE"
  )) {
    file <- table_of(header, "1,T,2024/03/01,09:00:00,41.3N,072.9W")
    expect_message(fixes <- read_gps(file, "Asia/Tokyo"), "as UTC")
    expect_identical(as.double(fixes$time), 1709283600)
    local <- read_quietly(file, "Asia/Tokyo", columns = c(time = "TIME"))
    expect_identical(as.double(local$time), 1709283600 - 9 * 3600)
  }
})

test_that("the advice on a table without a header reads it", {
  far_west <- transform(bare, longitude = longitude - 50)
  commas <- function(values) chartr(".", ",", values)
  for (case in list(
    list(table_of(NULL, millis(walk), walk$latitude, walk$longitude), bare),
    list(table_of(NULL, 7, iso_times(walk), far_west$longitude, walk$latitude), far_west),
    list(table_of(NULL, walk$latitude, walk$longitude, 0, millis(walk), sep = " "), bare),
    list(table_of(NULL, sub("T", ";", iso_times(walk)), commas(walk$latitude),
      commas(walk$longitude),
      sep = ";"
    ), bare)
  )) {
    said <- tryCatch(read_gps(case[[1]]), error = conditionMessage)
    expect_match(said, "no header")
    expect_fixes(follow(case[[1]], said, tz = "UTC"), case[[2]])
  }
})

test_that("the advice on swapped coordinates and on an unused column works", {
  east <- walk_fixes(12, longitude = 139.7)
  file <- table_of("time,lat,lon,acc", millis(east), east$longitude, east$latitude, east$accuracy)
  expect_error(read_gps(file), "swapped, name them with `columns`")
  expect_fixes(read_gps(file, columns = c(latitude = "lon", longitude = "lat")), east)
  two <- rbind(walk_fixes(60, 600), walk_fixes(60, 600, latitude = 41.5, start = 1709400000))
  kode <- rep(1:2, each = 60)
  file <- table_of("time,lat,lon,kode", millis(two), two$latitude, two$longitude, kode)
  said <- tryCatch(read_gps(file), warning = conditionMessage)
  expect_identical(unique(follow(file, said)$id), c("1", "2"))
  expect_null(expect_silent(follow(file, sub(".*If not", "", said)))$id)
})
