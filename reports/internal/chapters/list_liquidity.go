package chapters

func liquidityChapters() []chapter { return []chapter{liquidityChapter} }
