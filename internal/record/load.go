package record

import (
	"context"
	"errors"
	"strings"
	"time"

	"atalaya/internal/calendar"
)

// Load describes one file in the warehouse.
type Load struct {
	ID        int64
	File      string // its name, without the folder
	SHA256    string
	Size      int64
	Vintage   calendar.Date
	Options   Options
	Profiles  []Profile
	Figures   int
	LoadedAt  time.Time
	Program   string
	Reader    int // the version of the rules by which the file was read
	Retracted bool
}

// Options are the choices that a user made explicitly for a load. An empty
// field was left to its default. The tags serve the [[source]] entries of the
// settings and the record of each load.
type Options struct {
	Profile   string  `json:"profile,omitempty"    toml:"profile,omitempty"    doc:"A built-in profile's name, or a profile file." example:"'cl-cmf'"`
	Kind      string  `json:"kind,omitempty"       toml:"kind,omitempty"       doc:"The kind of new entities." oneof:"bank firm counterparty" example:"'bank'"`
	Item      string  `json:"item,omitempty"       toml:"item,omitempty"       doc:"The item that a matrix or a series holds." example:"'market_cap'"`
	Scale     float64 `json:"scale,omitempty"      toml:"scale,omitempty"      doc:"Multiplies money, or the one item named." range:"(0,)" example:"1000"`
	Flows     string  `json:"flows,omitempty"      toml:"flows,omitempty"      doc:"The basis of flows." oneof:"ytd half-year period annual" example:"'ytd'"`
	Vintage   string  `json:"vintage,omitempty"    toml:"vintage,omitempty"    doc:"The day the figures became known." example:"'2026-01-30'"`
	Decimal   string  `json:"decimal,omitempty"    toml:"decimal,omitempty"    doc:"The decimal mark." oneof:". ," example:"','"`
	DateOrder string  `json:"date_order,omitempty" toml:"date_order,omitempty" doc:"The order of day and month in dates." oneof:"dmy mdy" example:"'dmy'"`
	Encoding  string  `json:"encoding,omitempty"   toml:"encoding,omitempty"   doc:"The encoding of text files." example:"'windows-1252'"`
	Sheet     string  `json:"sheet,omitempty"      toml:"sheet,omitempty"      doc:"The one sheet to read from a workbook." example:"'Balance'"`
}

// Flags writes the options as they are given to "atalaya load".
func (o Options) Flags() string {
	scale := ""
	if o.Scale != 0 {
		scale = string(AppendNumber(nil, o.Scale))
	}
	var flags []string
	for _, flag := range [][2]string{
		{"profile", o.Profile}, {"kind", o.Kind}, {"item", o.Item}, {"scale", scale}, {"flows", o.Flows}, {"vintage", o.Vintage},
		{"decimal", o.Decimal}, {"date-order", o.DateOrder}, {"encoding", o.Encoding}, {"sheet", o.Sheet},
	} {
		if flag[1] != "" {
			flags = append(flags, "--"+flag[0], flag[1])
		}
	}
	return strings.Join(flags, " ")
}

// ErrNoData is the cause of a refusal when the paths hold no file with data.
var ErrNoData = errors.New("there is no file with data")

// Profile is a publisher's profile as a load used it.
type Profile struct {
	Name string `db:"profile"`
	Text string `db:"toml"`
}

// Appender adds loads to a warehouse within one transaction. It is how etl
// reaches the transaction without store having to export it.
type Appender interface {
	// LoadsOf returns the unretracted loads of these bytes, this transaction's included.
	LoadsOf(ctx context.Context, sha256 string) ([]Load, error)
	// Add stores a file and returns its load's number. Of load it reads File,
	// Vintage, Options, Profiles, Reader and, if it is not zero, ID.
	Add(ctx context.Context, load Load, source Source, batch *Batch) (int64, error)
}
