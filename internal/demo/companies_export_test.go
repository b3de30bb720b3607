package demo

// FailureProbit lets the external test, which may import demotest, see the true coefficients.
var FailureProbit = failureProbit
