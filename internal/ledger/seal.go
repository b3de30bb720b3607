package ledger

import (
	"crypto/sha256"
	"encoding/hex"
	"maps"
	"slices"
	"strconv"
)

// Seal records a load or a run as it was stored. Each entry is a short field
// itself, so that a change can be named, or the SHA-256 of many rows. A seal
// that is missing or unreadable is nil.
type Seal map[string]string

// The entries that hash what was read from a file. They depend on the file,
// its options and the reader alone, and so are the same in any warehouse.
const (
	Figures  = "figures"
	Accounts = "accounts"
	Entities = "entities"
	Aliases  = "aliases"
	Events   = "events"
	Parts    = "sheets"
)

// Contents lists those entries.
var Contents = []string{Figures, Accounts, Entities, Aliases, Events, Parts}

// The entries that hash what a run found.
const (
	Values    = "indicator values"
	Notes     = "indicator notes"
	Estimates = "estimates"
	Catalog   = "indicator catalog"
)

// Settings is the entry that holds a run's settings.
const Settings = "settings"

// The beginnings of entries that a seal has one of for each name or number.
const (
	PinnedLoad = "pinned load " // holds the fingerprint of that load's seal
	Profile    = "profile "
	Analysis   = "analysis "
	Attachment = "attached file "
)

// Fingerprint is the SHA-256 of the whole seal. That of a run covers its
// results and settings and, through their seals, its loads and their files.
func (s Seal) Fingerprint() string {
	var text []byte
	for _, name := range slices.Sorted(maps.Keys(s)) {
		for _, field := range []string{name, s[name]} {
			text = append(append(strconv.AppendInt(text, int64(len(field)), 10), ':'), field...)
		}
	}
	return Hash(text)
}

// Hash returns a SHA-256 in hexadecimal.
func Hash(content []byte) string {
	sum := sha256.Sum256(content)
	return hex.EncodeToString(sum[:])
}
