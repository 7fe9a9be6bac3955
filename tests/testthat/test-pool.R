toy_draws <- function() {
  withr::local_seed(1)
  truth <- data.frame(id = rep(1:15, each = 8), x = rnorm(120))
  truth$y <- truth$x + rnorm(15)[truth$id] + rnorm(120)
  truth$count <- rpois(120, exp(1 + truth$y / 2))
  draws <- cbind(.imp = rep(1:5, each = 120), truth)
  draws$x <- draws$x + rnorm(600, sd = 0.5)
  draws
}

test_that("pooling follows Rubin's rules, by hand", {
  # Means 1, 2 and 3, each with variance 1: the total is 1 + 4 / 3, of which 4 / 7 is between.
  draws <- data.frame(.imp = rep(1:3, each = 2), y = c(0, 2, 1, 3, 2, 4))
  pooled <- pool_draws(draws, function(data) lm(y ~ 1, data), df = Inf, level = 0.9)
  expect_equal(pooled$estimate, 2)
  expect_equal(pooled$std.error, sqrt(7 / 3))
  expect_equal(pooled$df, 2 * 49 / 16)
  expect_equal(pooled$conf.high, 2 + qt(0.95, 49 / 8) * sqrt(7 / 3))
})

test_that("equal draws give the model's own standard error", {
  fit <- lm(dist ~ speed, cars)
  pooled <- pool_draws(list(fit, fit), df = Inf)
  expect_equal(pooled$std.error, unname(coef(summary(fit))[, 2]))
  expect_equal(pooled$fmi, c(0, 0))
})

test_that("linear models, mixed models and GEEs pool as in mice, given its degrees of freedom", {
  for (package in c("mice", "broom.mixed", "lme4", "geepack")) skip_if_not_installed(package)
  models <- list(
    function(data) lm(y ~ x, data),
    function(data) lme4::lmer(y ~ x + (1 | id), data),
    function(data) lme4::glmer(count ~ x + (1 | id), data, family = poisson),
    function(data) geepack::geeglm(y ~ x, id = id, data = data, corstr = "exchangeable")
  )
  for (model in models) {
    fits <- fit_draws(toy_draws(), model)
    ours <- pool_draws(fits, df = df.residual(fits[[1]]))
    theirs <- summary(mice::pool(fits), type = "all", conf.int = TRUE)
    theirs[c("conf.low", "conf.high")] <- theirs[c("2.5 %", "97.5 %")]
    expect_identical(ours$term, as.character(theirs$term))
    expect_equal(as.list(ours[-1]), as.list(theirs[names(ours)[-1]]), tolerance = 1e-6)
  }
})

test_that("what cannot be pooled is refused with the cause", {
  draws <- toy_draws()
  line <- function(data) lm(y ~ x, data)
  expect_error(pool_draws(draws[-1], line), "no column `.imp`")
  expect_error(pool_draws(draws, y ~ x), "`model` must be a function")
  expect_error(pool_draws(draws[1:120, ], line), "at least two")
  expect_error(pool_draws(line(draws)), "at least two")
  expect_error(pool_draws(draws, function(data) stop("no luck")), "draw 1: no luck")
  expect_error(pool_draws(draws, nrow), "class integer")
  expect_error(pool_draws(list(line(draws), lm(y ~ 1, draws))), "other terms in draw 2")
  draws$.imp[3] <- NA
  expect_error(fit_draws(draws, line), "missing in 1 row")
})

test_that("a term between people has the degrees of freedom of the people", {
  for (package in c("nlme", "lme4", "geepack")) skip_if_not_installed(package)
  data <- transform(toy_draws()[1:120, ], arm = id %% 2)
  # With equal draws, Barnard and Rubin's formula leaves (df + 1) / (df + 3) of them.
  expect_df <- function(fit, n, ...) {
    expect_equal(pool_draws(list(fit, fit), ...)$df, n * (n + 1) / (n + 3))
  }
  mixed <- function(formula) suppressMessages(lme4::lmer(formula, data))
  expect_df(lm(y ~ arm + x, data), rep(117, 3))
  expect_df(nlme::lme(y ~ arm + x, data, ~ 1 | id), c(13, 13, 104))
  expect_df(mixed(y ~ arm + x + (1 | id)), c(13, 13, 115))
  expect_df(mixed(y ~ arm * x + (x | id)), rep(13, 4))
  expect_df(geepack::geeglm(y ~ arm + x, id = id, data = data), rep(13, 3))
  expect_df(lm(y ~ arm + x, data), c(117, 13, 117), df = c(arm = 13))
  expect_error(expect_df(lm(y ~ arm, data), 1, df = c(arms = 13)), "mean \"arm\"")
})

test_that("nlme's terms have the degrees of freedom of the effects that contain them", {
  skip_if_not_installed("nlme")
  days <- expand.grid(day = 1:20, id = factor(1:10))
  days <- transform(days, arm = c("a", "b")[as.integer(id) %% 2 + 1], after = day > 10)
  days$site <- factor(as.integer(days$id) %% 5)
  withr::local_seed(1)
  days$y <- stats::rnorm(10)[days$id] + stats::rnorm(10)[days$id] * days$after + stats::rnorm(200)
  df <- function(fit) term_df(fit, names(fixed_effects(fit)$estimate))
  # Ten people, less the two terms that each random effect contains.
  expect_equal(df(nlme::lme(y ~ arm * after, days, ~ after | id)), c(8, 8, 8, 8))
  expect_equal(df(nlme::lme(y ~ arm * after, days, ~ 1 | id)), c(8, 8, 188, 188))
  nested <- nlme::lme(y ~ after, days, list(site = ~1, id = nlme::pdDiag(~after)))
  expect_equal(df(nested), c(4, 9))
  serial <- nlme::gls(y ~ arm + after, days, nlme::corAR1(form = ~ day | id))
  expect_equal(df(serial), c(8, 8, 197))
  days$y[1:3] <- NA
  partial <- nlme::lme(y ~ arm * after, days, ~ after | id, subset = id != 10, na.action = na.omit)
  expect_equal(df(partial), c(7, 7, 7, 7))
})
