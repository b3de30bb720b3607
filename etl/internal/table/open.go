package table

import (
	"bytes"
	"context"
	"fmt"
	"io"
)

// File is a source file, opened.
type File struct {
	Tables []*Table // members in the order of their names, sheets in the workbook's
	// Skipped lists the members of a ZIP that are plainly not data.
	Skipped []*NotData
}

// NotData is the error for a file that is plainly no table, such as a PDF.
type NotData struct {
	File, Member string
	What         string // such as "a PDF"
}

func (e *NotData) Error() string {
	return fmt.Sprintf("%s is %s, not a table; load CSV files, Excel workbooks, or ZIPs of them", describe(e.File, e.Member), e.What)
}

// Open finds the tables in a file, by its bytes and not by its name. The
// encoding, if it is not empty, is that of text files without a byte-order mark.
func Open(ctx context.Context, name string, content io.ReaderAt, size int64, encoding string) (*File, error) {
	o := &opener{ctx: ctx, name: name, size: size, encoding: encoding, heads: new(int)}
	err := o.open(wholeFile(content, size))
	return &o.file, err
}

// Screen is the part of Open that needs only a file's size and first bytes. It
// reports whether the file is a ZIP or a workbook, as against text.
func Screen(name string, content io.ReaderAt, size int64) (packed bool, err error) {
	start, err := (&opener{name: name}).screen(wholeFile(content, size))
	return isZIP(start) || isCompound(start), err
}

func wholeFile(content io.ReaderAt, size int64) blob {
	return blob{size: size, content: content, open: func() (io.ReadCloser, error) {
		return io.NopCloser(io.NewSectionReader(content, 0, size)), nil
	}}
}

// opener gathers the tables of one file, and counts what they cost against the limits.
type opener struct {
	ctx            context.Context
	name, encoding string
	file           File
	unpacked, held uint64
	members        int
	size           int64
	heads          *int
}

// blob is a file, or a member of a ZIP.
type blob struct {
	member  string
	depth   int
	size    int64
	open    func() (io.ReadCloser, error)
	content io.ReaderAt // nil for a member, which can only be streamed
}

func (o *opener) refuse(b blob, format string, args ...any) error {
	return fmt.Errorf("%s %w", describe(o.name, b.member), fmt.Errorf(format, args...))
}

func (o *opener) damaged(b blob, err error) error {
	return o.refuse(b, "is damaged or incomplete (%w); download or save it again", err)
}

func (o *opener) notData(b blob, what string) error {
	return &NotData{File: o.name, Member: b.member, What: what}
}

func (o *opener) open(b blob) error {
	if err := o.ctx.Err(); err != nil {
		return err
	}
	start, err := o.screen(b)
	switch {
	case err != nil:
		return err
	case isZIP(start):
		return o.openZIP(b)
	case isCompound(start):
		return o.openCompound(b)
	}
	o.file.Tables = append(o.file.Tables, &Table{File: o.name, Member: b.member, heads: o.heads, text: b.open, start: start, dialect: Dialect{Encoding: o.encoding}})
	return nil
}

// read returns the first bytes of a blob.
func (b blob) read(limit int64) ([]byte, error) {
	stream, err := b.open()
	if err != nil {
		return nil, err
	}
	defer func() { _ = stream.Close() }()
	// Reading on to the end is what has a ZIP check a member's checksum.
	content := bytes.NewBuffer(make([]byte, 0, min(limit, b.size)+bytes.MinRead))
	_, err = content.ReadFrom(io.LimitReader(stream, limit))
	return content.Bytes(), err
}

// hold returns all the bytes of a blob.
func (o *opener) hold(b blob) ([]byte, error) {
	if err := o.reserve(b, uint64(b.size)); err != nil {
		return nil, err
	}
	content, err := b.read(b.size + 1)
	if err != nil {
		return nil, o.damaged(b, err)
	}
	return content, nil
}

func (o *opener) reserve(b blob, size uint64) error {
	if o.held += size; o.held > maxHeld {
		return o.refuse(b, "is past the limit of %d MB on what is unpacked in memory; unpack the ZIP, or save the workbook as CSV", maxHeld>>20)
	}
	return nil
}

func (o *opener) count(b blob, members int) error {
	if o.members += members; o.members > maxMembers {
		return o.refuse(b, "has more than the limit of %d members and sheets; split it", maxMembers)
	}
	return nil
}
