package plain

import (
	"context"
	"slices"
	"strings"

	"atalaya/etl/internal/table"
)

// role is what a column is for, by its header.
type role uint8

const (
	figureRole role = iota // any other header: an item, an account or an entity
	entityRole
	dateRole
	yearRole
	monthRole
	quarterRole
	dayRole
	itemRole
	valueRole
	eventRole
	nameRole
	kindRole
	sectorRole
	ratingRole
	shortRatingRole
	aliasRole
	typeRole   // a kind or an event, as its cells show
	remarkRole // never a figure
	roleCount
)

// meaning is a header's role. Of several columns with one role, the lowest rank has it.
type meaning struct {
	role role
	rank int
}

// The ranks of the headers for an entity.
const (
	rankEntity = iota
	rankCode
	rankEntidad
	rankBank
	rankIdentifier
)

// rankCurrency tells a column of currencies from other remarks.
const rankCurrency = 1

var headerSpellings = map[meaning]string{
	{entityRole, rankEntity}: "entity",
	{entityRole, rankCode}: "entity code, entity id, bank code, bank id, firm id, company id, código de entidad, cod entidad, id entidad, " +
		"código de banco, cod banco, id banco, código de empresa, código de institución, código da instituição, código da entidade",
	{entityRole, rankEntidad}:    "entidad, entidade, entities, entidades",
	{entityRole, rankBank}:       "bank, banco, institution, institución, instituição, firm, company, empresa, compañía, counterparty, contraparte",
	{entityRole, rankIdentifier}: "id, code, código, ticker, nit, ruc, rut, cnpj",
	{dateRole, 0}:                "date, fecha, data",
	{dateRole, 1}:                "dates, fecha de corte, fecha de cierre, data base, data de referência, observation date, report date, as of date, datetime, timestamp",
	{dateRole, 2}:                "period, periodo, time period, year month, año mes",
	{yearRole, 0}:                "year, año, anio, ejercicio, exercício, fiscal year",
	{monthRole, 0}:               "month, mes",
	{quarterRole, 0}:             "quarter, trimestre",
	{dayRole, 0}:                 "day, día",
	{itemRole, 0}:                "item",
	{itemRole, 1}:                "variable, variável, rubro, partida, concepto, indicator, indicador, series, serie",
	{itemRole, 2}:                "account, cuenta, conta",
	{valueRole, 0}:               "value, valor",
	{valueRole, 1}:               "amount, monto, importe, saldo, obs value",
	{eventRole, 0}:               "event, evento, event type, tipo de evento, suceso",
	{nameRole, 0}:                "name, nombre, nome",
	{nameRole, 1}:                "entity name, bank name, company name, razón social, razão social, nombre de entidad, nombre de banco",
	{kindRole, 0}:                "kind",
	{sectorRole, 0}:              "sector, setor",
	{sectorRole, 1}:              "industry, sector económico, actividad económica",
	{ratingRole, 0}:              "rating, long rating, long term rating, calificación, calificación de largo plazo, clasificación de riesgo",
	{shortRatingRole, 0}:         "short rating, short term rating, calificación de corto plazo, calificación corta, rating de corto plazo, rating de curto prazo",
	{aliasRole, 0}:               "alias, aliases, otros nombres, outros nomes",
	{typeRole, 0}:                "type, tipo, clase, entity type, tipo de entidad, tipo de entidade",
	{remarkRole, 0}: "note, notes, nota, notas, comment, comments, comentario, comentarios, observaciones, observações, " +
		"source, fuente, fonte, unit, units, unidad, unidade, unnamed 0, index, row, fila",
	{remarkRole, rankCurrency}: "currency, moneda, moeda",
}

var meanings = newVocabulary(headerSpellings, func(meaning) string { return "" })

func meaningOf(header string) meaning {
	if len(header) > 80 {
		return meaning{}
	}
	k := key(header)
	if strings.TrimRight(k, "0123456789") == "alias" {
		k = "alias"
	}
	return meanings[k]
}

// absent stands for a column that a table does not have.
const absent = -1

// header is the row that names a table's columns.
type header struct {
	table.Row
	above, below []table.Row // the titles, and the first rows of data
	meanings     []meaning
	at           [roleCount]int // the column that has each role, or absent
	rival        int            // a column with as good a claim to a role as an earlier one, or absent
}

func (h *header) has(r role) bool { return h.at[r] != absent }

// newHeader reads one of a table's first rows as if it were the header.
func newHeader(head []table.Row, i int) *header {
	h := &header{Row: head[i], above: head[:i], below: head[i+1:], rival: absent}
	for r := range h.at {
		h.at[r] = absent
	}
	for column, c := range h.Cells {
		m := meaningOf(c.Text)
		if m.role == typeRole {
			m = h.typeOf(column)
		}
		h.meanings = append(h.meanings, m)
		if !h.has(m.role) || m.rank < h.meanings[h.at[m.role]].rank {
			h.at[m.role] = column
		}
	}
	for column, m := range h.meanings {
		at := h.at[m.role]
		if m.role != figureRole && m.role < aliasRole && at != column && h.meanings[at] == m {
			h.rival = column
		}
		// Beside a column of codes, "banco" holds the names.
		if m.role == entityRole && !h.has(nameRole) && h.meanings[at].rank == rankCode && (m.rank == rankEntidad || m.rank == rankBank) {
			h.at[nameRole] = column
		}
	}
	h.settleDate()
	if !h.has(entityRole) && h.has(nameRole) && h.has(dateRole) {
		h.at[entityRole], h.at[nameRole] = h.at[nameRole], absent
	}
	return h
}

// typeOf tells what a column headed "type" holds.
func (h *header) typeOf(column int) meaning {
	for _, row := range h.below {
		if _, ok := kinds.find(row.At(column).Text); ok {
			return meaning{kindRole, 1}
		}
		if _, ok := events.find(row.At(column).Text); ok {
			return meaning{eventRole, 1}
		}
	}
	return meaning{role: remarkRole}
}

// settleDate leaves either one column with the whole date, or the year in
// dateRole and yearRole, with the month or quarter and the day beside it.
func (h *header) settleDate() {
	// Beside a month, "periodo" is the year.
	if h.has(dateRole) && !h.has(yearRole) && (h.has(monthRole) || h.has(quarterRole)) && len(h.below) > 0 && len(h.below[0].At(h.at[dateRole]).Code()) == 4 {
		h.at[yearRole], h.at[dateRole] = h.at[dateRole], absent
	}
	whole := func(r role) bool { return h.has(r) && (!h.has(yearRole) || h.holdsDates(h.at[r], len(h.below))) }
	for _, r := range []role{dateRole, dayRole, monthRole, quarterRole} {
		if whole(r) {
			h.at[dateRole] = h.at[r]
			h.at[yearRole], h.at[monthRole], h.at[quarterRole], h.at[dayRole] = absent, absent, absent, absent
			return
		}
	}
	switch {
	case h.has(monthRole):
		h.at[dateRole], h.at[quarterRole] = h.at[yearRole], absent
	case h.has(quarterRole), !h.has(dateRole):
		h.at[dateRole], h.at[dayRole] = h.at[yearRole], absent
	default:
		h.at[yearRole], h.at[dayRole] = absent, absent
	}
}

// holdsDates reports whether a column has a date in one of the first rows.
func (h *header) holdsDates(column, rows int) bool {
	return slices.ContainsFunc(h.below[:min(rows, len(h.below))], func(row table.Row) bool { return row.At(column).IsDate() })
}

func (h *header) named() (count, first, last int) {
	for column, c := range h.Cells {
		if c.Text != "" {
			if count++; count == 1 {
				first = column
			}
			last = column
		}
	}
	return count, first, last
}

func (h *header) describesEntities() bool {
	return slices.ContainsFunc(h.at[nameRole:aliasRole+1], func(column int) bool { return column != absent })
}

// The degrees to which a row looks like a header. A title such as
// "Fecha:,31/12/2024" must lose to the true header below it.
const (
	noHeader = iota
	entityAlone
	unnamedDates
	dateAlone
	entityAndFacts
	dateOverDates
	entityAndDate
)

func (h *header) likeness() int {
	count, first, _ := h.named()
	switch {
	case h.has(entityRole) && h.has(dateRole):
		return entityAndDate
	case h.has(dateRole) && count > 1 && h.holdsDates(h.at[dateRole], 1) && !h.At(first+1).IsDate():
		return dateOverDates
	case h.has(entityRole) && h.describesEntities():
		return entityAndFacts
	case h.has(dateRole) && count > 1:
		return dateAlone
	case h.has(entityRole):
		return entityAlone
	case first > 0 && h.holdsDates(first-1, 1) && !h.At(first).IsNumber():
		h.at[dateRole] = first - 1
		return unnamedDates
	}
	return noHeader
}

// findHeader returns a table's header, or nil, with the table as it must be
// split to show it: titles and decimal commas can mislead a count of separators.
func findHeader(ctx context.Context, t *table.Table) (*table.Table, *header, error) {
	candidates := []*table.Table{t}
	if t.IsText() {
		for _, separator := range []byte(table.Separators) {
			candidates = append(candidates, t.With(table.Dialect{Separator: separator}))
		}
	}
	var found *header
	var firstErr error
	best := noHeader
	for _, candidate := range candidates {
		// With a header found, an error further down comes up again as the rows are read.
		head, err := candidate.Head(ctx)
		if candidate == candidates[0] {
			firstErr = err
		}
		for i := range head {
			h := newHeader(head, i)
			if likeness := h.likeness(); likeness > best {
				t, found, best = candidate, h, likeness
			}
			if best == entityAndDate {
				return t, found, nil
			}
		}
		if best >= entityAndFacts {
			break
		}
	}
	if found == nil {
		return t, nil, firstErr
	}
	return t, found, nil
}
