package reading

import (
	"fmt"
	"strings"
)

// maxFaults is how many faults a refusal lists.
const maxFaults = 20

// Faults gathers the reasons for refusing a load. The zero Faults is empty.
type Faults struct {
	listed []error
	more   bool
}

// Add records a fault, whose text names its place. The faults of another list are added one by one.
func (f *Faults) Add(err error) {
	if other, ok := err.(*Faults); ok { //nolint:errorlint // a wrapped list is one fault
		for _, fault := range other.listed {
			f.Add(fault)
		}
		f.more = f.more || other.more
	} else if len(f.listed) < maxFaults {
		f.listed = append(f.listed, err)
	} else {
		f.more = true
	}
}

// Full reports whether there are more faults than will be listed, so that reading on is of no use.
func (f *Faults) Full() bool { return f.more }

// Any reports whether there is a fault.
func (f *Faults) Any() bool { return len(f.listed) > 0 }

// Err returns the list as an error, or nil if it is empty.
func (f *Faults) Err() error {
	if !f.Any() {
		return nil
	}
	return f
}

// Unwrap returns the faults that are listed.
func (f *Faults) Unwrap() []error { return f.listed }

func (f *Faults) Error() string {
	if len(f.listed) == 1 {
		return f.listed[0].Error()
	}
	var text strings.Builder
	if f.more {
		fmt.Fprintf(&text, "nothing was stored; these are the first %d faults, and there are more:", maxFaults)
	} else {
		fmt.Fprintf(&text, "nothing was stored, because of %d faults:", len(f.listed))
	}
	for _, fault := range f.listed {
		text.WriteString("\n  " + strings.ReplaceAll(fault.Error(), "\n", "\n  "))
	}
	return text.String()
}
