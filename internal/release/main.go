// Command release builds the archives of a release, with their checksums:
//
//	go run ./internal/release -version v1.0.0
//
// The same sources, version and Go toolchain give the same bytes.
package main

import (
	"bytes"
	"context"
	"crypto/sha256"
	"errors"
	"flag"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

const (
	program    = "./cmd/atalaya"
	allTargets = "linux/amd64,linux/arm64,windows/amd64,windows/arm64,darwin/amd64,darwin/arm64"
)

func main() {
	version := flag.String("version", "", "the release's `name` (default from git describe)")
	targets := flag.String("targets", allTargets, "the `systems` to build for")
	output := flag.String("o", "dist", "the `folder` for the archives")
	flag.Parse()
	if flag.NArg() > 0 {
		flag.Usage()
		os.Exit(2)
	}
	if err := release(context.Background(), *version, strings.Split(*targets, ","), *output); err != nil {
		fmt.Fprintln(os.Stderr, "release:", err)
		os.Exit(1)
	}
}

var versionPattern = regexp.MustCompile(`^[0-9A-Za-z][0-9A-Za-z.+_-]*$`)

func release(ctx context.Context, version string, targets []string, output string) error {
	if _, err := os.Stat(program); err != nil {
		return errors.New("run this from the top folder of the sources")
	}
	if version == "" {
		described, err := exec.CommandContext(ctx, "git", "describe", "--tags", "--always", "--dirty").Output()
		if err != nil {
			return errors.New("git cannot name this version; pass -version")
		}
		version = strings.TrimSpace(string(described))
	}
	if !versionPattern.MatchString(version) {
		return fmt.Errorf("%q cannot be a version; write it as v1.0.0", version)
	}
	for _, name := range targets {
		if !slices.Contains(strings.Split(allTargets, ","), name) {
			return fmt.Errorf("there is no target %q; choose from %s", name, allTargets)
		}
	}
	if err := os.MkdirAll(output, 0o777); err != nil {
		return err
	}
	var sums bytes.Buffer
	for _, name := range targets {
		system, arch, _ := strings.Cut(name, "/")
		file, content, err := target{system, arch}.archive(ctx, version)
		if err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
		if err := os.WriteFile(filepath.Join(output, file), content, 0o666); err != nil {
			return err
		}
		fmt.Fprintf(io.MultiWriter(&sums, os.Stdout), "%x  %s\n", sha256.Sum256(content), file)
	}
	return os.WriteFile(filepath.Join(output, "SHA256SUMS"), sums.Bytes(), 0o666)
}

// target is a system to build for, by Go's names.
type target struct{ system, arch string }

// goTool runs the go command for the target, with nothing of this machine's that would change the result.
func (t target) goTool(ctx context.Context, args ...string) (string, error) {
	cmd := exec.CommandContext(ctx, "go", args...)
	cmd.Env = append(os.Environ(), "CGO_ENABLED=0", "GOOS="+t.system, "GOARCH="+t.arch, "GOAMD64=v1", "GOARM64=v8.0", "GOWORK=off")
	cmd.Stderr = os.Stderr
	output, err := cmd.Output()
	return strings.TrimSpace(string(output)), err
}

func (t target) build(ctx context.Context, version string) ([]byte, error) {
	scratch, err := os.MkdirTemp("", "atalaya-release-")
	if err != nil {
		return nil, err
	}
	defer func() { _ = os.RemoveAll(scratch) }()
	path := filepath.Join(scratch, "atalaya")
	link := "-s -w -buildid= -X atalaya/internal/version.release=" + version
	if _, err := t.goTool(ctx, "build", "-trimpath", "-buildvcs=false", "-ldflags", link, "-o", path, program); err != nil {
		return nil, err
	}
	return os.ReadFile(path)
}

func (t target) archive(ctx context.Context, version string) (name string, content []byte, err error) {
	manual, err := readManual(os.DirFS("."))
	if err != nil {
		return "", nil, err
	}
	binary, err := t.build(ctx, version)
	if err != nil {
		return "", nil, err
	}
	notices, err := t.notices(ctx, ".")
	if err != nil {
		return "", nil, err
	}
	members := append([]member{{"atalaya", binary, 0o755}, {"THIRD-PARTY-NOTICES.txt", notices, 0o644}}, manual...)
	folder := fmt.Sprintf("atalaya-%s-%s-%s", version, strings.Replace(t.system, "darwin", "macos", 1), t.arch)
	pack, ending := packTar, ".tar.gz"
	if t.system == "windows" {
		members[0].name += ".exe"
		pack, ending = packZip, ".zip"
	}
	var packed bytes.Buffer
	err = pack(&packed, folder, members)
	return folder + ending, packed.Bytes(), err
}

// readManual returns the README, the pages under docs, and the project's own licence if it has one.
func readManual(sources fs.FS) ([]member, error) {
	licences, err := fs.Glob(sources, "LICEN[CS]E*")
	if err != nil {
		return nil, err
	}
	var members []member
	for _, root := range append(licences, "README.md", "docs") {
		err := fs.WalkDir(sources, root, func(name string, entry fs.DirEntry, err error) error {
			if err != nil || entry.IsDir() || strings.HasPrefix(entry.Name(), ".") {
				return err
			}
			content, err := fs.ReadFile(sources, name)
			members = append(members, member{name, content, 0o644})
			return err
		})
		if err != nil {
			return nil, err
		}
	}
	return members, nil
}
