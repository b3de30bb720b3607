// Package etl loads files into a warehouse: plain tables in CSV or Excel, and
// supervisors' statements as they are published, singly or in folders and ZIPs.
package etl
