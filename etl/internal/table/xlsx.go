package table

import (
	"context"
	"errors"
	"fmt"
	"io"
	"path"
	"strings"
	"sync"

	"github.com/klauspost/compress/zip"

	"atalaya/etl/internal/cell"
)

// workbook is an .xlsx file. It is read here and not through excelize, whose
// streaming reader does not tell a number from a text, a date or an
// uncalculated formula, and whose other reader holds whole sheets in memory.
type workbook struct {
	from1904 bool
	styles   []style
	texts    []string // the shared strings
}

type style struct {
	format cell.Format
	indent int
}

func (o *opener) openXLSX(b blob, members map[string]*zip.File) error {
	if o.isBulletin(b, members["docprops/core.xml"]) {
		return o.notData(b, "a bulletin's workbook")
	}
	var index struct {
		Properties struct {
			Date1904 bool `xml:"date1904,attr"`
		} `xml:"workbookPr"`
		Sheets []struct {
			Name  string `xml:"name,attr"`
			State string `xml:"state,attr"`
			Link  string `xml:"id,attr"`
		} `xml:"sheets>sheet"`
	}
	var links struct {
		All []struct {
			ID     string `xml:"Id,attr"`
			Type   string `xml:"Type,attr"`
			Target string `xml:"Target,attr"`
		} `xml:"Relationship"`
	}
	if err := o.unmarshal(b, members["xl/workbook.xml"], &index); err != nil {
		return err
	}
	if err := o.unmarshal(b, members["xl/_rels/workbook.xml.rels"], &links); err != nil {
		return err
	}
	book := &workbook{from1904: index.Properties.Date1904}
	sheets, charts := map[string]*zip.File{}, map[string]bool{}
	for _, link := range links.All {
		target, absolute := strings.CutPrefix(strings.ToLower(link.Target), "/")
		if !absolute {
			target = path.Join("xl", target)
		}
		var err error
		switch path.Base(link.Type) {
		case "worksheet":
			sheets[link.ID] = members[target]
		case "styles":
			err = o.readStyles(b, members[target], book)
		case "sharedStrings":
			err = o.readTexts(b, members[target], book)
		default:
			charts[link.ID] = true
		}
		if err != nil {
			return err
		}
	}
	for _, sheet := range index.Sheets {
		member := sheets[sheet.Link]
		switch {
		case charts[sheet.Link] || sheet.Link == "":
			continue
		case member == nil:
			return o.damaged(b, fmt.Errorf("sheet %s is missing", cell.Quote(sheet.Name)))
		}
		t := &Table{File: o.name, Member: b.member, Sheet: sheet.Name, Hidden: sheet.State == "hidden" || sheet.State == "veryHidden", heads: o.heads}
		t.merged = sync.OnceValue(func() map[position]int { return readMerged(o.ctx, member) })
		t.sheet = func(ctx context.Context, yield func(Row) bool) error { return book.readSheet(ctx, t, member, yield) }
		o.file.Tables = append(o.file.Tables, t)
	}
	return o.count(b, len(index.Sheets))
}

// isBulletin recognises what "atalaya report" writes, which may be saved among the inputs.
func (o *opener) isBulletin(b blob, member *zip.File) bool {
	var properties struct {
		Keywords string `xml:"keywords"`
	}
	return o.unmarshal(b, member, &properties) == nil && properties.Keywords == "Atalaya bulletin"
}

// readPart has read go through a part of a workbook whose content stays in memory.
func (o *opener) readPart(b blob, member *zip.File, read func(*xmlStream) error) error {
	if member == nil {
		return o.damaged(b, errors.New("a part of the workbook is missing"))
	}
	if err := o.reserve(b, member.UncompressedSize64); err != nil {
		return err
	}
	err := withXML(o.ctx, member, read)
	switch {
	case err == nil || o.ctx.Err() != nil:
		return o.ctx.Err()
	case errors.Is(err, errTooLong):
		return o.refuse(b, "has a cell that is longer than the limit of %d characters; shorten it", maxCellLength)
	}
	return o.damaged(b, err)
}

func (o *opener) unmarshal(b blob, member *zip.File, into any) error {
	// Decoding takes several times a part's size.
	if member != nil {
		if err := o.reserve(b, 3*member.UncompressedSize64); err != nil {
			return err
		}
	}
	return o.readPart(b, member, func(x *xmlStream) error {
		if err := x.decoder.Decode(into); err != nil {
			return err
		}
		_, err := io.Copy(io.Discard, x.source) // to the checksum
		return err
	})
}

func (o *opener) readStyles(b blob, member *zip.File, book *workbook) error {
	type format struct {
		ID        int    `xml:"numFmtId,attr"`
		Code      string `xml:"formatCode,attr"`
		Alignment struct {
			Indent int `xml:"indent,attr"`
		} `xml:"alignment"`
	}
	var styles struct {
		Formats []format `xml:"numFmts>numFmt"`
		Styles  []format `xml:"cellXfs>xf"`
	}
	if err := o.unmarshal(b, member, &styles); err != nil {
		return err
	}
	custom := map[int]cell.Format{}
	for _, f := range styles.Formats {
		custom[f.ID] = cell.FormatOf(f.ID, f.Code)
	}
	for _, s := range styles.Styles {
		f, ok := custom[s.ID]
		if !ok {
			f = cell.FormatOf(s.ID, "")
		}
		book.styles = append(book.styles, style{f, s.Alignment.Indent})
	}
	return nil
}

func (o *opener) readTexts(b blob, member *zip.File, book *workbook) error {
	return o.readPart(b, member, func(x *xmlStream) error {
		for x.next() {
			if x.opens("si") {
				book.texts = append(book.texts, x.richText("si"))
			}
		}
		return x.err
	})
}
