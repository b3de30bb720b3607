package settings

import (
	"bytes"
	"reflect"
	"slices"
	"strings"

	"github.com/pelletier/go-toml/v2"
)

// Entry describes one setting, for the template, the manual and the bulletin's annex.
type Entry struct {
	Table   string // such as "ieb" or "bulletin.commentary"; empty at the top level
	Repeats bool   // the table is written [[Table]], once for each element
	Name    string
	Value   string // as TOML; empty if it has none
	Example string // as TOML, for a setting with no default
	Allowed string // its choices or its range, in words
	Doc     string
}

// Key returns the name by which --set knows the entry.
func (e Entry) Key() string { return join(e.Table, e.Name) }

// Describe lists the settings of the sections with the values they now hold.
// A table's own keys come before its inner tables, as TOML needs.
func Describe(sections ...Section) []Entry {
	var entries []Entry
	for _, section := range sections {
		entries = append(entries, describe(reflect.ValueOf(section.Value).Elem(), section.Name, false)...)
	}
	return entries
}

// Keys lists the keys of the sections.
func Keys(sections ...Section) []string {
	var keys []string
	for _, entry := range Describe(sections...) {
		keys = append(keys, entry.Key())
	}
	return keys
}

func describe(value reflect.Value, name string, repeats bool) []Entry {
	var own, inner []Entry
	for _, field := range fields(value.Type()) {
		v := value.FieldByIndex(field.Index)
		switch {
		case v.Kind() == reflect.Struct:
			inner = append(inner, describe(v, join(name, keyOf(field)), false)...)
		case v.Kind() == reflect.Slice && v.Type().Elem().Kind() == reflect.Struct:
			inner = append(inner, describe(reflect.Zero(v.Type().Elem()), join(name, keyOf(field)), true)...)
		default:
			entry := Entry{Table: name, Repeats: repeats, Name: keyOf(field), Example: field.Tag.Get("example"), Doc: field.Tag.Get("doc")}
			entry.Allowed = strings.Join(strings.Fields(field.Tag.Get("oneof")), ", ")
			if rule := field.Tag.Get("range"); rule != "" {
				entry.Allowed = parseInterval(rule).String()
			}
			if optional := repeats || strings.HasSuffix(field.Tag.Get("toml"), ",omitempty"); !optional || !v.IsZero() {
				text, _ := toml.Marshal(table{"v": v.Interface()})
				entry.Value = strings.TrimSpace(strings.TrimPrefix(string(text), "v = "))
			}
			own = append(own, entry)
		}
	}
	return append(own, inner...)
}

// Encode writes the sections as TOML that Parse and Decode read back to the same values.
func Encode(sections ...Section) (string, error) {
	var text bytes.Buffer
	for _, section := range sections {
		value := section.Value
		if section.Name != "" {
			if len(Describe(section)) == 0 {
				continue
			}
			text.WriteByte('\n')
			value = table{section.Name: value}
		}
		if err := toml.NewEncoder(&text).Encode(value); err != nil {
			return "", err
		}
	}
	return text.String(), nil
}

// fields returns the settings of a struct, with those of the structs that it embeds.
func fields(t reflect.Type) []reflect.StructField {
	return slices.DeleteFunc(reflect.VisibleFields(t), func(f reflect.StructField) bool {
		return f.Anonymous || !f.IsExported()
	})
}

func keyOf(field reflect.StructField) string {
	key, _, _ := strings.Cut(field.Tag.Get("toml"), ",")
	return key
}

func join(prefix, name string) string {
	if prefix == "" {
		return name
	}
	return prefix + "." + name
}
