# The paper's analytic model: `n` flights of one second, whose mean direction turns evenly from
# `angle` to `-angle`, with a mean step of 1 and independent errors of variance 1 on each axis.
# Positions are complex numbers at the times 0 to `n`.

mean_steps <- function(n, angle) {
  exp(1i * seq(angle, -angle, length.out = n))
}

random_steps <- function(means) {
  means + complex(real = stats::rnorm(length(means)), imaginary = stats::rnorm(length(means)))
}

# The expected squared gap, averaged over time. The paper derives the first two. The third is the
# bridge that its method uses: (1 - t / n) times the walk, plus t / n times the far end.
expected_gaps <- function(n, angle) {
  share <- 0:n / n
  drift <- c(0, cumsum(mean_steps(n, angle)))
  variance <- 2 * n * share * (1 - share)
  c(
    LI = mean(variance + Mod(drift - share * drift[n + 1])^2),
    additive = mean(2 * variance),
    TL = mean(variance * (2 - share) + Mod(share * (drift - drift[n + 1]))^2)
  )
}

# One true path and its surrogates. The donors are a second path from the same model, and so narrow
# a kernel takes the one at the present time.
squared_gaps <- function(n, angle) {
  truth <- c(0, cumsum(random_steps(mean_steps(n, angle))))
  lent <- c(0, cumsum(random_steps(mean_steps(n, angle))))
  flights <- cbind(1, Re(lent[-n - 1]), Im(lent[-n - 1]), 1:n - 1, Re(lent[-1]), Im(lent[-1]), 1:n)
  end <- truth[n + 1]
  fill <- function(wtype, last) {
    trace <- rbind(
      c(3, 0, 0, 0, NA, NA, NA), c(4, NA, NA, 0, NA, NA, last),
      c(3, Re(end), Im(end), last, NA, NA, NA)
    )
    filled <- SimulateMobilityGaps(trace, InitializeParams(flights), wtype, c(1e6, 1))
    filled[filled[, "Code"] == 1, , drop = FALSE]
  }
  line <- fill("LI", n)
  # A flight that reaches the end of a gap is dropped, so this gap has half a second to spare.
  walk <- fill("TL", n + 0.5)
  ends <- function(rows) complex(real = rows[, "x1"], imaginary = rows[, "y1"])
  paths <- cbind(
    LI = 0:n / n * ends(line), additive = lent + 0:n / n * (end - lent[n + 1]),
    TL = c(0, ends(walk))
  )
  colMeans(Mod(paths - truth)^2)
}
