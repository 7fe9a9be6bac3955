# interface.txt has what was released. Add to it; a line may only gain arguments at its end.
test_that("released functions keep their arguments, order and defaults", {
  lines <- readLines(test_path("interface.txt"))
  released <- sub("[(].*", "", lines)
  expect_setequal(getNamespaceExports("mobimpute"), released)
  for (i in seq_along(lines)) {
    old <- arguments_in(lines[i])
    new <- as.list(formals(getExportedValue("mobimpute", released[i])))
    expect_identical(new[seq_along(old)], old, label = released[i])
  }
})

test_that("released columns, methods, measures, flags and files are all still there", {
  released <- released_names()
  offered <- offered_names()
  for (what in names(released)) {
    old <- released[[what]]
    if (what %in% names(offered$ordered)) {
      expect_identical(offered$ordered[[what]][seq_along(old)], old, label = what)
    } else {
      expect_identical(setdiff(old, offered$unordered[[what]]), character(), label = what)
    }
  }
})

test_that("a script that names people by their folders still finds them", {
  folder <- withr::local_tempdir()
  for (person in 1:2) {
    dir.create(own <- file.path(folder, paste0("p", person)))
    fixes <- transform(cycled_person(days = 2), time = as.double(time), user_id = 41 + person)
    utils::write.csv(fixes, file.path(own, "gps.csv"), row.names = FALSE)
  }
  ids <- function(...) unique(suppressMessages(mobility_study(folder, eastern, draws = 2, ...))$id)
  expect_identical(ids(), c("42", "43"))
  expect_identical(ids(id = "43"), "43")
  expect_identical(ids(id = "p1"), "p1")
  homes <- data.frame(id = c("p1", "p2"), latitude = 42.3, longitude = -71.2)
  expect_identical(ids(home = homes), c("p1", "p2"))
})
