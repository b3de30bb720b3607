package chapters

func companyChapters() []chapter { return []chapter{companiesChapter, backtestChapter} }
