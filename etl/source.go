package etl

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"atalaya/etl/internal/plain"
	"atalaya/etl/internal/table"
	"atalaya/internal/calendar"
	"atalaya/internal/catalog"
	"atalaya/internal/record"
	"atalaya/internal/words"
)

// Source is something to load, and how to read it.
type Source struct {
	// Path names a file, a ZIP or a folder, or several through the wildcards * and ?.
	Path string
	Options
}

// Options are the flags of "atalaya load". The zero Options detects all that can be detected.
type Options struct {
	Profile   string  // a built-in profile's name, or a profile file
	Kind      string  // of new entities: bank, firm or counterparty; bank if empty
	Item      string  // the item that a matrix or a series holds, or the one that Scale applies to
	Scale     float64 // multiplies money, or Item if it is given; 1 if zero
	Flows     string  // the basis of flows: ytd, half-year, period or annual; ytd if empty
	Vintage   string  // the day the figures became known, YYYY-MM-DD; today if empty
	Decimal   string  // the decimal mark: "." or ","
	DateOrder string  // dmy or mdy
	Encoding  string  // of text files, such as cp850
	Sheet     string  // the one sheet to read from a workbook
}

// Validate reports an option that has no meaning, without reading any file.
func (o Options) Validate() error {
	_, err := o.settle()
	return err
}

// Profiles lists the names of the built-in profiles.
func Profiles() []string { return builtInProfiles() }

// settle checks the options, and returns them in the one spelling in which they are stored and compared.
func (o Options) settle() (record.Options, error) {
	errs := []error{
		choose("kind", &o.Kind, catalog.Names(catalog.Kinds)...),
		choose("flows", &o.Flows, catalog.Names(catalog.Bases)...),
		choose("date-order", &o.DateOrder, "dmy", "mdy"),
	}
	if o.Decimal != "" && o.Decimal != "." && o.Decimal != "," {
		errs = append(errs, fmt.Errorf(`--decimal %s: the decimal mark is "." or ","`, o.Decimal))
	}
	if item, ok := plain.Item(o.Item); ok {
		o.Item = item.String()
	} else if o.Item != "" {
		errs = append(errs, fmt.Errorf("--item %s: there is no such item; the nearest is %s", o.Item, plain.NearestItem(o.Item)))
	}
	if !(o.Scale >= 0) || math.IsInf(o.Scale, 0) {
		errs = append(errs, fmt.Errorf("--scale %v: give a number above zero, such as 1000 for thousands", o.Scale))
	}
	if o.Vintage != "" {
		day, err := calendar.ParseDay(o.Vintage)
		if o.Vintage = string(day); err != nil {
			errs = append(errs, fmt.Errorf("--vintage: %w", err))
		}
	}
	if o.Encoding = strings.ToLower(o.Encoding); o.Encoding != "" {
		if err := table.CheckEncoding(o.Encoding); err != nil {
			errs = append(errs, fmt.Errorf("--encoding: %w", err))
		}
	}
	return record.Options(o), errors.Join(errs...)
}

func choose(flag string, value *string, choices ...string) error {
	if *value = strings.ToLower(*value); *value == "" || slices.Contains(choices, *value) {
		return nil
	}
	return fmt.Errorf("--%s %s is not known; %s", flag, *value, words.Suggest(*value, choices))
}
