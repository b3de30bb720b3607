package table

import (
	"bytes"
	"fmt"
	"regexp"
	"strings"
	"sync"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// CheckEncoding reports whether an encoding of this name is known.
func CheckEncoding(name string) error {
	_, err := encodingNamed(name)
	return err
}

func encodingNamed(name string) (encoding.Encoding, error) {
	label := strings.ToLower(strings.ReplaceAll(name, "_", "-"))
	switch strings.ReplaceAll(label, "-", "") {
	case "latin1", "ansi":
		return charmap.Windows1252, nil
	case "macroman":
		return charmap.Macintosh, nil
	case "utf8sig":
		return unicode.UTF8, nil
	}
	if found, err := htmlindex.Get(label); err == nil && found != encoding.Replacement {
		return found, nil
	}
	if found, err := ianaindex.IANA.Encoding(label); err == nil && found != nil {
		return found, nil
	}
	return nil, fmt.Errorf("%q is not a known encoding; the usual ones are utf-8, utf-16, windows-1252, cp850 and macintosh", name)
}

// evidentEncoding returns the encoding that a file's first bytes prove, if any, and the length of its byte-order mark.
func evidentEncoding(start []byte) (encoding.Encoding, int) {
	switch {
	case bytes.HasPrefix(start, []byte("\xef\xbb\xbf")):
		return unicode.UTF8, 3
	case bytes.HasPrefix(start, []byte("\xff\xfe\x00\x00")):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM), 4
	case bytes.HasPrefix(start, []byte("\x00\x00\xfe\xff")):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM), 4
	case bytes.HasPrefix(start, []byte("\xff\xfe")):
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), 2
	case bytes.HasPrefix(start, []byte("\xfe\xff")):
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), 2
	}
	// In UTF-16, Latin text has a zero in every other byte.
	var zeros [2]int
	for i, b := range start {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch most := len(start) / 3; {
	case zeros[1] > most && zeros[0] <= most/20:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), 0
	case zeros[0] > most && zeros[1] <= most/20:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), 0
	}
	return nil, 0
}

// isText reports whether a file's first bytes are free of the control characters that fill binary files.
func isText(start []byte) bool {
	if found, _ := evidentEncoding(start); found != nil {
		return true
	}
	controls := 0
	for _, b := range start {
		if b < '\t' || b > '\r' && b < ' ' && b != 0x1a {
			controls++
		}
	}
	return controls <= len(start)/50
}

func fromWindows1252(text string) string {
	var b strings.Builder
	b.Grow(len(text) + 8)
	for i := range len(text) {
		b.WriteRune(charmap.Windows1252.DecodeByte(text[i]))
	}
	return b.String()
}

// garbled matches what the accented letters of the DOS and Macintosh code pages
// become in Windows-1252: symbols and rare letters, next to ordinary letters.
// Other alphabets become runs of accented letters.
var garbled = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`[\x{80}-\x{9f}\x{fffd}]|\pL[‚ƒ„†‡ˆ‰‹Œ˜›œŸ¢£¤¥¦¨¬¯µ¶¸Æ]|[‚ƒ„†‡ˆ‰‹Œ˜›Ÿ¢¤¦¨¬¯¶¸]\pL|\pL[¡§]\pL|\p{Ll}[ŽŠ]|\p{Ll}[–—]\p{Ll}|\p{Ll}{2}’[^\Ws]|[À-ÿ]{4}`)
})

// Garbled reports whether a text that was taken for Windows-1252 shows that it is not.
func Garbled(text string) bool { return garbled().MatchString(text) }
