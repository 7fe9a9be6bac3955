walk <- walk_fixes()
table_lines <- function(header, time, ..., sep = ",") {
  c(header, paste(time, walk$latitude, walk$longitude, walk$accuracy, ..., sep = sep))
}

test_that("a table is read however it was saved", {
  lines <- beiwe_lines()
  text <- paste(lines, collapse = "\r\n")
  encoded <- function(text, to) iconv(text, "UTF-8", to, toRaw = TRUE)[[1]]
  saved <- list(
    plain = lines, windows = text, old_mac = paste(lines, collapse = "\r"),
    spaced = gsub(",", " , ", lines), tabs = gsub(",", "\t", lines), bars = gsub(",", "|", lines),
    german = chartr(",.", ";,", lines), capitals = toupper(lines),
    quoted = paste0("\"", gsub(",", "\",\"", lines), "\""),
    titled = c("Latitude, longitude of P7", "", "197", lines[1:3], "", ",,,,,", lines[-(1:3)]),
    newest_first = c(lines[1], rev(lines[-1])), extra_field = c(lines[1], paste0(lines[-1], ",")),
    joined = c(lines[1:3], lines[-(2:3)]), gzip = gzipped(lines),
    two_gzip_members = c(gzipped(lines[1:3]), gzipped(lines[-(1:3)])),
    bom = encoded(paste0("\ufeff", text), "UTF-8"),
    utf16 = encoded(paste0("\ufeff", text), "UTF-16LE"), utf16_bare = encoded(text, "UTF-16BE"),
    code_page = encoded(sub("latitude", "latitude (\u00b0)", text), "CP1252")
  )
  for (content in saved) {
    expect_fixes(expect_silent(read_gps(file_of(content))))
  }
})

test_that("columns are found by their usual names, or by `columns`", {
  for (header in c(
    "timestamp,double_latitude,double_longitude,accuracy", "satellite_time,lat,lon,accu",
    "Time (ms),GPS Latitude [deg],GPS Longitude [deg],horizontalAccuracy"
  )) {
    expect_fixes(read_gps(file_of(table_lines(header, millis(walk)))))
  }
  odd <- file_of(table_lines("when,y,x,error", millis(walk)))
  expect_error(read_gps(odd), "no columns of latitude and longitude among \"when\", \"y\"")
  named <- c(time = "when", latitude = "Y", longitude = "x", accuracy = "error")
  expect_fixes(read_gps(odd, columns = named))
  expect_error(read_gps(odd, columns = named[-1]), "no column of times")
  expect_error(read_gps(odd, columns = c(named, id = "who")), "no column \"who\"")
  twins <- file_of(table_lines("time,lat,lon,lat", millis(walk)))
  expect_error(read_gps(twins), "two columns named \"lat\"")
  feet <- read_gps(file_of(table_lines("time,lat,lon,accuracy (ft)", millis(walk))))
  expect_equal(feet$accuracy, walk$accuracy * 0.3048)
})

test_that("times come in any unit and spelling", {
  for (time in list(
    sprintf("%.2f", as.double(walk$time)), paste0(millis(walk), "000"),
    paste0(millis(walk), "000000"), paste0(iso_times(walk), "Z"),
    paste0(iso_times(walk, "Asia/Kolkata"), "+05:30")
  )) {
    expect_fixes(read_gps(file_of(table_lines("time,lat,lon,acc", time)), tz = "Asia/Tokyo"))
  }
  expect_fixes(read_gps(file_of(table_lines("Time (UTC),lat,lon,acc", iso_times(walk)))))
  offset <- file_of(table_lines("Time (UTC+2),lat,lon,acc", iso_times(walk)))
  expect_error(read_gps(offset), "do not say their time zone")
  expect_error(read_gps(file_of(table_lines("time,lat,lon,acc", 1:6))), "too small to count")
  days <- file_of(table_lines("date,lat,lon,acc", "2024-03-01"))
  expect_error(read_gps(days, tz = "UTC"), "no time of day")
})

test_that("local times need a zone, in one column or two", {
  local <- iso_times(walk, "America/New_York")
  one <- file_of(table_lines("time,lat,lon,acc", local))
  two <- file_of(table_lines("Date,Time,lat,lon,acc", sub("T", ",", local)))
  for (file in c(one, two)) {
    expect_error(read_gps(file), "give it as `tz`")
    expect_message(fixes <- read_gps(file, "America/New_York"), "local times in America/New_York")
    expect_fixes(fixes)
  }
  from <- as.Date(c("2024-01-01", "2024-02-01"))
  expect_fixes(read_quietly(one, data.frame(from, tz = c("Asia/Tokyo", "America/New_York"))))
})

test_that("the hour that a clock shows twice is placed by the order of the rows", {
  night <- walk_fixes(12, step = 1200, start = 1730606400) # From midnight on 2024-11-03, New York.
  rows <- paste(iso_times(night, "America/New_York"), night$latitude, night$longitude, 5, sep = ",")
  night$accuracy <- 5
  read <- function(rows) read_quietly(file_of(c("time,lat,lon,acc", rows)), "America/New_York")
  expect_fixes(read(rows), night)
  expect_fixes(read(rev(rows)), night)
  expect_equal(drops(read(rows[-(7:9)])), c("unclear local time" = 3))
  expect_equal(drops(read(c(rows, "2025-03-09 02:30,41,-72,5"))), c("unclear local time" = 1))
})

test_that("day and month are never guessed", {
  dated <- function(dates) file_of(table_lines("UTC time,lat,lon,acc", paste(dates, "9:00")))
  days <- function(...) format(read_gps(...)$time[c(1, 6)], "%Y-%m-%d")
  unclear <- dated(sprintf("%02d/03/2024", 1:6))
  expect_error(read_gps(unclear), "day and month could be swapped in dates such as \"01/03/2024")
  expect_equal(days(unclear, date_order = "dmy"), c("2024-03-01", "2024-03-06"))
  expect_equal(days(unclear, date_order = "mdy"), c("2024-01-03", "2024-06-03"))
  expect_equal(days(dated(sprintf("3/%d/2024", 8:13))), c("2024-03-08", "2024-03-13"))
  expect_error(read_gps(dated(c("13/3/2024", "3/13/2024"))), "does not fit the order")
})

test_that("times that a spreadsheet rounded are replaced or refused", {
  lines <- beiwe_lines()
  expect_fixes(read_gps(file_of(sub("^[0-9]{13}", "1.70928E+12", lines))))
  expect_fixes(read_gps(file_of(sub("^[0-9]{13}", "1709280000000", lines))))
  expect_error(read_gps(file_of(table_lines("time,lat,lon,acc", "1.70928E+12"))), "were rounded")
  early <- file_of(c(lines[1], "1.44436E+12,2015-10-09T03:52:17.12,41.3,-72.9,0,5"))
  expect_identical(as.double(read_gps(early)$time), 1444362737.012)
})

test_that("a row whose values may have shifted is dropped, never misread", {
  lines <- beiwe_lines()
  cut_off <- read_quietly(file_of(c(lines[-7], sub("[0-9]{2},9,.*", "", lines[7]))))
  expect_fixes(cut_off, walk[-6, ])
  expect_equal(drops(cut_off), c(unreadable = 1))
  expect_error(read_gps(file_of(chartr(".", ",", lines))), "most rows cannot be read")
  expect_fixes(read_gps(file_of(sub("(,2024[^,]*)", "\\1\\1\\1", lines))))
})

test_that("data frames of every kind are read", {
  expect_fixes(read_gps(walk))
  expect_fixes(read_gps(utils::read.csv(file_of(beiwe_lines()), stringsAsFactors = TRUE)))
  expect_fixes(read_gps(utils::read.csv(file_of(beiwe_lines()), colClasses = "character")))
  expect_identical(read_gps(cbind(walk, user = 1e5))$id, rep("100000", 6))
  split <- data.frame(
    date = as.Date("2024-03-01"), time = as.difftime(32400.25 + 0:5 * 10, units = "secs"), walk[-1]
  )
  expect_fixes(read_gps(split, tz = "UTC"))
  expect_error(read_gps(walk[0, ]), class = "mobimpute_no_fixes")
  expect_error(read_gps(data.frame()), "no columns of latitude")
  skip_if_not_installed("data.table")
  expect_fixes(read_gps(suppressWarnings(data.table::fread(file_of(beiwe_lines())))))
})

test_that("sf points are read in any projection", {
  skip_if_not_installed("sf")
  points <- sf::st_as_sf(walk, coords = c("longitude", "latitude"), crs = 4326)
  expect_fixes(read_gps(points))
  expect_equal(read_gps(sf::st_transform(points, 32618))$latitude, walk$latitude, tolerance = 1e-9)
  expect_error(read_gps(sf::st_set_crs(points, NA)), "no coordinate reference system")
})

test_that("bad arguments are named", {
  expect_error(read_gps(), "`path` is needed")
  expect_error(read_gps(1), "paths or as a data frame")
  expect_error(read_gps("no%such%s"), "no file or folder \"no%such%s\"")
  expect_error(read_gps(walk, columns = "time"), "`columns` must give")
  expect_error(read_gps(walk, columns = c(time = NA)), "cannot ignore")
  expect_error(read_gps(walk, clean = list(speed = 1)), "`clean` must be")
  expect_error(read_gps(walk, clean = list(max_speed = 0)), "`clean\\$max_speed` must be")
  expect_error(read_gps(walk, tz = "Mars"), "`tz` must be")
  expect_error(dropped_fixes(walk), "no record")
})
