package record

import (
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"io"

	"github.com/klauspost/compress/zlib"
)

// PieceSize bounds the bytes in one stored piece of a source, and with it the
// memory needed to read one back.
const PieceSize = 4 << 20

// Source is a file's bytes in the form that the warehouse keeps.
type Source struct {
	SHA256 string
	Size   int64
	Pieces [][]byte // each a zlib stream
}

// Pack hashes and compresses a file.
func Pack(ctx context.Context, file io.Reader) (Source, error) {
	var (
		source Source
		packed bytes.Buffer
	)
	hash := sha256.New()
	compressor, err := zlib.NewWriterLevel(&packed, zlib.BestSpeed)
	if err != nil {
		return Source{}, err
	}
	for {
		if err := ctx.Err(); err != nil {
			return Source{}, err
		}
		packed.Reset()
		compressor.Reset(&packed)
		n, err := io.CopyN(io.MultiWriter(hash, compressor), file, PieceSize)
		if err != nil && !errors.Is(err, io.EOF) {
			return Source{}, err
		}
		if err := compressor.Close(); err != nil {
			return Source{}, err
		}
		source.Size += n
		source.Pieces = append(source.Pieces, bytes.Clone(packed.Bytes()))
		if n < PieceSize {
			source.SHA256 = hex.EncodeToString(hash.Sum(nil))
			return source, nil
		}
	}
}

// UnpackPiece writes the bytes of one piece of a source.
func UnpackPiece(w io.Writer, piece []byte) error {
	reader, err := zlib.NewReader(bytes.NewReader(piece))
	if err != nil {
		return err
	}
	if _, err := io.Copy(w, io.LimitReader(reader, PieceSize+1)); err != nil {
		return err
	}
	return reader.Close()
}
