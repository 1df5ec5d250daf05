# Writes formulas.json: made-up data, and R's design matrix, fit and sandwich errors for each formula. Needs the package jsonlite.
invisible(Sys.setlocale("LC_COLLATE", "C"))
set.seed(14)
n <- 120
cells <- expand.grid(a = c("low", "High", "mid"), b = c("u", "v"), flag = c(TRUE, FALSE), stringsAsFactors = FALSE)
data <- cells[sample(rep(seq_len(nrow(cells)), length.out = n)), ]
data$dose <- sample(c(0.5, 2, 10), n, replace = TRUE)
data$x <- round(rnorm(n), 1)
data$z <- round(runif(n, 1, 3), 1)
data$`body mass` <- round(rnorm(n, 7), 1)
data$y <- round(exp(1 + data$x / 4 + (data$a == "mid") / 3 + rnorm(n, sd = 0.3)), 2)
data$count <- rpois(n, data$y)
data$s <- rbinom(n, 6, plogis(data$x))
data$f <- rpois(n, 2)
data$won <- ifelse(runif(n) < plogis(data$x), "yes", "no")

linear <- c(
  "y ~ 1", "y ~ x", "y ~ x - 1", "y ~ 0 + x + z", "y ~ -1 + z", "y ~ x - 1 + 1", "y ~ x - 0", "y ~ a", "y ~ 0 + a", "y ~ x + a - 1",
  "y ~ 0 + a + b", "y ~ flag", "y ~ 0 + flag", "y ~ factor(dose)", "y ~ dose + `body mass`", "y ~ x * z", "y ~ x:z", "y ~ a * x",
  "y ~ x * a", "y ~ a:x", "y ~ x + a:x", "y ~ a + a:x", "y ~ 0 + a:x", "y ~ 0 + a:x + b", "y ~ a * b", "y ~ b:a + a + b", "y ~ a:b",
  "y ~ 0 + a:b", "y ~ a + a:b", "y ~ b + a:b", "y ~ a * b - a", "y ~ 0 + a * b", "y ~ a * b * flag", "y ~ a * b * flag - a:b:flag",
  "y ~ a + b + a:b:flag", "y ~ a:b + a:flag", "y ~ x + x:a:b", "y ~ a:b:x", "y ~ x:z + x:a", "y ~ (a + b) * x", "y ~ (a + b):(x + z)",
  "y ~ (x + z) * (x + z)", "y ~ (a - 1) * b", "y ~ x + z + a - (z + 1)", "y ~ x + a + x", "y ~ factor(dose) * b", "y ~ z:b + factor(dose)",
  "y ~ x + offset(z)", "y ~ offset(z) + a + offset(x)", "y ~ .", "y ~ . - won - s - f", "y ~ a:x + . - 1", "y ~ (. - a - won - flag):b",
  "y ~ log(z)", "log(y) ~ x", "log1p(count) ~ sqrt(z) + exp(x)", "y ~ log2(dose) + log10(z)", "y ~ x + I(x^2)", "I(y/z) ~ I(x * z - 1)",
  "y ~ I(-x^2) + I(2^-z)", "y ~ I((x + z)/2) * a", "sqrt(y) ~ log(z + 1.5e-1):b", "y ~ log(`body mass`)", "y ~ x + offset(log(z))",
  "y ~ (a + b + x)^2", "y ~ (x + z + b + flag)^3", "y ~ (a + b + flag)^2 - a:b", "y ~ a/b", "y ~ a/x", "y ~ (a + b)/x", "y ~ a/b/flag",
  "y ~ x + b * a/z", "y ~ x^2", "log(y) ~ . - won", "I(y - z) ~ z + I(1/z)"
)
cases <- c(
  lapply(linear, function(formula) list(formula, "gaussian")),
  list(
    list("count ~ a * x", "poisson"), list("count ~ 0 + a + offset(z)", "poisson"), list("count ~ 1 + offset(x)", "poisson"),
    list("y ~ b + x:a", "Gamma"), list("flag ~ x + b", "binomial"), list("factor(won) ~ x + a", "binomial"),
    list("cbind(s, f) ~ x + a:b", "binomial"), list("cbind(s, f) ~ . - y", "binomial"),
    list("count ~ log(dose) + offset(log(z))", "poisson"), list("flag ~ (x + log(z))^2", "binomial"), list("cbind(s, I(6 - s)) ~ I(x^3)", "binomial")
  )
)

fit <- function(case) {
  model <- glm(as.formula(case[[1]]), case[[2]], data, control = list(epsilon = 1e-13))
  if (case[[2]] == "gaussian") model <- lm(as.formula(case[[1]]), data)

  # So strict a tolerance would hide a redundant column from glm, so those are found first and left out.
  design <- model.matrix(model)
  decomposed <- qr(design)
  design <- design[, sort(decomposed$pivot[seq_len(decomposed$rank)]), drop = FALSE]
  if (case[[2]] != "gaussian") {
    model <- glm.fit(design, model$y, model$prior.weights, offset = model$offset, family = model$family, control = list(epsilon = 1e-13))
  }
  # The sandwich, from each row's score. Counts are many rows here, so their errors are not a row's.
  errors <- NULL
  if (!startsWith(case[[1]], "cbind")) {
    weights <- if (is.null(model$weights)) 1 else model$weights
    bread <- solve(crossprod(design * sqrt(weights)))
    errors <- I(unname(sqrt(diag(bread %*% crossprod(design * weights * model$residuals) %*% bread))))
  }
  Filter(Negate(is.null), list(
    fitted = unname(model$fitted.values[1:16]), errors = errors,
    formula = case[[1]], family = case[[2]], names = I(colnames(design)), coefficients = I(unname(coef(model)[colnames(design)])),
    firstRows = unname(design[1:16, , drop = FALSE])
  ))
}
lines <- vapply(c(list(as.list(data)), suppressWarnings(lapply(cases, fit))), jsonlite::toJSON, "", auto_unbox = TRUE, digits = NA)
writeLines(c("[", paste(lines, collapse = ",\n"), "]"), "formulas.json")
