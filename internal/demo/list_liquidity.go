package demo

func liquidityInputs(*economy, *inputs) {}
