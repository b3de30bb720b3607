// Package work spreads computation over threads so that results do not depend on their number.
package work

import (
	"context"
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"math/rand/v2"
	"runtime"
	"sync"
	"sync/atomic"
)

// Each calls task for 0 to n-1 on all processors, and stops early if ctx ends.
// A task should write only to its own place in the results, which the caller
// then combines in order.
func Each(ctx context.Context, n int, task func(i int)) error {
	var next atomic.Int64
	var workers sync.WaitGroup
	for range min(n, runtime.GOMAXPROCS(0)) {
		workers.Go(func() {
			for i := int(next.Add(1)) - 1; i < n && ctx.Err() == nil; i = int(next.Add(1)) - 1 {
				task(i)
			}
		})
	}
	workers.Wait()
	return ctx.Err()
}

// Stream returns the random numbers of one block of one named stream, such as
// an entity's. They depend on nothing but the three arguments.
func Stream(seed int64, name string, block int) *rand.PCG {
	sum := sha256.Sum256(fmt.Appendf(nil, "%d/%d/%s", seed, block, name))
	return rand.NewPCG(binary.LittleEndian.Uint64(sum[:]), binary.LittleEndian.Uint64(sum[8:]))
}
