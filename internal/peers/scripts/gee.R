# Fits the exchangeable probit with geepack: gee.R TERMS
suppressMessages(library(geepack))
terms <- read.csv(commandArgs(TRUE)[1], colClasses = "numeric")
seconds <- system.time(
  fit <- geeglm(y ~ leverage + roe + acid_test + negative_equity, binomial("probit"), terms, id = firm, corstr = "exchangeable")
)[["elapsed"]]
cat(sprintf('{"seconds": %g, "answer": [%s]}', seconds, paste(coef(fit)[c(2:5, 1)], collapse = ",")))
