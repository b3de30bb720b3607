package audit

import (
	"archive/zip"
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"

	"atalaya/internal/ledger"
	"atalaya/internal/record"
	"atalaya/internal/result"
)

// archiveReader reads an archive's members in place, and unpacks none to a path of its own choosing.
type archiveReader struct {
	ctx      context.Context
	files    map[string]*zip.File
	manifest manifest
	held     uint64 // the bytes of the members that were read into memory
	altered  []string
}

func (a *archiveReader) alter(format string, args ...any) {
	a.altered = append(a.altered, fmt.Sprintf(format, args...))
}

// openArchive checks every member against the manifest, and lists in altered those that fail.
func openArchive(ctx context.Context, file io.ReaderAt, size int64) (*archiveReader, error) {
	archive, err := zip.NewReader(file, size)
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) {
		return nil, errors.New("it is not a ZIP file, or was cut short; give a file that \"atalaya archive\" wrote, or the number or label of a run")
	}
	a := &archiveReader{ctx: ctx, files: map[string]*zip.File{}}
	var unpacked uint64
	for _, f := range archive.File {
		// archive/zip fails a member that unpacks to more than it declares, so this bounds all that follows.
		if unpacked += min(f.UncompressedSize64, maxUnpacked+1); unpacked > maxUnpacked {
			return nil, fmt.Errorf("it would unpack to more than the limit of %d GB", maxUnpacked>>30)
		}
		switch {
		case strings.HasSuffix(f.Name, "/") && f.UncompressedSize64 == 0: // a folder, which some tools add when they repack
		case a.files[f.Name] != nil:
			a.alter("%s: there are two members of this name", f.Name)
		default:
			a.files[f.Name] = f
		}
	}
	if a.files[manifestMember] == nil && a.files[sumsMember] == nil {
		return nil, fmt.Errorf("it has no %s, and so is not an Atalaya archive", manifestMember)
	}
	if trusted, err := a.readManifest(); err != nil || !trusted {
		return a, err
	}
	listed := map[string]bool{manifestMember: true, sumsMember: true}
	for _, m := range a.manifest.Members {
		if listed[m.Name] {
			return nil, fmt.Errorf("its %s lists %s twice", manifestMember, m.Name)
		}
		listed[m.Name] = true
		a.checkMember(m)
	}
	for _, f := range archive.File {
		if !listed[f.Name] && a.files[f.Name] == f {
			a.alter("%s: this member was added; the manifest does not list it", f.Name)
		}
	}
	return a, ctx.Err()
}

// readManifest reports whether the manifest is the one that SHA256SUMS vouches for.
func (a *archiveReader) readManifest() (trusted bool, err error) {
	var contents [2][]byte
	for i, name := range [2]string{manifestMember, sumsMember} {
		if a.files[name] == nil {
			a.alter("%s: this member is missing", name)
			return false, nil
		}
		if contents[i], err = a.read(name); errors.Is(err, errTooLarge) {
			return false, err
		} else if err != nil {
			a.alter("%s: this member is damaged", name)
			return false, a.ctx.Err()
		}
	}
	text, sums := contents[0], string(contents[1])
	hash := ledger.Hash(text)
	if !strings.HasPrefix(sums, hash) {
		a.alter("%s: this member was changed, or its hash in %s was", manifestMember, sumsMember)
		return false, nil
	}
	err = json.Unmarshal(text, &a.manifest)
	if format := a.manifest.Format; format > archiveFormat {
		return false, fmt.Errorf("it has format %d, and this version of Atalaya reads up to format %d; install a newer version", format, archiveFormat)
	} else if format < 1 {
		return false, fmt.Errorf("its %s is not that of an Atalaya archive", manifestMember)
	}
	if err == nil {
		err = a.manifest.check()
	}
	if err != nil {
		return false, fmt.Errorf("its %s cannot be read: %w", manifestMember, err)
	}
	if sums != a.manifest.sums(hash) {
		a.alter("%s: this member was changed; it does not agree with the manifest", sumsMember)
	}
	return true, nil
}

func (a *archiveReader) checkMember(m member) {
	f := a.files[m.Name]
	if f == nil {
		a.alter("%s: this member is missing", m.Name)
		return
	}
	hash := sha256.New()
	if f.UncompressedSize64 != uint64(m.Size) {
		a.alter("%s: this member was changed; it has %d bytes, and the manifest says %d", m.Name, f.UncompressedSize64, m.Size)
	} else if err := a.copy(hash, m.Name); err != nil {
		a.alter("%s: this member is damaged", m.Name)
	} else if hex.EncodeToString(hash.Sum(nil)) != m.SHA256 {
		a.alter("%s: this member was changed; its SHA-256 is not the one in the manifest", m.Name)
	}
}

func (a *archiveReader) open(name string) (io.ReadCloser, error) {
	if a.files[name] == nil {
		return nil, fmt.Errorf("the archive has no member %q", name)
	}
	return a.files[name].Open()
}

func (a *archiveReader) copy(to io.Writer, name string) error {
	from, err := a.open(name)
	if err != nil {
		return err
	}
	defer func() { _ = from.Close() }()
	_, err = io.Copy(&countingWriter{ctx: a.ctx, to: to}, from)
	return err
}

var errTooLarge = fmt.Errorf("its manifest, settings and profiles are larger than the limit of %d MB", maxHeld>>20)

func (a *archiveReader) read(name string) ([]byte, error) {
	if f := a.files[name]; f != nil {
		if a.held += f.UncompressedSize64; a.held > maxHeld {
			return nil, errTooLarge
		}
	}
	var content bytes.Buffer
	err := a.copy(&content, name)
	return content.Bytes(), err
}

// evidence returns the run of an archive whose members have passed their checks.
func (a *archiveReader) evidence() (*evidence, error) {
	settings, err := a.read(settingsMember)
	if err != nil {
		return nil, err
	}
	r := a.manifest.Run
	e := &evidence{
		run: result.Run{
			ID: r.Number, Label: r.Label, Period: r.Period, Scope: result.Scope{Until: r.Until}, AsOf: r.AsOf,
			Seed: r.Seed, Settings: string(settings), Program: r.Program, CreatedAt: r.CreatedAt,
		},
		seals: map[int64]ledger.Seal{}, indicators: map[string][]string{},
		values: readValues(a.open), estimates: readEstimates(a.open),
	}
	for _, analysis := range r.Analyses {
		e.run.Outcomes = append(e.run.Outcomes, result.Outcome{Analysis: analysis.Name, Method: analysis.Method, Cause: analysis.Cause, Reason: analysis.Reason})
		e.indicators[analysis.Name] = analysis.Indicators
	}
	members := map[string]member{}
	for _, m := range a.manifest.Members {
		members[m.Name] = m
	}
	sources, profiles := map[int64]string{}, map[string]string{}
	for _, l := range a.manifest.Loads {
		if m, ok := members[l.Member]; !ok || m.SHA256 != l.SHA256 {
			return nil, fmt.Errorf("its %s gives load %d a file that is not the member %q", manifestMember, l.Number, l.Member)
		}
		if members[l.Member].Size > maxSource {
			return nil, fmt.Errorf("its member %s is larger than the limit of %d GB", l.Member, maxSource>>30)
		}
		load := record.Load{
			ID: l.Number, File: l.File, SHA256: l.SHA256, Size: members[l.Member].Size, Vintage: l.Vintage, Options: l.Options,
			Figures: l.Figures, LoadedAt: l.LoadedAt, Program: l.Program, Reader: l.Reader,
		}
		for _, profile := range l.Profiles {
			if _, ok := profiles[profile.Member]; !ok {
				text, err := a.read(profile.Member)
				if err != nil {
					return nil, err
				}
				profiles[profile.Member] = string(text)
			}
			load.Profiles = append(load.Profiles, record.Profile{Name: profile.Name, Text: profiles[profile.Member]})
		}
		e.loads, e.run.Loads = append(e.loads, load), append(e.run.Loads, load.ID)
		e.seals[load.ID], sources[load.ID] = l.Contents, l.Member
	}
	e.source = func(load record.Load, to io.Writer) error { return a.copy(to, sources[load.ID]) }
	return e, nil
}
