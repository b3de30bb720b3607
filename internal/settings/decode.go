package settings

import (
	"fmt"
	"maps"
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"atalaya/internal/words"
)

// Section is a named table of the settings. Value points to its struct, which
// holds the defaults until it is decoded. The section named "" is the top level.
type Section struct {
	Name  string
	Value any
}

// Decode fills the sections from the file and checks them. A key that belongs
// to none of them is an error.
func (f *File) Decode(sections ...Section) error {
	known := Keys(sections...)
	rest := maps.Clone(f.values)
	for _, section := range sections {
		if section.Name != "" {
			delete(rest, section.Name)
		}
	}
	for _, section := range sections {
		var raw any = rest
		if section.Name != "" {
			raw = f.values[section.Name]
		}
		if err := (decoder{known: known}).section(section, raw); err != nil {
			return err
		}
	}
	return nil
}

// Common decodes the settings that belong to no analysis, and passes over the rest.
func (f *File) Common() (Common, error) {
	common := DefaultCommon()
	err := decoder{lenient: true}.section(Section{Value: &common}, f.values)
	return common, err
}

// Section decodes one section, and passes over the rest.
func (f *File) Section(section Section) error {
	return decoder{lenient: true}.section(section, f.values[section.Name])
}

type decoder struct {
	known   []string
	lenient bool
}

func (d decoder) section(section Section, raw any) error {
	if raw == nil {
		raw = table{}
	}
	return d.assign(reflect.ValueOf(section.Value).Elem(), raw, section.Name, "")
}

func (d decoder) assign(target reflect.Value, raw any, key string, tag reflect.StructTag) error {
	if value, ok := raw.(typed); ok {
		raw = value.as(target.Type())
	}
	switch target.Kind() {
	case reflect.Pointer:
		target.Set(reflect.New(target.Type().Elem()))
		return d.assign(target.Elem(), raw, key, tag)
	case reflect.Struct:
		return d.assignStruct(target, raw, key)
	case reflect.Slice:
		list, ok := raw.([]any)
		if !ok {
			list = []any{raw}
		}
		target.Set(reflect.MakeSlice(target.Type(), len(list), len(list)))
		for i, element := range list {
			if err := d.assign(target.Index(i), element, key, tag); err != nil {
				return err
			}
		}
		return nil
	case reflect.String:
		return assignText(target, raw, key, tag)
	case reflect.Bool:
		flag, ok := raw.(bool)
		if !ok {
			return fmt.Errorf("setting %s: %s is not true or false", key, show(raw))
		}
		target.SetBool(flag)
		return nil
	default:
		return assignNumber(target, raw, key, tag)
	}
}

// as reads a value from the command line for a field of the given type, so
// that 001 stays a code and a,b is a list.
func (v typed) as(target reflect.Type) any {
	if target.Kind() == reflect.Pointer {
		target = target.Elem()
	}
	_, quoted := v.toml.(string)
	_, listed := v.toml.([]any)
	switch {
	case target.Kind() == reflect.Slice && !listed && !quoted && target.Elem().Kind() != reflect.Struct:
		list := []any{}
		for element := range strings.SplitSeq(strings.Trim(v.text, "[]"), ",") {
			element = strings.Trim(element, ` "'`)
			if number, err := strconv.ParseFloat(element, 64); err == nil && target.Elem().Kind() != reflect.String {
				list = append(list, number)
			} else if element != "" {
				list = append(list, element)
			}
		}
		return list
	case v.toml == nil, target.Kind() == reflect.String && !quoted:
		return v.text
	}
	return v.toml
}

func (d decoder) assignStruct(target reflect.Value, raw any, prefix string) error {
	values, ok := raw.(table)
	if !ok {
		return fmt.Errorf("setting %s is a group of settings, and cannot be %s", prefix, show(raw))
	}
	byName := map[string]reflect.StructField{}
	for _, field := range fields(target.Type()) {
		byName[keyOf(field)] = field
	}
	for _, name := range slices.Sorted(maps.Keys(values)) {
		field, ok := byName[name]
		if !ok && d.lenient {
			continue
		}
		if !ok {
			return d.unknown(join(prefix, name), values[name])
		}
		if err := d.assign(target.FieldByIndex(field.Index), values[name], join(prefix, name), field.Tag); err != nil {
			return err
		}
	}
	if validator, ok := target.Interface().(interface{ Validate() error }); ok {
		return validator.Validate()
	}
	return nil
}

func (d decoder) unknown(key string, value any) error {
	if inner, ok := value.(table); ok && len(inner) > 0 {
		key = join(key, slices.Min(slices.Collect(maps.Keys(inner))))
	}
	hint := words.Suggest(key, d.known)
	// The name may be right, and its section missing or wrong.
	name := key[strings.LastIndex(key, ".")+1:]
	homes := slices.DeleteFunc(slices.Clone(d.known), func(k string) bool { return !strings.HasSuffix("."+k, "."+name) })
	if nearest, likely := words.Nearest(key, d.known); len(homes) > 0 && (!likely || !slices.Contains(homes, nearest)) {
		hint = "did you mean " + strings.Join(homes, " or ") + "?"
	}
	return fmt.Errorf("unknown setting %s; %s", key, hint)
}

func assignText(target reflect.Value, raw any, key string, tag reflect.StructTag) error {
	var text string
	switch value := raw.(type) {
	case string:
		text = value
	case int64, fmt.Stringer: // a year, a code or a date without quotes
		text = fmt.Sprint(value)
	default:
		return fmt.Errorf("setting %s: %s is not text; put it in quotes", key, show(raw))
	}
	if allowed := strings.Fields(tag.Get("oneof")); len(allowed) > 0 && !slices.Contains(allowed, text) {
		return fmt.Errorf("setting %s: %q is not one of %s", key, text, strings.Join(allowed, ", "))
	}
	target.SetString(text)
	return nil
}

func assignNumber(target reflect.Value, raw any, key string, tag reflect.StructTag) error {
	number, ok := raw.(float64)
	whole, isWhole := raw.(int64)
	if isWhole {
		number, ok = float64(whole), true
	}
	if !ok || math.IsNaN(number) || math.IsInf(number, 0) {
		return fmt.Errorf("setting %s: %s is not a number; write it without quotes, with a decimal point", key, show(raw))
	}
	if rule := tag.Get("range"); rule != "" {
		if bounds := parseInterval(rule); !bounds.holds(number) {
			return fmt.Errorf("setting %s: %s is out of range; it must be %s", key, show(raw), bounds)
		}
	}
	switch {
	case target.CanFloat():
		target.SetFloat(number)
	case isWhole:
		target.SetInt(whole)
	case number == math.Trunc(number) && math.Abs(number) < 1<<53:
		target.SetInt(int64(number))
	default:
		return fmt.Errorf("setting %s: %s is not a whole number", key, show(raw))
	}
	return nil
}

func show(raw any) string {
	switch value := raw.(type) {
	case string:
		return strconv.Quote(value)
	case table:
		return "a table"
	}
	return fmt.Sprint(raw)
}
