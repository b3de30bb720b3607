package audit

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"atalaya/analytics"
	"atalaya/store"
)

// DefaultTolerance is the relative difference that is put down to rounding.
// It is far above that of one operation, because an optimiser that rounds
// differently may stop a step sooner or later.
const DefaultTolerance = 1e-6

// VerifyOptions adjust a verification.
type VerifyOptions struct {
	Tolerance float64
	All       bool              // list every difference
	Progress  func(step string) // may be nil
}

// verifier reads a run's sources again, recomputes it, and reports what differs.
type verifier struct {
	*evidence
	report   *Report
	progress func(string)
	state    *sealState // empty for an archive
	// readerChanged is set once a later reader has read some source differently.
	readerChanged bool
}

func newVerifier(subject string, options VerifyOptions) *verifier {
	v := &verifier{report: newReport(subject, options), progress: options.Progress, state: &sealState{}}
	if v.progress == nil {
		v.progress = func(string) {}
	}
	v.progress("checking the hashes")
	return v
}

// VerifyRun checks a stored run and its loads against their seals, and repeats it from its source files.
func VerifyRun(ctx context.Context, w *store.Warehouse, name string, options VerifyOptions) (*Report, error) {
	run, err := w.Internal().FindRun(ctx, name)
	if err != nil {
		return nil, err
	}
	v := newVerifier(runName(run), options)
	inspection, err := w.Internal().Inspect(ctx)
	if err != nil {
		return nil, err
	}
	if v.state, err = checkSeals(ctx, w, run); err != nil {
		return nil, err
	}
	v.report.digest = "Fingerprint of the run: " + v.state.fingerprint
	for _, alteration := range v.state.altered {
		v.report.altered.add("%s", alteration)
	}
	for _, item := range inspection.Items {
		v.report.altered.add("the row of %s in the table items was changed", item)
	}
	if len(inspection.Schema) > 0 {
		v.report.note("These parts of the schema were dropped or changed, so queries may mislead: %s.", shortList(inspection.Schema))
	}
	if v.state.basisAltered {
		return v.report, nil
	}
	if v.evidence, err = storedEvidence(ctx, w, run, v.state.sealed); err != nil {
		return nil, err
	}
	return v.report, v.repeat(ctx)
}

// VerifyArchive checks an archive against its manifest, and repeats its run. It needs nothing but the file.
func VerifyArchive(ctx context.Context, path string, options VerifyOptions) (*Report, error) {
	file, err := os.Open(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("%s: there is no such file", path)
	} else if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	v := newVerifier(path, options)
	hash := sha256.New()
	size, err := io.Copy(&countingWriter{ctx: ctx, to: hash}, file)
	if err != nil {
		return nil, err
	}
	v.report.digest = fmt.Sprintf("SHA-256 of the archive: %x", hash.Sum(nil))
	archive, err := openArchive(ctx, file, size)
	if err == nil && len(archive.altered) == 0 {
		v.evidence, err = archive.evidence()
	}
	if err != nil {
		return nil, fmt.Errorf("cannot verify %s: %w", path, err)
	}
	for _, alteration := range archive.altered {
		v.report.altered.add("%s", alteration)
	}
	if v.evidence == nil {
		return v.report, nil
	}
	v.report.subject = runName(v.run) + " in " + path
	return v.report, v.repeat(ctx)
}

// repeat goes through the run's history again in a temporary warehouse.
func (v *verifier) repeat(ctx context.Context) error {
	dir, err := os.MkdirTemp("", "atalaya-verify-")
	if err != nil {
		return fmt.Errorf("verify needs a temporary folder; point TMPDIR, or TMP on Windows, at one that you may write to: %w", err)
	}
	defer func() { _ = os.RemoveAll(dir) }()
	scratch, err := store.Create(ctx, filepath.Join(dir, "temporary.db"))
	if err != nil {
		return err
	}
	defer func() { _ = scratch.Close() }()
	complete, err := v.replay(ctx, scratch)
	if err != nil {
		return err
	}
	figures := scratch
	switch {
	case v.report.altered.count > 0 && (!v.state.resultsAltered || !complete):
		return nil
	case !complete && v.warehouse == nil:
		v.report.note("The results could not be computed again, since not every source could be read.")
		return nil
	case !complete:
		v.report.note("The results were computed again from the stored figures, since not every source could be read.")
		figures, v.readerChanged = v.warehouse, false
	}
	v.progress("computing again")
	run, outputs, err := analytics.Internal().Recompute(ctx, figures, v.run)
	if err != nil {
		return fmt.Errorf("%s, made by Atalaya %s, cannot be computed again: %w", v.report.subject, v.run.Program, err)
	}
	v.progress("comparing")
	return newComparison(v, run, outputs).compare(ctx)
}
