package words

import (
	"bytes"
	"errors"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// Decode reads a short text as editors save it and shells pipe it: UTF-8 or
// UTF-16, with or without a byte-order mark, or else Windows-1252. Lines come
// back ending in a line feed alone. An error reads on from the text's name.
func Decode(raw []byte) (string, error) {
	encoding := unicode.UTF8
	switch {
	case len(raw) > 1 && raw[1] == 0, bytes.HasPrefix(raw, []byte{0xff, 0xfe}):
		encoding = unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case len(raw) > 1 && raw[0] == 0, bytes.HasPrefix(raw, []byte{0xfe, 0xff}):
		encoding = unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	case utf8.Valid(raw):
	case bytes.ContainsFunc(raw, provesUTF8):
		return "", errors.New("mixes UTF-8 with another encoding; retype the damaged characters, and save it as UTF-8")
	default:
		encoding = charmap.Windows1252
	}
	text, _, err := transform.String(unicode.BOMOverride(encoding.NewDecoder()), string(raw))
	if err != nil || strings.ContainsRune(text, 0) {
		return "", errors.New("is not plain text; save it as UTF-8")
	}
	return strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text), nil
}

// provesUTF8 holds for the characters whose bytes make no sense in Windows-1252.
// Others can arise by chance: those of "Ú»" are a letter of Arabic.
func provesUTF8(r rune) bool {
	return r >= '\u00a0' && r <= 'ÿ' || r >= '\u2010' && r <= '€' || r == '\ufeff'
}
