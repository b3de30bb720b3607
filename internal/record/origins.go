package record

import (
	"encoding/json"
	"math"
	"strconv"

	"atalaya/internal/catalog"
)

// AppendOrigins adds to b the JSON that the column figures.origins holds for the statement.
func (s *Statement) AppendOrigins(b []byte) []byte {
	b = append(b, '[')
	next := 0
	for item := range catalog.ItemCount {
		if !s.Present.Has(item) {
			continue
		}
		if next > 0 {
			b = append(b, ',')
		}
		if terms, isSum := s.Terms[item]; isSum {
			b = appendTerms(b, terms)
		} else {
			b = append(s.Figures[next].Place.Append(append(b, '"')), '"')
		}
		next++
	}
	return append(b, ']')
}

func appendTerms(b []byte, terms []Term) []byte {
	b = append(b, '[')
	for i, term := range terms {
		if i > 0 {
			b = append(b, ',')
		}
		account, _ := json.Marshal(term.Account)
		b = append(append(b, '['), account...)
		b = AppendNumber(append(b, ','), term.Weight)
		b = AppendNumber(append(b, ','), term.Amount)
		b = append(term.Place.Append(append(b, ',', '"')), '"', ']')
	}
	return append(b, ']')
}

// AppendNumber adds the shortest JSON number that reads back as x.
func AppendNumber(b []byte, x float64) []byte {
	if size := math.Abs(x); size == 0 || size >= 1e-6 && size < 1e18 {
		return strconv.AppendFloat(b, x, 'f', -1, 64)
	}
	return strconv.AppendFloat(b, x, 'e', -1, 64)
}
