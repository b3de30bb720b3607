package chapters

func companyChapters() []chapter { return nil }
