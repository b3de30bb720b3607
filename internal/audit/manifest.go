package audit

import (
	"fmt"
	"strings"
	"time"

	"atalaya/internal/calendar"
	"atalaya/internal/ledger"
	"atalaya/internal/record"
)

// archiveFormat is raised when an earlier program could not verify a new
// archive. A later format may add members, and fields to the manifest.
const archiveFormat = 1

// The members that every archive has.
const (
	manifestMember   = "manifest.json"
	sumsMember       = "SHA256SUMS"
	readmeMember     = "README.txt"
	settingsMember   = "settings.toml"
	bulletinMember   = "bulletin.pdf"
	catalogMember    = "results/catalog.csv"
	indicatorsMember = "results/indicators.csv"
	estimatesMember  = "results/estimates.csv"
)

// The limits on what an archive may unpack to.
const (
	maxUnpacked = 16 << 30  // all members together
	maxSource   = 2 << 30   // one source file, as for load
	maxHeld     = 256 << 20 // the manifest, settings, profiles and attached files together, which are held in memory
)

// manifest is the content of manifest.json. It says nothing of what happened to the warehouse after the run.
type manifest struct {
	Format  int            `json:"atalaya_archive_format"`
	Run     archivedRun    `json:"run"`
	Loads   []archivedLoad `json:"loads"`
	Members []member       `json:"members"`
}

type archivedRun struct {
	Number      int64              `json:"number"`
	Label       string             `json:"label,omitempty"`
	Period      calendar.Date      `json:"period"`
	Until       calendar.Date      `json:"until,omitempty"`
	AsOf        calendar.Date      `json:"as_of,omitempty"`
	Seed        int64              `json:"seed"`
	Program     string             `json:"program"`
	CreatedAt   time.Time          `json:"created_at"`
	Fingerprint string             `json:"fingerprint"`
	Analyses    []archivedAnalysis `json:"analyses"`
	Attachments []reference        `json:"attachments,omitempty"`
}

type archivedAnalysis struct {
	Name       string   `json:"name"`
	Method     int      `json:"method_version"`
	Cause      string   `json:"skipped,omitempty"`
	Reason     string   `json:"reason,omitempty"`
	Indicators []string `json:"indicators"`
}

type archivedLoad struct {
	Number   int64          `json:"number"`
	File     string         `json:"file"`
	Member   string         `json:"member"`
	SHA256   string         `json:"sha256"`
	Vintage  calendar.Date  `json:"vintage"`
	Options  record.Options `json:"options"`
	Profiles []reference    `json:"profiles,omitempty"`
	Figures  int            `json:"figures"`
	LoadedAt time.Time      `json:"loaded_at"`
	Program  string         `json:"program"`
	Reader   int            `json:"reader_version"`
	Contents ledger.Seal    `json:"sha256_of_what_was_read"`
}

// reference says which member holds something that has a name of its own.
type reference struct {
	Name   string `json:"name"`
	Member string `json:"member"`
}

type member struct {
	Name   string `json:"name"`
	Size   int64  `json:"size"`
	SHA256 string `json:"sha256"`
}

// sums returns the content of SHA256SUMS, in the form that "sha256sum -c" reads.
func (m manifest) sums(manifestSHA256 string) string {
	var text strings.Builder
	fmt.Fprintf(&text, "%s  %s\n", manifestSHA256, manifestMember)
	for _, member := range m.Members {
		fmt.Fprintf(&text, "%s  %s\n", member.SHA256, member.Name)
	}
	return text.String()
}

// check refuses a manifest that no run could have given.
func (m manifest) check() error {
	dates := []calendar.Date{m.Run.Period}
	for _, limit := range []calendar.Date{m.Run.Until, m.Run.AsOf} {
		if limit != "" {
			dates = append(dates, limit)
		}
	}
	var last int64
	for _, load := range m.Loads {
		if load.Number <= last {
			return fmt.Errorf("load %d is out of order", load.Number)
		}
		last, dates = load.Number, append(dates, load.Vintage)
	}
	for _, date := range dates {
		if day, err := calendar.ParseDay(string(date)); err != nil || day != date {
			return fmt.Errorf("%q is not a date", date)
		}
	}
	return nil
}
