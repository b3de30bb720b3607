package chapters

func liquidityChapters() []chapter { return nil }
