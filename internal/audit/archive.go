package audit

import (
	"archive/zip"
	"context"
	"crypto/sha256"
	_ "embed" // for the README
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
	"unicode"

	"github.com/klauspost/compress/flate"

	"atalaya/internal/ledger"
	"atalaya/internal/record"
	"atalaya/internal/result"
	"atalaya/store"
)

//go:embed archive_readme.txt
var archiveReadme string

// Archive writes one ZIP with all that is needed to repeat a run, and returns
// the ZIP's SHA-256. Nothing that happened after the run reaches its bytes.
func Archive(ctx context.Context, w *store.Warehouse, run result.Run, bulletin func(io.Writer) error, to io.Writer) (string, error) {
	// An archive of an altered run would give the alteration hashes of its own.
	state, err := checkSeals(ctx, w, run)
	if err != nil {
		return "", err
	}
	if len(state.altered) > 0 {
		return "", refuseAltered(run, state.altered[0])
	}
	e, err := storedEvidence(ctx, w, run, state.sealed)
	if err != nil {
		return "", err
	}
	hash := sha256.New()
	a := &archiver{ctx: ctx, zip: zip.NewWriter(io.MultiWriter(to, hash)), run: run, byContent: map[string]string{}}
	a.zip.RegisterCompressor(zip.Deflate, func(out io.Writer) (io.WriteCloser, error) { return flate.NewWriter(out, flate.BestSpeed) })
	a.manifest.Format = archiveFormat
	a.addText(readmeMember, archiveReadme)
	a.add(bulletinMember, bulletin)
	a.addRun(e, state.fingerprint)
	for _, load := range e.loads {
		a.addLoad(e, load)
	}
	a.add(catalogMember, func(to io.Writer) error { return writeCatalog(to, e.catalog) })
	a.add(indicatorsMember, func(to io.Writer) error { return writeValues(to, e.values) })
	a.add(estimatesMember, func(to io.Writer) error { return writeEstimates(to, e.estimates) })
	if err := a.close(); err != nil {
		return "", err
	}
	return hex.EncodeToString(hash.Sum(nil)), nil
}

func refuseAltered(run result.Run, what string) error {
	return fmt.Errorf("%s is not as it was stored, and so cannot be archived (%s); see \"atalaya verify %d\", and restore the warehouse from a copy",
		runName(run), what, run.ID)
}

// archiver writes members and lists them in the manifest. It keeps the first error until close.
type archiver struct {
	ctx       context.Context
	zip       *zip.Writer
	run       result.Run
	manifest  manifest
	byContent map[string]string // the member that holds each source and profile, by its SHA-256
	unpacked  int64
	err       error
}

func (a *archiver) add(name string, fill func(io.Writer) error) {
	if a.err != nil {
		return
	}
	header := &zip.FileHeader{Name: name, Method: zip.Deflate, Modified: a.run.CreatedAt.UTC()}
	header.SetMode(0o644)
	to, err := a.zip.CreateHeader(header)
	if a.err = err; err != nil {
		return
	}
	hash := sha256.New()
	counter := &countingWriter{ctx: a.ctx, to: io.MultiWriter(to, hash)}
	a.err = fill(counter)
	a.manifest.Members = append(a.manifest.Members, member{name, counter.n, hex.EncodeToString(hash.Sum(nil))})
	if a.unpacked += counter.n; a.unpacked > maxUnpacked && a.err == nil {
		a.err = fmt.Errorf("the archive would unpack to more than the limit of %d GB; make a run with --only, and archive that", maxUnpacked>>30)
	}
}

func (a *archiver) addText(name, text string) {
	a.add(name, func(to io.Writer) error {
		_, err := io.WriteString(to, text)
		return err
	})
}

func (a *archiver) addRun(e *evidence, fingerprint string) {
	run := e.run
	a.addText(settingsMember, run.Settings)
	a.manifest.Run = archivedRun{
		Number: run.ID, Label: run.Label, Period: run.Period, Until: run.Until, AsOf: run.AsOf,
		Seed: run.Seed, Program: run.Program, CreatedAt: run.CreatedAt, Fingerprint: fingerprint,
	}
	for _, o := range run.Outcomes {
		a.manifest.Run.Analyses = append(a.manifest.Run.Analyses, archivedAnalysis{o.Analysis, o.Method, o.Cause, o.Reason, e.indicators[o.Analysis]})
	}
	for _, name := range slices.Sorted(maps.Keys(run.Files)) {
		attachment := reference{name, "attachments/" + portableName(name)}
		a.addText(attachment.Member, string(run.Files[name]))
		a.manifest.Run.Attachments = append(a.manifest.Run.Attachments, attachment)
	}
}

func (a *archiver) addLoad(e *evidence, load record.Load) {
	if a.byContent[load.SHA256] == "" {
		a.byContent[load.SHA256] = fmt.Sprintf("sources/%d/%s", load.ID, portableName(load.File))
		a.add(a.byContent[load.SHA256], func(to io.Writer) error {
			err := e.source(load, to)
			if errors.Is(err, ledger.ErrAltered) {
				return refuseAltered(a.run, loadName(load)+": "+err.Error())
			}
			return err
		})
	}
	archived := archivedLoad{
		Number: load.ID, File: load.File, Member: a.byContent[load.SHA256], SHA256: load.SHA256, Vintage: load.Vintage, Options: load.Options,
		Figures: load.Figures, LoadedAt: load.LoadedAt, Program: load.Program, Reader: load.Reader, Contents: ledger.Seal{},
	}
	for _, content := range ledger.Contents {
		if hash, ok := e.seals[load.ID][content]; ok {
			archived.Contents[content] = hash
		}
	}
	for _, profile := range load.Profiles {
		hash := ledger.Hash([]byte(profile.Text))
		if a.byContent[hash] == "" {
			// A profile may have been edited between two loads, so its name alone is not enough.
			a.byContent[hash] = fmt.Sprintf("profiles/%s-%s.toml", portableName(strings.TrimSuffix(profile.Name, ".toml")), hash[:12])
			a.addText(a.byContent[hash], profile.Text)
		}
		archived.Profiles = append(archived.Profiles, reference{profile.Name, a.byContent[hash]})
	}
	a.manifest.Loads = append(a.manifest.Loads, archived)
}

// close adds the manifest, which lists the members so far, and then the hashes, which cover the manifest too.
func (a *archiver) close() error {
	listed := a.manifest
	var text strings.Builder
	encoder := json.NewEncoder(&text)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(listed); err != nil {
		return err
	}
	a.addText(manifestMember, text.String())
	a.addText(sumsMember, listed.sums(ledger.Hash([]byte(text.String()))))
	if a.err != nil {
		return a.err
	}
	return a.zip.Close()
}

// portableName makes a name that any system can unpack. The manifest keeps the name as it was.
func portableName(name string) string {
	name = strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || r == unicode.ReplacementChar || strings.ContainsRune(`/\:*?"<>|`, r) {
			return '_'
		}
		return r
	}, name)
	if name = strings.TrimRight(name, ". "); name == "" {
		return "_"
	}
	return name
}

// countingWriter counts bytes, and stops at Ctrl-C.
type countingWriter struct {
	ctx context.Context
	to  io.Writer
	n   int64
}

func (c *countingWriter) Write(p []byte) (int, error) {
	if err := c.ctx.Err(); err != nil {
		return 0, err
	}
	n, err := c.to.Write(p)
	c.n += int64(n)
	return n, err
}
