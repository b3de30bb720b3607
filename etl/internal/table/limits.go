package table

// The limits on a source file. The manual lists them.
const (
	maxFileSize   = 2 << 30 // bytes in a file
	maxUnpacked   = 2 << 30 // bytes in all the members of a ZIP or workbook, at every depth
	maxRatio      = 200     // of unpacked size to the file's, beyond smallUnpacked; tables reach 5 to 50
	smallUnpacked = 64 << 20
	maxHeld       = 256 << 20 // bytes that must be held in memory: inner ZIPs, .xls files, a workbook's texts
	maxDepth      = 3         // ZIPs within one another
	maxMembers    = 20_000    // members and sheets of one file
	maxColumns    = 16_384    // as in Excel
	maxCellLength = 32_767    // characters, as in Excel
	maxLineSize   = 4 << 20   // bytes in one row of a text file, or one element of a workbook
)
