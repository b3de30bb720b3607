package store

import (
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"hash"
	"math"

	"atalaya/internal/ledger"
)

// digest hashes rows as SQLite will give them back. The encoding is part of
// the format: stored seals depend on it.
type digest struct {
	hash hash.Hash
	row  []byte
}

// add hashes each field with its position and type. A NULL adds nothing, so
// that a later format can append columns without breaking a seal.
func (d *digest) add(fields ...any) {
	row := d.row[:0]
	for i, field := range fields {
		if field != nil {
			row = appendField(binary.AppendUvarint(row, uint64(i+1)), field)
		}
	}
	if d.hash == nil {
		d.hash = sha256.New()
	}
	d.row = append(row, 0)
	d.hash.Write(d.row)
}

func appendField(row []byte, field any) []byte {
	switch v := field.(type) {
	case float64:
		if v == 0 {
			v = 0 // SQLite drops the sign of zero
		}
		return binary.BigEndian.AppendUint64(append(row, 'r'), math.Float64bits(v))
	case int64:
		return binary.AppendVarint(append(row, 'i'), v)
	case string:
		return append(binary.AppendUvarint(append(row, 't'), uint64(len(v))), v...)
	case []byte:
		return append(binary.AppendUvarint(append(row, 'b'), uint64(len(v))), v...)
	}
	panic(fmt.Sprintf("store: SQLite has no type %T", field))
}

// enter puts the hash in a seal, unless there was no row.
func (d *digest) enter(seal ledger.Seal, name string) {
	if d.hash != nil {
		seal[name] = d.sum()
	}
}

func (d *digest) sum() string { return hex.EncodeToString(d.hash.Sum(nil)) }
