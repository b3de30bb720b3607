package chapters

func marketChapters() []chapter { return []chapter{mertonChapter, iisChapter, creditChapter} }
