package etl

import (
	"fmt"
	"slices"

	"atalaya/etl/internal/profile"
	"atalaya/internal/record"
)

// system keeps a warehouse to one supervisor's banks. Those of two would be
// added into one total across currencies, and their codes could collide.
type system struct {
	profile string // the built-in profile that read the first banks
	file    string // and their file
	stored  bool   // which is in the warehouse
}

// bankProfile returns the built-in profile of banks among those that read a file, or "".
func bankProfile(used []record.Profile) string {
	builtIn, err := allBuiltIn()
	for _, u := range used {
		if err == nil && slices.ContainsFunc(builtIn.profiles, func(p *profile.Profile) bool { return p.Name == u.Name && p.DescribesBanks() }) {
			return u.Name
		}
	}
	return ""
}

func systemOf(loads []record.Load) system {
	for _, load := range loads {
		if name := bankProfile(load.Profiles); name != "" && !load.Retracted {
			return system{name, load.File, true}
		}
	}
	return system{}
}

// admit refuses a file of another supervisor than the first.
func (s *system) admit(path string, used []record.Profile) error {
	for i := range used {
		switch name := bankProfile(used[i : i+1]); {
		case name == "" || name == s.profile:
		case s.profile == "":
			*s = system{profile: name, file: path}
		default:
			other := s.file
			if s.stored {
				other = "the warehouse"
			}
			return fmt.Errorf("%s has the banks of one country (profile %s), and %s those of another (%s), which would be added into one total; "+
				"keep a warehouse for each, in a folder of its own or with --db %[2]s.db", path, name, other, s.profile)
		}
	}
	return nil
}
