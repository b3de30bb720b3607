package store

import (
	"context"
	"fmt"

	"github.com/jmoiron/sqlx"
)

// Retract withdraws loads from the views and from later runs, all of them or
// none. Their rows stay, so the runs that read them are as they were.
func (w *Warehouse) Retract(ctx context.Context, reason string, loads ...int64) error {
	return w.write(ctx, func(tx *sqlx.Tx) error {
		for _, id := range loads {
			found, err := selectLoads(ctx, tx, "WHERE load = ?", id)
			switch {
			case err != nil:
				return err
			case len(found) == 0:
				return fmt.Errorf("there is no load %d; list the loads with: atalaya sql \"SELECT load, file, vintage FROM loads\"", id)
			case found[0].Retracted:
				return fmt.Errorf("load %d (%s) is already retracted; to bring its figures back, load the file again", id, found[0].File)
			}
			if _, err := tx.ExecContext(ctx, "INSERT INTO retractions VALUES (?, ?, ?)", id, w.timestamp(), reason); err != nil {
				return err
			}
		}
		return writeDirectory(ctx, tx, nil)
	})
}
