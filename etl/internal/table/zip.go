package table

import (
	"bytes"
	"errors"
	"path"
	"slices"
	"strings"

	"github.com/klauspost/compress/zip"
)

// openZIP opens a ZIP, or one of the formats that are ZIPs. Members are read where they are, and never written to disk.
func (o *opener) openZIP(b blob) error {
	if b.content == nil {
		content, err := o.hold(b)
		if err != nil {
			return err
		}
		b.content = bytes.NewReader(content)
	}
	// A member's name is only ever a label, so one that climbs out of its folder does no harm.
	archive, err := zip.NewReader(b.content, b.size)
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) {
		return o.damaged(b, err)
	}
	if err := o.count(b, len(archive.File)); err != nil {
		return err
	}
	members := map[string]*zip.File{}
	for _, member := range archive.File {
		if err := o.admit(b, member); err != nil {
			return err
		}
		members[strings.ToLower(memberName(member))] = member
	}
	switch {
	case members["manifest.json"] != nil && members["sha256sums"] != nil:
		return o.notData(b, "the archive of a run")
	case members["xl/workbook.xml"] != nil:
		return o.openXLSX(b, members)
	case members["xl/workbook.bin"] != nil:
		return o.refuse(b, "is a binary workbook (.xlsb); save it as .xlsx")
	case members["mimetype"] != nil && members["content.xml"] != nil && o.extension(b) != ".odt" && o.extension(b) != ".odp":
		return o.refuse(b, "is an OpenDocument file; save it as .xlsx or CSV")
	case members["word/document.xml"] != nil, members["ppt/presentation.xml"] != nil, members["content.xml"] != nil && members["mimetype"] != nil:
		return o.notData(b, "a document")
	case members["[content_types].xml"] != nil:
		return o.damaged(b, errors.New("the list of sheets is missing"))
	case b.depth == maxDepth:
		return o.refuse(b, "is past the limit of %d ZIPs within one another; unpack the outer ones", maxDepth)
	}
	return o.openMembers(b, archive.File)
}

func (o *opener) openMembers(parent blob, members []*zip.File) error {
	members = slices.Clone(members)
	slices.SortStableFunc(members, func(a, b *zip.File) int { return strings.Compare(memberName(a), memberName(b)) })
	for _, member := range members {
		name := memberName(member)
		if strings.HasSuffix(name, "/") || strings.HasPrefix(name, "__MACOSX/") {
			continue
		}
		b := blob{member: name, depth: parent.depth + 1, size: int64(member.UncompressedSize64), open: member.Open}
		if parent.member != "" {
			b.member = parent.member + "/" + name
		}
		var err error
		if what := NotDataByName(path.Base(name)); what != "" {
			err = o.notData(b, what)
		} else {
			err = o.open(b)
		}
		if skipped, ok := errors.AsType[*NotData](err); ok {
			o.file.Skipped = append(o.file.Skipped, skipped)
		} else if err != nil {
			return err
		}
	}
	return nil
}

// admit counts a member against the limits, by the size that it declares: the reader fails on one that is longer.
func (o *opener) admit(b blob, member *zip.File) error {
	switch o.unpacked += min(member.UncompressedSize64, maxUnpacked+1); {
	case o.unpacked > maxUnpacked:
		return o.refuse(b, "unpacks to more than the limit of %d GB; split it into several files", maxUnpacked>>30)
	case o.unpacked > smallUnpacked && o.unpacked > maxRatio*uint64(o.size):
		return o.refuse(b, "unpacks to more than the limit of %d times its size; if it is sound, unpack it, or save it as CSV", maxRatio)
	case member.Flags&1 != 0:
		return o.refuse(b, "is protected by a password; unpack it, and load the files in it")
	}
	return nil
}
