# Prints the numbers that reference_test.go quotes: Rscript testdata/reference.R (geepack 1.3.9).
library(geepack)
d <- read.csv("testdata/synthetic-gaps.csv")
G <- length(unique(d$id))
tight <- geese.control(epsilon = 1e-12, maxit = 200)
show <- function(name, b, V) cat(name, sprintf("%.10g,", rbind(b, sqrt(diag(V)))[, c(2, 3, 1)]), "\n")
pairs <- do.call(rbind, lapply(split(seq_len(nrow(d)), d$id), function(i) if (length(i) > 1) t(combn(i, 2))))
gap <- d$wave[pairs[, 2]] - d$wave[pairs[, 1]]

for (link in c("probit", "logit")) {
  family <- binomial(link)
  m <- glm(y ~ x + d, family, d, control = list(epsilon = 1e-15, maxit = 100))
  show(paste("glm", link), coef(m), vcov(m))

  # geepack solves the equations for a given alpha; the moment estimator of alpha is iterated around it.
  for (ar1 in c(TRUE, FALSE)) {
    alpha <- 0
    for (i in 1:25) {
      m <- geese(y ~ x + d, id = id, data = d, family = family, corstr = "fixed",
                 zcor = alpha^(if (ar1) gap else 0 * gap + 1), scale.fix = TRUE, control = tight)
      mu <- family$linkinv(drop(cbind(1, d$x, d$d) %*% m$beta))
      e <- (d$y - mu) / sqrt(mu * (1 - mu))
      alpha <- mean((e[pairs[, 1]] * e[pairs[, 2]])[!ar1 | gap == 1]) / mean(e^2)
    }
    cat(if (ar1) "ar1" else "exchangeable", link, "alpha", sprintf("%.10g", alpha), "\n")
    show("  robust", m$beta, m$vbeta * G / (G - 1))
    show("  conventional", m$beta, m$vbeta.naiv / m$gamma)
  }
}

m <- geese(y ~ x + d, id = id, waves = wave, data = d, family = binomial("probit"), corstr = "ar1", control = tight)
show(paste("geepack's own ar1, alpha", m$alpha), m$beta, m$vbeta * G / (G - 1))
