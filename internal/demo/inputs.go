package demo

import (
	"bytes"
	"encoding/csv"
	"slices"
	"strconv"
	"strings"

	"github.com/pelletier/go-toml/v2"

	"atalaya/internal/calendar"
	"atalaya/internal/record"
	"atalaya/internal/settings"
)

// The files arrive in two deliveries, so that the previous quarter can be run as it was then known.
const (
	previousQuarter calendar.Date = "2025-09-30"
	historyVintage  calendar.Date = "2025-10-30"
	latestVintage   calendar.Date = "2026-01-30"
)

// Prefix begins the name of every input file.
const Prefix = "synthetic-"

// table is an input file in one of the plain shapes.
type table struct {
	columns []string
	rows    [][]string
}

func newTable(columns ...string) *table { return &table{columns: columns} }

func (t *table) add(cells ...string) { t.rows = append(t.rows, cells) }

// number writes a cell with a fixed number of decimals.
func number(x float64, decimals int) string { return strconv.FormatFloat(x, 'f', decimals, 64) }

type file struct {
	path    string // with forward slashes, within the demo's folder
	content []byte
}

// inputs collects the demo's files and its settings.
type inputs struct {
	files    []file
	sources  []settings.Source
	sections []string
}

// add publishes a table, to be loaded with the options. Unless these give a
// vintage, its rows of the last quarter go in a later file of their own.
func (in *inputs) add(name string, t *table, options record.Options) {
	if options.Vintage != "" {
		in.deliver(name, t, options)
		return
	}
	history, latest := newTable(t.columns...), newTable(t.columns...)
	dateColumn := slices.Index(t.columns, "date")
	for _, row := range t.rows {
		if dateColumn >= 0 && calendar.Date(row[dateColumn]) > previousQuarter {
			latest.add(row...)
		} else {
			history.add(row...)
		}
	}
	options.Vintage = string(historyVintage)
	in.deliver(name, history, options)
	options.Vintage = string(latestVintage)
	in.deliver(name+"-2025Q4", latest, options)
}

func (in *inputs) deliver(name string, t *table, options record.Options) {
	if len(t.rows) == 0 {
		return
	}
	var content bytes.Buffer
	_ = csv.NewWriter(&content).WriteAll(append([][]string{t.columns}, t.rows...)) // a buffer cannot fail
	path := "inputs/" + Prefix + name + ".csv"
	in.files = append(in.files, file{path, content.Bytes()})
	in.sources = append(in.sources, settings.Source{Path: path, Options: options})
}

// set adds whole tables of TOML to the settings file.
func (in *inputs) set(tables string) { in.sections = append(in.sections, strings.TrimSpace(tables)) }

const commonSettings = `# Settings of the Atalaya demo. All its data are synthetic, and all its names invented.

[bulletin]
institution = 'Banco Central de Quenara'
currency = 'pesos'
synthetic = true`

func (in *inputs) settingsFile() (file, error) {
	sources, err := toml.Marshal(struct {
		Sources []settings.Source `toml:"source"`
	}{in.sources})
	text := strings.Join(append([]string{commonSettings}, in.sections...), "\n\n") +
		"\n\n# What \"atalaya bulletin\" loads. A vintage is the day on which the figures became known.\n" + string(sources)
	return file{SettingsName, []byte(text)}, err
}
