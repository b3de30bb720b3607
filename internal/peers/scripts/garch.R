# Fits GARCH(1,1) with tseries or fGarch: garch.R PACKAGE RETURNS
package <- commandArgs(TRUE)[1]
suppressMessages(library(package, character.only = TRUE))
x <- scan(commandArgs(TRUE)[2], quiet = TRUE)
fit <- if (package == "tseries") {
  function() coef(garch(x - mean(x), trace = FALSE))
} else {
  function() coef(garchFit(~ garch(1, 1), x, trace = FALSE))[2:4]
}
answer <- fit()
times <- if (package == "tseries") 200 else 10
seconds <- system.time(for (i in seq_len(times)) fit())[["elapsed"]] / times
cat(sprintf('{"seconds": %g, "answer": [%s]}', seconds, paste(answer, collapse = ",")))
