package chapters

func marketChapters() []chapter { return nil }
