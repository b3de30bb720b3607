package table

import (
	"context"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"

	"github.com/klauspost/compress/zip"
)

// xmlStream steps through a part of a workbook, in bounded memory.
type xmlStream struct {
	ctx     context.Context
	source  io.Reader
	decoder *xml.Decoder
	token   xml.Token
	pending int // bytes read since the last token
	depth   int
	err     error
}

func withXML(ctx context.Context, member *zip.File, read func(*xmlStream) error) error {
	source, err := member.Open()
	if err != nil {
		return err
	}
	defer func() { _ = source.Close() }()
	x := &xmlStream{ctx: ctx, source: source}
	x.decoder = xml.NewDecoder(x)
	return read(x)
}

// Read feeds the decoder, which would otherwise gather a token of any length.
func (x *xmlStream) Read(p []byte) (int, error) {
	if err := x.ctx.Err(); err != nil {
		return 0, err
	}
	if x.token != nil && x.pending > maxLineSize {
		return 0, errTooLong
	}
	n, err := x.source.Read(p)
	x.pending += n
	return n, err
}

func (x *xmlStream) next() bool {
	if x.err != nil {
		return false
	}
	token, err := x.decoder.RawToken()
	switch token.(type) {
	case xml.StartElement:
		x.depth++
	case xml.EndElement:
		x.depth--
	}
	switch {
	case !errors.Is(err, io.EOF):
		x.err = err
	case x.depth != 0 || x.token == nil:
		x.err = io.ErrUnexpectedEOF
	}
	if err == nil {
		x.token, x.pending = token, 0
	}
	return err == nil
}

func (x *xmlStream) opens(name string) bool {
	element, ok := x.token.(xml.StartElement)
	return ok && element.Name.Local == name
}

func (x *xmlStream) closes(name string) bool {
	element, ok := x.token.(xml.EndElement)
	return ok && element.Name.Local == name
}

// attribute returns an attribute of the element that has just opened.
func (x *xmlStream) attribute(name string) string {
	element, _ := x.token.(xml.StartElement)
	for _, attribute := range element.Attr {
		if attribute.Name.Local == name {
			return attribute.Value
		}
	}
	return ""
}

// text returns the text of the element that has just opened.
func (x *xmlStream) text(name string) string {
	var text strings.Builder
	for x.next() && !x.closes(name) {
		if data, ok := x.token.(xml.CharData); ok {
			text.Write(data)
		}
		if text.Len() > maxLineSize {
			x.err = errTooLong
		}
	}
	return text.String()
}

// escaped matches how a workbook writes a character that XML cannot hold.
var escaped = regexp.MustCompile(`_x[0-9A-Fa-f]{4}_`)

// richText joins the runs of a text, without its phonetic guides.
func (x *xmlStream) richText(name string) string {
	var runs strings.Builder
	for x.next() && !x.closes(name) {
		switch {
		case x.opens("rPh"):
			x.text("rPh")
		case x.opens("t"):
			runs.WriteString(x.text("t"))
		}
		if runs.Len() > maxLineSize {
			x.err = errTooLong
		}
	}
	text := runs.String()
	if strings.Contains(text, "_x") {
		text = escaped.ReplaceAllStringFunc(text, func(code string) string {
			r, _ := strconv.ParseUint(code[2:6], 16, 16)
			return fmt.Sprintf("%c", r)
		})
	}
	return text
}
