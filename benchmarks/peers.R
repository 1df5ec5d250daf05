# Median seconds per call of the R packages melt, eel and sandwich on the benchmark workloads, as "workload peer seconds".
# Given a folder, writes each workload's rows there (raw doubles, row by row) so that the product is timed on the same numbers.
suppressMessages({library(melt); library(eel); library(sandwich)})
out <- commandArgs(TRUE)[1]
seconds <- function(f) {
  f(); calls <- 1
  repeat { t <- system.time(for (i in seq_len(calls)) f(), gcFirst = FALSE)[[3]]; if (t > 0.1) break; calls <- calls * 4 }
  median(c(t, replicate(2, system.time(for (i in seq_len(calls)) f())[[3]]))) / calls
}
report <- function(workload, peer, f) cat(workload, peer, format(seconds(f), digits = 3), "\n")
sample_of <- function(name, n, d, draw = rexp) {
  set.seed(n + d); x <- matrix(draw(n * d), n)
  if (!is.na(out)) writeBin(as.vector(t(x)), file.path(out, paste0(name, ".f64")))
  x
}
one <- el_control(nthreads = 1L)
for (s in list(c(30, 1), c(100, 5), c(1e4, 10), c(1e6, 1), c(1e5, 10))) {
  name <- sprintf("original-%d-%d", s[1], s[2]); x <- sample_of(name, s[1], s[2]); theta <- colMeans(x) + 1 / sqrt(s[1])
  report(name, "melt-compiled-core", function() melt:::compute_EL("mean", theta, x, 25L, 1e-6, NULL, numeric(0)))
}
x <- sample_of("extended-50-2", 50, 2); theta <- colMeans(x) + 1 / sqrt(50)
report("extended-50-2", "eel", function() EEL(x, theta))
x <- sample_of("interval-1000-1", 1000, 1); fit <- el_mean(x, 1, control = one)
report("interval-1000-1", "melt", function() confint(fit))
x <- sample_of("bootstrap-50-2", 50, 2); fit <- el_mean(x, c(1, 1), control = one)
report("bootstrap-50-2", "melt", function() elt(fit, rhs = c(1, 1), calibrate = "boot"))
x <- sample_of("regression-1000-5", 1000, 5); frame <- data.frame(x[, -1], y = rowSums(x))
report("regression-1000-5", "melt", function() confint(el_lm(y ~ ., frame, control = one)))
x <- sample_of("sandwich-100000-10", 1e5, 10, rnorm); frame <- data.frame(x[, -1], y = x[, 1] + rowSums(x[, -1]) / 2)
report("sandwich-100000-10", "lm-sandwich", function() sqrt(diag(sandwich(lm(y ~ ., frame)))))
x <- sample_of("hazards-100000-5", 1e5, 7); life <- x[, 6] * exp((x[, 1] - x[, 2]) / 10)
frame <- data.frame(x[, 1:5], time = pmin(life, 3 * x[, 7]), died = life <= 3 * x[, 7])
report("hazards-100000-5", "coxph", function() confint(survival::coxph(survival::Surv(time, died) ~ ., frame, ties = "breslow")))
