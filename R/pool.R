#' Fit a model to each draw, and pool the fits by Rubin's rules
#'
#' `fit_draws()` fits your model once for each imputation draw. `pool_draws()` combines the fits by
#' Rubin's rules, so that standard errors include the uncertainty of the imputation.
#'
#' With `m` draws, the estimate is the mean of the `m` coefficients. Its variance is the mean of
#' their variances plus `1 + 1 / m` times the variance between them. The degrees of freedom are
#' those of Barnard and Rubin, as in `mice::pool()`.
#'
#' @section Degrees of freedom:
#' A term that varies only between 10 people has about 8 degrees of freedom, however many days they
#' gave. So those of the complete data are taken term by term:
#'
#' | model | degrees of freedom |
#' |---|---|
#' | `lmerTest::lmer()` | the model's own |
#' | `lme4::lmer()`, `lme4::glmer()` | the groups less the terms that a random effect contains |
#' | `nlme::lme()`, `nlme::gls()` | the same, or the model's own if those are fewer |
#' | `geepack::geeglm()` | the clusters less the terms that are constant within them |
#' | others | `df.residual()`, or `Inf` if there is none |
#'
#' A random intercept contains the terms that are constant within its groups, and a random slope
#' contains that slope and its products with such terms. The groups of a correlation in `gls()`
#' count as a random intercept. A term of lme4 that none contains keeps
#' `df.residual()`. `mice::pool()` gives all terms `df.residual()`, so its p-values for terms
#' between people are smaller.
#'
#' @section Which model:
#' Give every term that varies within people a random slope, as in
#' `lme4::lmer(Hometime ~ arm * after + (after | id), data)`. People differ in how they change, and
#' their consecutive days are serially correlated. A random intercept alone allows for neither, and
#' finds effects that do not exist: `vignette("accuracy")` measures how often.
#'
#' @section When to pool:
#' The imputation never sees your outcome. When mobility is a *covariate*, each draw therefore adds
#' noise that is unrelated to the outcome, which pulls the slope toward zero, and pooling does not
#' undo that. Use the mean over draws instead: `vignette("accuracy")` measures both.
#'
#' @param x A data frame with a column `.imp` that numbers the draws, from [mobility_draws()],
#'   [study_draws()] or [join_mobility()]. `pool_draws()` also takes a list of fitted models.
#' @param model A function that takes one draw's data frame and returns a fitted model, such as one
#'   of `lm()`, `glm()`, `lme4::lmer()`, `lme4::glmer()`, `nlme::lme()` or `geepack::geeglm()`.
#'   Other models work if they have `coef()` and `vcov()` methods. Rows keep their order within a
#'   draw.
#' @param level Number between 0 and 1: the level of the intervals.
#' @param df Numbers: the degrees of freedom that the model would have with complete data, if you
#'   know better than the rules below. One for all terms, or some named by term.
#' @return `fit_draws()` returns a list of fits, which `mice::pool()` accepts too.
#'
#'   `pool_draws()` returns a data frame with a row for each fixed effect: `term`, `estimate`,
#'   `std.error`, `statistic`, `df`, `p.value`, `conf.low`, `conf.high`, and `fmi`, the fraction of
#'   missing information.
#' @references Barnard J, Rubin DB (1999). Small-sample degrees of freedom with multiple imputation.
#'   *Biometrika* 86, 948-955.
#' @family summaries and models
#' @concept confidence interval
#' @concept multiple imputation
#' @concept Rubin's rules
#' @concept mixed model
#' @examples
#' fixes <- thin_gps(simulate_gps(days = 14, seed = 1), on = 120, off = 600)
#' draws <- mobility_draws(fixes, tz = "America/New_York", draws = 10, seed = 1)
#' draws$weekend <- format(draws$date, "%u") > "5"
#' pool_draws(draws, function(data) lm(Hometime ~ weekend, data))
#' @export
pool_draws <- function(x, model = NULL, level = 0.95, df = NULL) {
  level <- check_level(level)
  fits <- if (is.data.frame(x) || !is.null(model)) fit_draws(x, model) else x
  if (!identical(class(fits), "list") || length(fits) < 2) {
    fail("Pooling needs at least two draws, or a list of at least two fitted models.")
  }
  parts <- lapply(fits, fixed_effects)
  terms <- names(parts[[1]]$estimate)
  differing <- !vapply(parts, function(part) identical(names(part$estimate), terms), NA)
  if (any(differing)) {
    fail("The model has other terms in draw ", some_of(which(differing)), " than in the first.")
  }
  stack <- function(name) unname(do.call(rbind, lapply(parts, `[[`, name)))
  df <- given_df(df, terms, apply(stack("df"), 2, min))
  new_frame(c(list(term = terms), rubin_rules(stack("estimate"), stack("variance"), df, level)))
}

#' @rdname pool_draws
#' @export
fit_draws <- function(x, model) {
  check_columns(x, ".imp")
  if (anyNA(x$.imp)) {
    fail("`x$.imp` is missing in ", count_of(sum(is.na(x$.imp)), "row"), ". Use join_mobility().")
  }
  if (missing(model) || !is.function(model)) {
    fail("`model` must be a function of the data, such as function(data) lm(y ~ RoG, data).")
  }
  fit <- function(rows) {
    explain <- function(error) {
      fail("The model failed on draw ", x$.imp[rows[1]], ": ", conditionMessage(error))
    }
    withCallingHandlers(model(take_rows(x, rows)), error = explain)
  }
  unname(lapply(split(seq_len(nrow(x)), x$.imp, drop = TRUE), fit))
}

fixed_effects <- function(fit) {
  # For a mixed model, coef() gives each participant's coefficients.
  extract <- if (inherits(fit, c("merMod", "lme"))) nlme::fixef else stats::coef
  estimate <- tryCatch(extract(fit), error = function(error) NULL)
  variance <- tryCatch(diag(as.matrix(stats::vcov(fit))), error = function(error) NULL)
  if (all(names(estimate) %in% names(variance))) {
    variance <- variance[names(estimate)]
  }
  if (!is.numeric(estimate) || is.null(names(estimate)) || length(variance) != length(estimate)) {
    fail("Cannot get coefficients and their variances from an object of class ", class(fit)[1], ".")
  }
  list(estimate = estimate, variance = variance, df = term_df(fit, names(estimate)))
}

# `estimates` and `variances` have a row for each draw and a column for each term.
rubin_rules <- function(estimates, variances, complete_df, level) {
  m <- nrow(estimates)
  estimate <- colMeans(estimates)
  between <- (1 + 1 / m) * apply(estimates, 2, stats::var)
  total <- colMeans(variances) + between
  share <- between / total
  observed_df <- (1 - 2 / (complete_df + 3)) * complete_df * (1 - share)
  df <- 1 / (share^2 / (m - 1) + 1 / observed_df)
  error <- sqrt(total)
  margin <- stats::qt((1 + level) / 2, df) * error
  list(
    estimate = estimate, std.error = error, statistic = estimate / error, df = df,
    p.value = 2 * stats::pt(-abs(estimate / error), df),
    conf.low = estimate - margin, conf.high = estimate + margin,
    fmi = share + (1 - share) * 2 / (df + 3)
  )
}
