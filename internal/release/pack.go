package main

import (
	"archive/tar"
	"archive/zip"
	"compress/gzip"
	"errors"
	"io"
	"io/fs"
	"time"
)

// member is a file within an archive.
type member struct {
	name    string
	content []byte
	mode    fs.FileMode
}

// modified dates every member, so that an archive does not depend on when it was built.
var modified = time.Date(2000, 1, 1, 0, 0, 0, 0, time.UTC)

func packTar(to io.Writer, folder string, members []member) error {
	compressor := gzip.NewWriter(to)
	archive := tar.NewWriter(compressor)
	for _, m := range members {
		header := tar.Header{Name: folder + "/" + m.name, Size: int64(len(m.content)), Mode: int64(m.mode), ModTime: modified}
		if err := archive.WriteHeader(&header); err != nil {
			return err
		}
		if _, err := archive.Write(m.content); err != nil {
			return err
		}
	}
	return errors.Join(archive.Close(), compressor.Close())
}

func packZip(to io.Writer, folder string, members []member) error {
	archive := zip.NewWriter(to)
	for _, m := range members {
		header := zip.FileHeader{Name: folder + "/" + m.name, Method: zip.Deflate, Modified: modified}
		header.SetMode(m.mode)
		file, err := archive.CreateHeader(&header)
		if err != nil {
			return err
		}
		if _, err := file.Write(m.content); err != nil {
			return err
		}
	}
	return archive.Close()
}
