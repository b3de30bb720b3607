package demo

func marketInputs(*economy, *inputs) {}
