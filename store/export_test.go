package store

// Write is write, for tests that act within a transaction.
var Write = (*Warehouse).write

// SetMigrations stands in for those of later formats, and returns a function that takes them away.
func SetMigrations(scripts ...string) (restore func()) {
	released := migrations
	migrations = append(released[:len(released):len(released)], scripts...)
	return func() { migrations = released }
}
