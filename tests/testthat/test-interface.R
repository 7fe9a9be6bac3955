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
