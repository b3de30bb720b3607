// Package atalaya is the root of a financial-stability warehouse. It holds the
// warehouse's schema; the packages etl, store, analytics and reports do the work.
package atalaya

import _ "embed" // for the schema

//go:embed schema.sql
var schema string

// Schema returns the SQL that creates an empty warehouse of the current format.
func Schema() string { return schema }
