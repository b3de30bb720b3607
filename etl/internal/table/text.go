package table

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"

	"golang.org/x/text/encoding/unicode"
)

// Separators lists what may stand between the cells of a text file. The comma
// comes last, since it is also a decimal mark and common in prose.
const Separators = "\t;|,"

// Text is read in chunks that double, so that a look at the first rows is cheap.
const (
	firstChunk   = 8 << 10
	largestChunk = 256 << 10
)

// unwritten is what stands where room was made for a file and never filled.
var unwritten [64]byte

// readText streams a text file. Each chunk becomes one string, and its cells
// are slices of that, so that a cell costs no allocation.
func (t *Table) readText(ctx context.Context, yield func(Row) bool) error {
	file, err := t.text()
	if err != nil {
		return t.unreadable(err)
	}
	defer func() { _ = file.Close() }()
	s := splitter{line: 1, quotes: !t.dialect.NoQuotes}
	source, err := t.decode(file, &s)
	if err != nil {
		return t.unreadable(err)
	}
	var buffer []byte
	for size := firstChunk; !s.last; size = min(2*size, largestChunk) {
		if err := ctx.Err(); err != nil {
			return err
		}
		if len(s.text) > maxLineSize {
			return fmt.Errorf("%s: the row is longer than the limit of %d MB; check that this is a table, and that its quotation marks are closed",
				t.Locate(s.line, -1), maxLineSize>>20)
		}
		chunk := bytes.NewBuffer(append(buffer[:0], s.text...))
		n, err := io.CopyN(chunk, source, int64(size))
		if err != nil && !errors.Is(err, io.EOF) {
			return t.unreadable(err)
		}
		buffer = chunk.Bytes()
		if bytes.Contains(buffer, unwritten[:]) {
			return t.unreadable(errors.New("a part of it is blank, as after an interrupted copy"))
		}
		s.refill(string(buffer), n < int64(size))
		if s.separator == 0 {
			t.chooseSeparator(&s)
		}
		for s.next() {
			if s.row.Guessed {
				t.seen.Encoding = "Windows-1252"
			}
			if !yield(s.row) {
				return nil
			}
		}
		if s.err != nil {
			return fmt.Errorf("%s: %w", t.Locate(s.line, min(len(s.row.Cells), maxColumns)), s.err)
		}
	}
	return nil
}

// decode returns the file's text as UTF-8 or, if nothing tells its encoding, as it is.
func (t *Table) decode(file io.Reader, s *splitter) (io.Reader, error) {
	found, mark := evidentEncoding(t.start)
	if _, err := io.CopyN(io.Discard, file, int64(mark)); err != nil {
		return nil, err
	}
	if found == nil && t.dialect.Encoding != "" {
		var err error
		if found, err = encodingNamed(t.dialect.Encoding); err != nil {
			return nil, err
		}
	}
	s.guess, t.seen.Encoding = found == nil, "UTF-8"
	if found == nil || found == unicode.UTF8 {
		return file, nil
	}
	t.seen.Encoding, _, _ = strings.Cut(fmt.Sprint(found), " (")
	return found.NewDecoder().Reader(file), nil
}

func (t *Table) unreadable(err error) error {
	return fmt.Errorf("%s is damaged or cannot be read (%w); download or save it again", t, err)
}

// separatorLine matches the first line by which a file tells Excel its separator.
var separatorLine = regexp.MustCompile(`^(?i)"?sep=([^\r\n"\x80-\x{10ffff}])"?[,;\t ]*(?:\r\n?|\n)`)

func (t *Table) chooseSeparator(s *splitter) {
	separator := t.dialect.Separator
	if line := separatorLine.FindStringSubmatch(s.text[:min(len(s.text), 256)]); line != nil {
		separator, s.text, s.line = line[1][0], s.text[len(line[0]):], 2
	}
	if separator == 0 {
		separator = likelySeparator(s.text)
	}
	s.separate(separator)
	t.seen.Separator = separator
}

// likelySeparator returns the first separator that is found in most rows.
func likelySeparator(text string) byte {
	best, most := byte(','), 0
	for _, separator := range []byte(Separators) {
		if strings.IndexByte(text, separator) < 0 {
			continue
		}
		trial := splitter{quotes: true, guess: true}
		trial.separate(separator)
		trial.refill(text, true)
		rows, split := 0, 0
		for ; rows < HeadRows && trial.next(); rows++ {
			if len(trial.row.Cells) > 1 {
				split++
			}
		}
		if 4*split > 3*rows {
			return separator
		}
		if split > most {
			best, most = separator, split
		}
	}
	return best
}
