package etl

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"iter"
	"os"
	"runtime"
	"sync"

	"golang.org/x/sync/semaphore"

	"atalaya/etl/internal/reading"
	"atalaya/etl/internal/table"
	"atalaya/internal/record"
)

// hash identifies a file by its bytes, so that one that is already loaded is never parsed.
func (in *input) hash(ctx context.Context) error {
	file, err := os.Open(in.path)
	if err != nil {
		return unreadable(in.path, err)
	}
	defer func() { _ = file.Close() }()
	if in.packed, err = table.Screen(in.path, file, in.size); err != nil {
		return err
	}
	hash := sha256.New()
	for err == nil {
		if ctx.Err() != nil {
			return ctx.Err()
		}
		_, err = io.CopyN(hash, file, record.PieceSize)
	}
	if !errors.Is(err, io.EOF) {
		return unreadable(in.path, err)
	}
	in.sha256 = hex.EncodeToString(hash.Sum(nil))
	return nil
}

// readFile is a file that is ready to store, or the reason why it is not.
type readFile struct {
	*reading.Reading
	source record.Source
	err    error
}

// aheadBytes bounds the unpacked size of the files that are in memory at once. A larger file is there alone.
const aheadBytes = 128 << 20

// weight is a file's share of aheadBytes. The floor keeps to one more file than there are processors.
func (in *input) weight() int64 {
	size := in.size
	if in.packed {
		size *= 15
	}
	return min(max(size, aheadBytes/int64(runtime.GOMAXPROCS(0)+1)), aheadBytes)
}

// readAhead yields the files in order, and reads the next few while the caller stores each.
func readAhead(ctx context.Context, inputs []*input, pack bool) iter.Seq2[int, readFile] {
	return func(yield func(int, readFile) bool) {
		var readers sync.WaitGroup
		defer readers.Wait()
		ctx, cancel := context.WithCancel(ctx)
		defer cancel()
		room := semaphore.NewWeighted(aheadBytes)
		results := make([]chan readFile, len(inputs))
		started := 0
		for i, in := range inputs {
			for ; started < len(inputs) && room.TryAcquire(inputs[started].weight()); started++ {
				next, result := inputs[started], make(chan readFile, 1)
				results[started] = result
				readers.Go(func() { result <- next.read(ctx, pack) })
			}
			if !yield(i, <-results[i]) {
				return
			}
			room.Release(in.weight())
		}
	}
}

// read parses a file and, at the same time, compresses it for the warehouse.
func (in *input) read(ctx context.Context, pack bool) (result readFile) {
	file, err := os.Open(in.path)
	if err != nil {
		return readFile{err: unreadable(in.path, err)}
	}
	defer func() { _ = file.Close() }()
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()

	var packer sync.WaitGroup
	var packErr error
	if pack {
		packer.Go(func() { result.source, packErr = record.Pack(ctx, io.NewSectionReader(file, 0, in.size)) })
	}
	if result.Reading, result.err = read(ctx, in, file); result.err != nil {
		cancel()
	}
	packer.Wait()
	info, statErr := file.Stat()
	switch {
	case result.err != nil:
	case packErr != nil:
		result.err = unreadable(in.path, packErr)
	case pack && result.source.SHA256 != in.sha256, statErr == nil && (info.Size() != in.size || !info.ModTime().Equal(in.modified)):
		result.err = fmt.Errorf("%s changed while it was being read; load it again when it is complete", in.path)
	}
	return result
}
