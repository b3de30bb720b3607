package cell

import (
	"strings"
	"testing"

	"pgregory.net/rapid"

	"atalaya/internal/calendar"
	"atalaya/internal/testkit/property"
)

func date(c Cell, order string) (calendar.Date, []error) {
	p := NewParser("", order)
	dates, errs, _ := readAll(p, p.Date, c)
	return dates[0], errs
}

func TestDateSpellings(t *testing.T) {
	for want, spellings := range map[calendar.Date]string{
		"2024-12-31": "2024-12-31|2024/12/31|2024.12.31|20241231|31122024|31/12/2024|31-12-24|31.12.2024|12/31/2024|31-dic-24|31dec2024|Dec 31, 2024|" +
			"December 31st, 2024|31 de diciembre de 2024|Al 31 de Diciembre del 2024|31 de dezembro de 2024|Tuesday, 31 December 2024|" +
			"2024-12-31 00:00:00|2024-12-31T23:59:59Z|2024-12-31T20:00:00.5-05:00|31/12/2024 12:00:00 a. m.|12/31/2024 0:00|45657|45657.0|45657,75|" +
			"2024|2024.0|FY2024|2024-12|202412|202412.0|12/2024|2024M12|dic-24|Dic.2024|DEZ/24|diciembre 2024|2024-dic|" +
			"Q4 2024|2024Q4|2024-q4|2024T4|4T24|4T2024|T4-2024|4º trimestre de 2024|4to trim 2024|IV-2024|2024-IV|IV trimestre 2024|2024H2|2S2024",
		"2024-03-31": "2024Q1|1T24|I trim 2024|mar-24|Março de 2024|2024-03|2024m3",
		"2024-02-29": "2024-02|fev/24|29/02/2024",
		"2024-09-30": "set-24|setiembre 2024|Sept. 2024|2024-9",
		"2024-05-05": "5/5/2024",
		"1999-01-31": "ene-99",
	} {
		for text := range strings.SplitSeq(spellings, "|") {
			if got, errs := date(NewText(text), ""); got != want || errs != nil {
				t.Errorf("%q gives %q, %v; want %s", text, got, errs, want)
			}
		}
	}
}

func TestDoubtfulAndImpossibleDatesAreRefused(t *testing.T) {
	for cause, spellings := range map[string]string{
		"not a possible date": "2023-02-29|31/04/2024|2024-13|2024-00-10|13/13/2024|2024Q5|0024|9999-12-31|202413",
		"is not a date":       "soon|72|24-dic|20244|2024.1|-2024|24-12-31|2024-12-31x|12.5|Q4",
		"--date-order":        "01/02/2024|1.2.24|01022024",
		"half-years":          "2024-1|2/2024|2024-II",
		"is empty":            "",
	} {
		for text := range strings.SplitSeq(spellings, "|") {
			if got, errs := date(NewText(text), ""); errs == nil || !strings.Contains(errs[0].Error(), cause) {
				t.Errorf("%q gives %q, %v; want %q", text, got, errs, cause)
			}
		}
	}
}

func TestDateOrderComesFromTheWholeFile(t *testing.T) {
	for _, c := range []struct {
		flag, texts string
		first       calendar.Date
		fault       string
	}{
		{"", "01/02/2024 13/02/2024", "2024-02-01", ""},
		{"", "01/02/2024 02/13/2024", "2024-01-02", ""},
		{"mdy", "01/02/2024", "2024-01-02", ""},
		{"", "2024-1 2024-7", "2024-01-31", ""},
		{"", "2024-I 2024-III", "2024-03-31", ""},
		{"", "01/02/2024 2024-02-13", "", "--date-order"},
		{"", "02/13/2024 14/02/2024 15/02/2024", "", `does not have the day first, as other dates do, such as "14/02/2024"`},
		{"dmy", "02/13/2024", "", "check --date-order"},
	} {
		p := NewParser("", c.flag)
		got, errs, _ := readAll(p, p.Date, textCells(strings.Fields(c.texts)...)...)
		if got[0] != c.first || (errs == nil) != (c.fault == "") || errs != nil && !strings.Contains(errs[0].Error(), c.fault) {
			t.Errorf("%s gives %v, %v", c.texts, got, errs)
		}
	}
}

// The serials are those of openpyxl.utils.datetime.to_excel(date(2024, 12, 31)), in each calendar.
func TestWorkbookNumbersAsDates(t *testing.T) {
	day := FormatOf(14, "")
	for _, c := range []Cell{
		day.Cell(45657, false), day.Cell(44195, true), day.Cell(45657.99, false), day.Cell(45656.9999999, false),
		Format{}.Cell(45657, false), Format{}.Cell(44195, true), Format{}.Cell(2024, false), Format{}.Cell(202412, false),
	} {
		if got, errs := date(c, ""); got != "2024-12-31" {
			t.Errorf("%+v gives %q, %v", c, got, errs)
		}
	}
	for _, c := range []Cell{day.Cell(2024, false), day.Cell(-1, false), Format{}.Cell(2024.12, false), FormatOf(9, "").Cell(2024, false)} {
		if got, errs := date(c, ""); errs == nil {
			t.Errorf("%+v gives %q; want an error", c, got)
		}
	}
}

func TestFormats(t *testing.T) {
	for code, want := range map[string]Kind{
		"General": Number, "#,##0.00": Number, `#,##0 "days"`: Number, `[Red]0.0\d`: Number, `_-* #,##0_-;[$R$-416] 0`: Number, "0.00E+00": Number,
		"0.0%": Percent, `0.0"%"`: Number, "dd/mm/yyyy": Date, "[$-C0A]mmm-yy;@": Date,
	} {
		if got := FormatOf(164, code).Cell(45657, false).Kind; got != want {
			t.Errorf("%s gives kind %d, want %d", code, got, want)
		}
	}
	if got := FormatOf(164, "000").Cell(1, false); got.Code() != "001" || got.Value != 1 {
		t.Errorf("a padded code gives %+v", got)
	}
}

func TestAnyDayReadsBack(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		want := calendar.New(1950, 1, 1).AddDays(rapid.IntRange(0, 36000).Draw(t, "days"))
		layout := rapid.SampledFrom([]string{"2006-01-02", "20060102", "02/01/2006", "2/1/06", "2-Jan-06", "January 2, 2006", "2006-01-02T15:04:05Z07:00"}).Draw(t, "layout")
		text := want.Time().Format(layout)
		if got, errs := date(NewText(text), "dmy"); got != want {
			t.Fatalf("%q gives %q, %v", text, got, errs)
		}
	})
}

func FuzzDate(f *testing.F) {
	for _, seed := range []string{"31/12/2024 10:00", "4º trimestre de 2024", "dic-24", "45657.5", "2024-IV"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		got, errs := date(NewText(text), "")
		if errs != nil {
			return
		}
		if _, err := calendar.ParseDay(string(got)); err != nil || got.Year() < firstYear || got.Year() > lastYear {
			t.Fatalf("%q gives %q", text, got)
		}
	})
}

func TestAMonthTypedIntoASpreadsheetIsItsLastDay(t *testing.T) {
	const first, tenth = 45627, 45636 // of December 2024
	for _, c := range []struct {
		id     int
		code   string
		serial float64
		want   string
	}{
		{17, "", first, "2024-12-31"}, {164, `[$-C0A]mmm\-yy;@`, first, "2024-12-31"}, {164, `mmmm" de "yyyy`, first, "2024-12-31"},
		{164, "yyyy-mm", first, "2024-12-31"}, {17, "", tenth, "2024-12-10"}, {14, "", first, "2024-12-01"}, {164, "d-mmm-yy", first, "2024-12-01"},
	} {
		if got, err := NewParser("", "").Date(FormatOf(c.id, c.code).Cell(c.serial, false)); string(got) != c.want {
			t.Errorf("%+v gives %s (%v)", c, got, err)
		}
	}
}

func TestPeriodsInWordsAndWithAProvisionalMark(t *testing.T) {
	for _, text := range []string{"dic-23 (p)", "2023 p/", "2023*", "2023T4 (e)", "Cuarto trimestre de 2023", "segundo semestre 2023", "Fourth quarter 2023"} {
		if got, err := NewParser("", "").Date(NewText(text)); got != "2023-12-31" {
			t.Errorf("%s gives %s (%v)", text, got, err)
		}
	}
}
