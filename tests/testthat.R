library(testthat)
library(mobimpute)

test_check("mobimpute")
