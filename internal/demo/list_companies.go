package demo

func companyInputs(*economy, *inputs) {}
