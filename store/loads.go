package store

import (
	"context"
	"encoding/json"
	"fmt"
	"time"

	"github.com/jmoiron/sqlx"

	"atalaya/internal/calendar"
	"atalaya/internal/record"
)

func (w books) Loads(ctx context.Context) ([]record.Load, error) {
	loads, err := selectLoads(ctx, w.db, "")
	return loads, w.explain(err)
}

func selectLoads(ctx context.Context, q sqlx.QueryerContext, where string, args ...any) ([]record.Load, error) {
	var rows []struct {
		Load, Size            int64
		File, SHA256, Options string
		Vintage               calendar.Date
		Figures, Reader       int
		LoadedAt              string `db:"loaded_at"`
		Program               string
		Retracted             bool
	}
	err := sqlx.SelectContext(ctx, q, &rows, `
		SELECT load, file, sha256, size, vintage, options, figures, loaded_at, program, reader,
		       load IN (SELECT load FROM retractions) AS retracted
		FROM load_log `+where+" ORDER BY load", args...)
	if err != nil {
		return nil, err
	}
	loads := make([]record.Load, len(rows))
	for i, row := range rows {
		loadedAt, _ := time.Parse(time.RFC3339, row.LoadedAt)
		loads[i] = record.Load{
			ID: row.Load, File: row.File, SHA256: row.SHA256, Size: row.Size, Vintage: row.Vintage,
			Figures: row.Figures, LoadedAt: loadedAt, Program: row.Program, Reader: row.Reader, Retracted: row.Retracted,
		}
		if err := json.Unmarshal([]byte(row.Options), &loads[i].Options); err != nil {
			return nil, fmt.Errorf("the options of load %d are damaged: %w", row.Load, err)
		}
		err := sqlx.SelectContext(ctx, q, &loads[i].Profiles, "SELECT profile, toml FROM load_profiles WHERE load = ? ORDER BY profile", row.Load)
		if err != nil {
			return nil, err
		}
	}
	return loads, nil
}
