package table

import (
	"bytes"
	"cmp"
	"errors"
	"path"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/klauspost/compress/zip"
	"golang.org/x/text/encoding/charmap"
)

// LockFile is what NotDataByName calls the file that Office keeps beside an open one.
const LockFile = "an Office lock file"

// NotDataByName says what a file is if its name alone shows that a program
// left it in a folder or a ZIP, and otherwise returns "".
func NotDataByName(name string) string {
	switch lower := strings.ToLower(name); {
	case strings.HasPrefix(name, "~$"), strings.HasPrefix(name, ".~lock."):
		return LockFile
	case strings.HasPrefix(name, "."), lower == "thumbs.db", lower == "desktop.ini":
		return "a hidden file"
	case slices.Contains([]string{".crdownload", ".part", ".partial", ".download"}, path.Ext(lower)):
		return "an unfinished download"
	case slices.Contains([]string{".tmp", ".bak"}, path.Ext(lower)), strings.HasSuffix(name, "~"):
		return "a temporary or backup file"
	}
	return ""
}

// NamedAsData reports whether a file's name promises a table. Such a file is
// refused if it cannot be read, where another would be passed over.
func NamedAsData(name string) bool {
	return slices.Contains([]string{".csv", ".tsv", ".xls", ".xlsx", ".xlsm", ".zip"}, strings.ToLower(path.Ext(name)))
}

func (o *opener) extension(b blob) string { return strings.ToLower(path.Ext(cmp.Or(b.member, o.name))) }

var signatures = []struct {
	start, what string
	remedy      string // for a file that may well hold data
}{
	{"%PDF-", "a PDF", ""},
	{"\x89PNG", "a picture", ""},
	{"\xff\xd8\xff", "a picture", ""},
	{"GIF8", "a picture", ""},
	{`{\rtf`, "a document", ""},
	{"SQLite format 3\x00", "a database", ""},
	{"\x1f\x8b", "compressed with gzip", "unpack it first"},
	{"7z\xbc\xaf", "a 7-Zip archive", "unpack it first"},
	{"Rar!\x1a", "a RAR archive", "unpack it first"},
}

var markup = regexp.MustCompile(`(?i)^(?:\x{feff})?\s*<(?:\?xml|!doctype|html|head|body|table|meta|div|style|!--)`)

func isZIP(start []byte) bool {
	return bytes.HasPrefix(start, []byte("PK\x03\x04")) || bytes.HasPrefix(start, []byte("PK\x05\x06"))
}

func isCompound(start []byte) bool { return bytes.HasPrefix(start, []byte("\xd0\xcf\x11\xe0")) }

// screen returns the first bytes of a blob, if they may be those of a table and it is not too large.
func (o *opener) screen(b blob) ([]byte, error) {
	start, err := b.read(1024)
	switch {
	case err != nil:
		return nil, o.damaged(b, err)
	case !isZIP(start) && !isCompound(start):
		err = o.checkText(b, start)
	}
	// A film in a folder is passed over whatever its size.
	if b.size > maxFileSize && (err == nil || NamedAsData(o.name)) {
		return nil, o.refuse(b, "is larger than the limit of %d GB; split it into several files", maxFileSize>>30)
	}
	return start, err
}

// checkText refuses a file that is neither a ZIP nor a workbook, unless it is text.
func (o *opener) checkText(b blob, start []byte) error {
	for _, signature := range signatures {
		switch {
		case !bytes.HasPrefix(start, []byte(signature.start)):
		case signature.remedy == "":
			return o.notData(b, signature.what)
		default:
			return o.refuse(b, "is %s; %s", signature.what, signature.remedy)
		}
	}
	promised := NamedAsData(cmp.Or(b.member, o.name))
	switch {
	case markup.Match(start) && promised:
		return o.refuse(b, "is a web page or XML, whatever its name; if Excel shows a table in it, save that as .xlsx, and otherwise download it again")
	case markup.Match(start):
		return o.notData(b, "a web page or XML")
	case isText(start):
		return nil
	case promised:
		return o.damaged(b, errors.New("it is neither text, nor a workbook, nor a ZIP"))
	}
	return o.notData(b, "a binary file")
}

// memberName returns a member's path. A name that is not UTF-8 is in the code page of the Windows console.
func memberName(member *zip.File) string {
	name := member.Name
	if !utf8.ValidString(name) {
		name, _ = charmap.CodePage850.NewDecoder().String(name)
	}
	return strings.ReplaceAll(name, `\`, "/")
}
