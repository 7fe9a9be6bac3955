help_pages <- function() {
  skip_unless_installed()
  pages <- tools::Rd_db("mobimpute")
  stats::setNames(pages, sub("[.]Rd$", "", basename(names(pages))))
}

# The text of each part of a help page that has this tag, at any depth.
tagged <- function(page, tag) {
  if (identical(attr(page, "Rd_tag"), tag)) {
    return(paste(unlist(page), collapse = ""))
  }
  if (is.list(page)) unlist(lapply(page, tagged, tag))
}

test_that("the field's terms lead to the right pages", {
  concepts <- lapply(help_pages(), tagged, "\\concept")
  expected <- c(
    "multiple imputation" = "impute_gaps", "confidence interval" = "mobility_measures",
    trajectory = "mobility_trace", "stay point" = "significant_places", outlier = "dropped_fixes",
    "travel mode" = "mobility_diary", "digital phenotyping" = "mobimpute-package",
    parallel = "mobility_study"
  )
  for (term in names(expected)) {
    expect_true(term %in% concepts[[expected[[term]]]], label = term)
  }
})

test_that("the package's page or that of GPSmobility leads to every page of functions", {
  pages <- help_pages()
  links <- unlist(lapply(pages[c("mobimpute-package", "gpsmobility")], tagged, "\\link"))
  linked <- function(page) any(tagged(page, "\\alias") %in% sub("()", "", links, fixed = TRUE))
  expect_setequal(names(Filter(Negate(linked), pages)), c("mobimpute-package", "reexports"))
})
