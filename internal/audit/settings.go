package audit

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/pelletier/go-toml/v2"
)

// storedSettings holds a run's settings as TOML values, by the keys that --set takes.
type storedSettings map[string]string

// readSettings reads the text that a run stored, whichever version wrote it.
func readSettings(text string) (storedSettings, error) {
	var tables map[string]any
	if err := toml.Unmarshal([]byte(text), &tables); err != nil {
		return nil, fmt.Errorf("the run's settings cannot be read: %w", err)
	}
	settings := storedSettings{}
	settings.flatten("", tables)
	return settings, nil
}

func (s storedSettings) flatten(prefix string, table map[string]any) {
	for name, value := range table {
		if inner, ok := value.(map[string]any); ok {
			s.flatten(prefix+name+".", inner)
			continue
		}
		var text strings.Builder
		// What was read as TOML can be written as TOML.
		_ = toml.NewEncoder(&text).SetTablesInline(true).Encode(map[string]any{"v": value})
		s[prefix+name] = strings.TrimSpace(strings.TrimPrefix(text.String(), "v = "))
	}
}

func (s storedSettings) value(key string) string { return abridged(cmp.Or(s[key], "(not set)")) }

// changed returns the keys whose values differ in other.
func (s storedSettings) changed(other storedSettings) []string {
	return slices.DeleteFunc(unionOfKeys(s, other), func(key string) bool { return s[key] == other[key] })
}

func unionOfKeys[K cmp.Ordered, V any](a, b map[K]V) []K {
	keys := slices.AppendSeq(slices.Collect(maps.Keys(a)), maps.Keys(b))
	slices.Sort(keys)
	return slices.Compact(keys)
}

// abridged cuts a text that would fill the screen.
func abridged(text string) string {
	const most = 300
	if letters := []rune(text); len(letters) > most {
		return string(letters[:most]) + "..."
	}
	return text
}
