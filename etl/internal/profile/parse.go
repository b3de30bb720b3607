package profile

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/pelletier/go-toml/v2"

	"atalaya/internal/catalog"
	"atalaya/internal/words"
)

// Parse reads and checks a profile. An error names the line or the key.
func Parse(name, text string) (*Profile, error) {
	var values map[string]any
	err := toml.Unmarshal([]byte(text), &values)
	if syntax, ok := errors.AsType[*toml.DecodeError](err); ok {
		line, _ := syntax.Position()
		return nil, fmt.Errorf("line %d: %s; text needs straight quotes, and a key may stand once", line, strings.TrimPrefix(syntax.Error(), "toml: "))
	}
	if err != nil {
		return nil, fmt.Errorf("as TOML: %w", err)
	}
	p := &Profile{Name: name, Text: text}
	p.parse(&section{values: values, err: &err})
	if err != nil {
		return nil, err
	}
	return p, nil
}

func (p *Profile) parse(s *section) {
	s.text("description") // for those who read the file
	p.kind = choice(s, "kind", catalog.Kinds...)
	p.decimal, p.dateOrder = choice(s, "decimal", ".", ","), choice(s, "date_order", "dmy", "mdy")
	p.encoding = s.text("encoding")
	p.covers = s.span()
	p.total, p.skip = s.pattern("total"), s.pattern("skip")
	if !p.total.given() {
		p.total = newPattern("Total | Total * | Sistema | System")
	}
	inherited := parseDefaults(s, defaults{})
	aliases, tables := s.group("aliases", ""), s.list("table")
	s.close()
	p.parseAliases(aliases)
	for i, value := range tables {
		table := s.inner("table", value, "")
		table.place = fmt.Sprintf("table %d, ", i+1)
		p.specs = append(p.specs, parseSpec(table, i+1, inherited))
	}
	if !slices.ContainsFunc(p.specs, func(t *spec) bool { return t.layout.hasAmounts() || t.layout == events }) {
		s.fail("table", "the profile needs a [[table]] that holds figures or events")
	}
}

func parseDefaults(s *section, inherited defaults) defaults {
	return defaults{
		scale:       cmp.Or(s.scale(), inherited.scale),
		basis:       cmp.Or(choice(s, "flows", catalog.Bases...), inherited.basis),
		absentZero:  s.zero("absent", inherited.absentZero),
		blankIsZero: s.zero("blank", inherited.blankIsZero),
	}
}

func (p *Profile) parseAliases(s *section) {
	owners := map[string]string{}
	for _, entity := range s.keys() {
		a := alias{entity: tidy(entity), others: s.texts(entity)}
		for _, name := range append([]string{entity}, a.others...) {
			key := keyOf(name)
			if owner, taken := owners[key]; taken && owner != entity {
				s.fail(entity, "%q is also a name of %q", name, owner)
			} else if key == "" || isReserved(name) {
				s.fail(entity, "%q cannot name an entity", name)
			}
			owners[key] = entity
		}
		p.aliases = append(p.aliases, a)
	}
}

func isReserved(code string) bool {
	return strings.EqualFold(code, catalog.System) || strings.EqualFold(code, catalog.Economy)
}

// rolesOf lists the columns that each layout may name.
var rolesOf = map[layout][]role{
	long:   {entityRole, dateRole, nameRole, sectorRole, accountRole, labelRole, parentRole},
	wide:   {entityRole, dateRole, nameRole, sectorRole},
	across: {dateRole, accountRole, labelRole},
	events: {entityRole, dateRole, nameRole, sectorRole, eventRole},
	labels: {accountRole, labelRole},
}

func parseSpec(s *section, number int, inherited defaults) *spec {
	t := &spec{name: s.text("description")}
	if t.name != "" {
		s.place = fmt.Sprintf("table %d (%s), ", number, t.name)
	}
	t.name = cmp.Or(t.name, fmt.Sprint("table ", number))
	if t.layout = choice(s, "layout", layouts...); t.layout == "" {
		s.fail("layout", "it is missing; choose from %s", strings.Join(catalog.Names(layouts), ", "))
	}
	t.parseRecognition(s)
	for _, r := range rolesOf[t.layout] {
		t.fields[r] = parseField(s, roleKeys[r])
	}
	if t.layout != across && t.layout != ignore {
		t.opening, t.names = s.texts("first_row"), s.texts("columns")
		t.where, t.unless = parseConditions(s.group("where", "")), parseConditions(s.group("unless", ""))
	}
	if t.layout == long || t.layout == wide {
		t.previous = parsePrevious(s.group("previous", ""))
	}
	if t.layout == events {
		t.events = parseEvents(s.group("events", ""))
	}
	var items *section
	if t.layout.hasAmounts() {
		t.defaults, t.amount, items = parseDefaults(s, inherited), t.parseMeasure(s), s.group("items", "")
	}
	s.close()
	t.check(s)
	if items != nil {
		t.parseItems(items)
	}
	return t
}

func (t *spec) parseRecognition(s *section) {
	t.file = s.template("file", strings.Join(s.texts("file"), "|"))
	t.sheet = s.template("sheet", strings.Join(s.texts("sheet"), "|"))
	for _, text := range s.texts("title") {
		t.title = append(t.title, s.template("title", text))
	}
	for _, text := range s.texts("header") {
		t.header = append(t.header, newPattern(text))
	}
}

func parseField(s *section, key string) field {
	inner := s.group(key, "column")
	f := field{
		column: inner.pattern("column"), value: inner.text("value"),
		strip: inner.text("strip"), first: inner.count("first", 100), digits: inner.count("digits", 100), numeric: inner.flag("numeric"),
	}
	inner.close()
	if f.column.given() && f.value != "" {
		s.fail(key, "give it a column or a value, not both")
	}
	return f
}

func parseConditions(s *section) []condition {
	var conditions []condition
	for _, column := range s.keys() {
		conditions = append(conditions, condition{newPattern(column), s.pattern(column)})
	}
	return conditions
}

func parsePrevious(s *section) *previous {
	if s.values == nil {
		return nil
	}
	p := &previous{
		column: s.pattern("column"), current: s.pattern("current"), earlier: s.pattern("previous"),
		months: cmp.Or(s.count("months", 120), 12), yearEnd: s.count("year_end", 12), irregular: s.texts("irregular"),
	}
	s.close()
	if !p.column.given() || !p.current.given() || !p.earlier.given() {
		s.fail("column", "give column, current and previous: the column that tells the two periods apart, and its text for each")
	}
	return p
}

func parseEvents(s *section) []eventRule {
	var rules []eventRule
	for _, event := range catalog.Events {
		rules = append(rules, eventRule{event, newPattern(append(s.texts(string(event)), string(event))...)})
	}
	s.close()
	return rules
}

// parseMeasure takes the key amount, and adds its columns to those that the table reads.
func (t *spec) parseMeasure(s *section) measure {
	var texts []string
	if t.layout != wide {
		texts = s.texts("amount")
	}
	var m measure
	for _, text := range texts {
		name, negative := strings.CutPrefix(text, "-")
		column := newPattern(strings.TrimSpace(name))
		if !column.given() {
			s.fail("amount", "it names no column")
		}
		at := slices.IndexFunc(t.amounts, func(p pattern) bool { return words.Fold(p.text) == words.Fold(column.text) })
		if at < 0 {
			at, t.amounts = len(t.amounts), append(t.amounts, column)
		}
		if m = append(m, signedColumn{at, 1}); negative {
			m[len(m)-1].sign = -1
		}
	}
	return m
}

// has reports whether the table says where a role is found.
func (t *spec) has(r role) bool {
	return t.fields[r].given() || t.file.captures(r) || t.sheet.captures(r) ||
		slices.ContainsFunc(t.title, func(title *template) bool { return title.captures(r) })
}

// check refuses a table that lacks what its layout needs.
func (t *spec) check(s *section) {
	need := func(holds bool, key, advice string) {
		if !holds {
			s.fail(key, "it is missing; %s", advice)
		}
	}
	account, label := t.fields[accountRole].column.given(), t.fields[labelRole].column.given()
	if t.layout == long || t.layout == wide || t.layout == events {
		need(t.has(entityRole), "entity", "name its column, or put {entity} in file, sheet or title")
		need(len(t.opening) == 0 || len(t.names) > 0, "columns", "first_row is for a table without a header, whose columns need names")
	}
	t.checkNames(s)
	switch t.layout {
	case long:
		need(account || label, "account", "name the column of the codes, or give label for that of the labels")
		need(len(t.amount) > 0, "amount", "name the column of the amounts")
	case across:
		need(account || label || len(t.amount) > 0, "label", "name the column of the labels, or give account for that of the codes")
	case events:
		need(t.has(eventRole), "event", `name its column, or write event = { value = "failure" }`)
	case labels:
		need(account && label, "account", "name the columns account and label")
	case ignore:
		need(t.file != nil || t.sheet != nil || len(t.title)+len(t.header) > 0, "file", "say by file, sheet, title or header what to ignore")
	}
}

// checkNames refuses a table without a header that uses a column it does not name.
func (t *spec) checkNames(s *section) {
	names := slices.Concat(t.opening, t.names)
	for _, column := range t.needed() {
		if len(names) > 0 && !slices.ContainsFunc(names, func(name string) bool { return column.matches(keyOf(name)) }) {
			s.fail("columns", "%s is not among them; %s", column, words.Suggest(column.text, names))
		}
	}
}

func (t *spec) parseItems(s *section) {
	if len(s.values) == 0 {
		s.fail("*", `no item is mapped; under [table.items], write lines such as total_assets = "1"`)
	}
	for _, name := range s.keys() {
		if _, ok := catalog.ItemNamed(name); !ok {
			s.fail(name, "there is no such item; %s", words.Suggest(name, catalog.ItemNames()))
		}
	}
	for item := range catalog.ItemCount {
		for _, value := range s.list(item.String()) {
			m := t.parseMapping(s, item, s.inner(item.String(), value, "sum"))
			if slices.ContainsFunc(t.mappings, func(other mapping) bool { return m.clashes(&other) }) {
				s.fail(item.String(), "two of its sums hold on the same date; give each its own from and to")
			}
			t.mappings = append(t.mappings, m)
		}
	}
	if len(t.amount) == 0 {
		// The one amount is in the account's own column, or the entity's.
		t.amounts, t.amount = []pattern{{}}, measure{{0, 1}}
	}
	for i := range t.mappings {
		if m := &t.mappings[i]; len(m.amount) == 0 {
			m.amount = t.amount
		}
	}
}

func (t *spec) parseMapping(items *section, item catalog.Item, s *section) mapping {
	m := mapping{item: item, sum: s.text("sum"), dates: s.span(), scale: s.scale(), blankIsZero: s.zero("blank", t.blankIsZero)}
	if len(t.amount) > 0 {
		m.amount = t.parseMeasure(s)
	}
	for _, month := range s.list("months") {
		m.months = append(m.months, s.asCount("months", month, 12))
	}
	s.close()
	if m.sum = strings.Join(strings.Fields(m.sum), " "); m.sum == "" {
		s.fail("sum", "it is missing; give the accounts to add")
	}
	terms, err := parseSum(m.sum)
	if err != nil {
		items.fail(item.String(), "in the sum %q, %v", m.sum, err)
	}
	for _, term := range terms {
		term.code, term.last = keyOf(t.fields[accountRole].clean(term.code)), keyOf(t.fields[accountRole].clean(term.last))
		m.terms = append(m.terms, term)
	}
	return m
}
