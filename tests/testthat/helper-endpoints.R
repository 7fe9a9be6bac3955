first_date <- as.Date("2024-01-01")

# A table of valid days, from a list of each person's values of `RoG`.
daily_table <- function(people) {
  days <- lengths(people)
  data.frame(
    id = rep(names(people), days), date = first_date + sequence(days) - 1,
    RoG = unlist(people, use.names = FALSE), valid = TRUE
  )
}

# The same in `count` draws that agree.
in_draws <- function(days, count = 5) {
  do.call(rbind, lapply(seq_len(count), function(.imp) cbind(.imp, days)))
}

# Both renderers draw it without complaint.
expect_drawn <- function(x, ...) {
  withr::local_pdf(NULL)
  expect_identical(expect_silent(plot(x, ...)), x)
  if (requireNamespace("ggplot2", quietly = TRUE)) {
    expect_silent(ggplot2::ggplot_build(ggplot2::autoplot(x, ...)))
  }
}
