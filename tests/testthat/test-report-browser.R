browser <- local_browser()

# At 23:30 on Friday, 30 km in 20 minutes; a halt of 4 minutes; and 18 km in 12, half of it on
# Saturday. So Friday has 39 km, and Saturday 9. Monday has only ten minutes.
night_drive <- route_fixes(every = 20, way_points(
  0, 0, 0, 1410, 0, 0, 1430, 30000, 0, 1434, 30000, 0, 1446, 48000, 0, 4330, 48000, 0
))
odd_id <- "</script><img src=x onerror=alert(1)> & \"b\"=#%41 \u00e9"
long_id <- strrep("0123456789abcdef", 4)
fixes <- rbind(
  cbind(id = "a", fooled_commuter()), cbind(id = "night", night_drive),
  cbind(id = odd_id, night_drive[hours_in(night_drive) < 20, ]),
  cbind(id = long_id, route_fixes(commute_route(3), every = 1200))
)
homes <- data.frame(id = c("a", odd_id), latitude = c(0.5, 40), longitude = 10)
periods <- data.frame(id = "absent", first = "2024-01-05", last = "")
study <- run_study(fixes, tz = "UTC", draws = 40, home = homes, periods = periods)
page <- page_of(study, fixes = fixes, title = "<b>Title</b>")
saturday <- "a, Saturday 6 January 2024"

test_that("a day opens by mouse from the overview, a point, a timeline and a date", {
  expect_identical(browser_open(browser, page), "Whom to call")
  expect_identical(browser_click(browser, "header nav a", 2), "Participants")
  strip <- sprintf(".strip[data-person='%d'] svg", match("a", study_status(study)$id) - 1)
  expect_identical(browser_click(browser, strip, across = 1.5 / 4), saturday)
  expect_identical(browser_click(browser, "#day-next"), "a, Sunday 7 January 2024")
  expect_identical(browser_click(browser, "#day-close"), "Participants")
  expect_identical(browser_click(browser, "#overview a[href='#person=a']"), "a")
  expect_identical(browser_click(browser, ".open .plot a", 2), saturday)
  expect_identical(browser_click(browser, "#day-close"), "a")
  expect_identical(browser_click(browser, ".open .days a", 2), saturday)
  browser_click(browser, "header nav a")
  expect_identical(
    browser_click(browser, "#page-calls a[href*='day=']"), paste0(odd_id, ", Friday 5 January 2024")
  )
})

test_that("a day opens and closes by keyboard", {
  browser_open(browser, page, "#person=a")
  # Past the five links at the top, to the first chart.
  browser_press(browser, c(rep("Tab", 6), "Home", "ArrowRight"))
  expect_identical(browser_after(browser, browser_press(browser, "Enter")), saturday)
  expect_identical(browser_after(browser, browser_press(browser, "Escape")), "a")
  expect_identical(browser_after(browser, browser_press(browser, "Enter")), saturday)
  browser_open(browser, page, "#people")
  browser_value(browser, "all(`#overview a[href='#person=a']`)[0].focus()")
  browser_press(browser, c("Tab", "ArrowLeft"))
  expect_identical(browser_after(browser, browser_press(browser, "Enter")), saturday)
})

test_that("a day has an address, so that Back, reload and a link work", {
  expect_identical(browser_open(browser, page, "#person=a&day=2024-01-06"), saturday)
  night <- "night, Friday 5 January 2024"
  expect_identical(browser_go(browser, "location.hash = 'person=night&day=2024-01-05'"), night)
  expect_identical(browser_after(browser, browser_send(browser, "Page.reload")), night)
  history <- browser_send(browser, "Page.getNavigationHistory")
  browser_send(browser, "Page.navigate", url = "about:blank")
  here <- history$entries$id[history$currentIndex + 1]
  back <- function() browser_send(browser, "Page.navigateToHistoryEntry", entryId = here)
  expect_identical(browser_after(browser, back()), night)
  expect_identical(browser_texts(browser, "#day-diary td:first-child")[2], "Vehicle")
  expect_identical(browser_go(browser, "history.back()"), saturday)
  expect_identical(
    browser_texts(browser, "#day-diary td:first-child"),
    c("Home", "Vehicle", "Place 2", "Vehicle", "Home", "Whole day")
  )
  for (wrong in c("person=b", "person=a&day=2024-02-30", "person=a&day=2025-01-01", "nothing")) {
    expect_identical(browser_go(browser, sprintf("location.hash = '%s'", wrong)), "Not found")
  }
})

test_that("a diary is cut at midnight, and adds up to its day", {
  km <- function(selector) as.double(sub(" km.*", "", browser_texts(browser, selector)))
  for (day in list(c("2024-01-05", 39), c("2024-01-06", 9))) {
    browser_open(browser, page, paste0("#person=night&day=", day[1]))
    rows <- km("#day-diary td:nth-child(4)")
    totals <- c(
      sum(utils::head(rows, -1), na.rm = TRUE), utils::tail(rows, 1),
      km("#day-measures tr:nth-child(3) td + td")
    )
    expect_near(totals, rep(as.double(day[2]), 4), 0.5)
    expect_identical(utils::tail(browser_texts(browser, "#day-diary td:nth-child(3)"), 1), "24 h")
    expect_length(browser_texts(browser, "#day-differs"), 0)
  }
  browser_open(browser, page, "#person=night&day=2024-01-08")
  expect_match(
    browser_texts(browser, "#day-quality"),
    "^Not valid.*2% of it [(]29 min.*imputed: 23 h 5[01] min"
  )
})

test_that("a diary that differs from its estimate says why", {
  # Between two fixes, some draws travel before midnight and the others after it.
  hidden <- without_hours(night_drive, 22.5, 25.5)
  browser_open(browser, page_of(hidden, "UTC", draws = 40, seed = 1), "#day=2024-01-05")
  expect_match(browser_texts(browser, "#day-differs"), "imputations disagree")
  # The files have since gained a day, and lost the drive.
  changed <- cbind(id = "night", stay_fixes("2024-01-05", "2024-01-09"))
  browser_open(browser, page_of(study, fixes = changed), "#person=night&day=2024-01-05")
  expect_match(browser_texts(browser, "#day-differs"), "data have changed")
})

test_that("what was imputed, and what must not be analysed, is marked", {
  browser_open(browser, page, paste0("#person=", long_id, "&day=2024-01-06"))
  count <- function(selector) length(browser_texts(browser, selector))
  expect_gt(count(".open .timeline .imputed"), 0)
  expect_gt(count(".map .imputed"), 0)
  expect_match(browser_texts(browser, "#day-diary td:nth-child(5)")[1], "^2[45] fixes")
  expect_match(browser_texts(browser, ".open .mark"), "^Do not analyse")
  browser_open(browser, page, "#person=a&day=2024-01-06")
  expect_identical(c(count(".map .observed"), count(".open .mark")), c(1L, 0L))
  expect_true("False position: 3" %in% browser_texts(browser, ".open .legend span"))
})

test_that("users' text stays text, and the page loads nothing", {
  expect_identical(browser_open(browser, page, page_address(odd_id)), odd_id)
  expect_identical(browser_texts(browser, "h1"), "<b>Title</b>")
  loaded <- "all('img').length + performance.getEntriesByType('resource').length"
  expect_identical(browser_value(browser, loaded), 0L)
})

addresses <- c(
  "#calls", "#people", "#people=Hometime", "#notes", "#paper", "#definitions",
  page_address(c(long_id, odd_id, "absent")), page_address(long_id, "2024-01-06")
)

test_that("no page is wider than a phone or a laptop, and no label is small", {
  measure <- "all('.open details').forEach((one) => one.open = true);
    new Promise((done) => setTimeout(() => done([document.documentElement.scrollWidth,
      Math.min(...all('.open text').map((one) => one.getBoundingClientRect().height), 99)]), 30))"
  for (width in c(390, 1280)) {
    browser_open(browser, page, width = width)
    for (address in addresses) {
      browser_go(browser, sprintf("location.hash = \"%s\"", address))
      found <- browser_value(browser, measure)
      expect_lte(found[1], width, label = address)
      expect_gte(found[2], 11, label = address)
    }
  }
})

test_that("printing on A4 cuts off no text", {
  letters_of <- function(text) gsub("[^[:alnum:]]", "", text)
  expect_printed <- function(address, selector) {
    browser_open(browser, page, address)
    texts <- browser_texts(browser, selector)
    printed <- letters_of(paste(browser_print(browser), collapse = ""))
    expect_gt(length(texts), 10)
    lost <- texts[!vapply(letters_of(texts), grepl, NA, printed, fixed = TRUE)]
    expect_identical(lost, character())
  }
  expect_printed("#calls", ".part :is(p, td, li, h3)")
  expect_printed(page_address(long_id, "2024-01-06"), ".open > :is(p, h2), .open > table td")
})

test_that("one person's page opens with their pattern, and its windows need not be days", {
  file <- page_of(fooled_commuter(), "UTC", by = "hour", method = "LI", maps = FALSE)
  expect_identical(browser_open(browser, file), "Pattern")
  expect_identical(browser_click(browser, ".plot a", 33), "Saturday 6 January 2024")
  expect_length(browser_texts(browser, ".open table:last-child tbody tr"), 24)
  expect_match(browser_texts(browser, "#day-no-map"), "withheld")
})

test_that("none of this wrote to the console", {
  expect_identical(browser$errors, character())
  browser_value(browser, "console.error('heard')")
  expect_match(browser$errors, "heard")
})
