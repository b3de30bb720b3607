// Package demotest gives tests the demo's synthetic economy as a warehouse.
package demotest

import (
	"path/filepath"
	"testing"

	"atalaya/etl"
	"atalaya/internal/demo"
	"atalaya/internal/settings"
	"atalaya/internal/testkit"
	"atalaya/store"
)

// Warehouse loads the demo's files into a new warehouse, and returns it with
// the path of the demo's settings. It makes no run.
func Warehouse(t testing.TB) (w *store.Warehouse, settingsFile string) {
	t.Helper()
	dir := t.TempDir()
	_, err := demo.Write(dir)
	testkit.Must(t, err)
	settingsFile = filepath.Join(dir, demo.SettingsName)
	file, err := settings.Read(settingsFile)
	testkit.Must(t, err)
	common, err := file.Common()
	testkit.Must(t, err)
	var sources []etl.Source
	for _, source := range common.Sources {
		sources = append(sources, etl.Source{Path: file.Path(source.Path), Options: etl.Options(source.Options)})
	}
	w = testkit.Warehouse(t)
	_, err = etl.Load(t.Context(), w, sources, nil)
	testkit.Must(t, err)
	return w, settingsFile
}
