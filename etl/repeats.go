package etl

import (
	"context"
	"fmt"
	"slices"

	"atalaya/internal/record"
)

// dropRepeats reports the files that need no reading, and returns the rest.
func (l *loader) dropRepeats(ctx context.Context, a record.Appender) (fresh []*input, err error) {
	copies, seen := map[string][]*input{}, map[string][]*input{}
	for _, in := range l.inputs {
		copies[in.sha256] = append(copies[in.sha256], in)
	}
	for _, in := range l.inputs {
		if slices.ContainsFunc(copies[in.sha256], in.yieldsTo) {
			continue
		}
		if a != nil {
			if in.earlier, err = a.LoadsOf(ctx, in.sha256); err != nil {
				return nil, err
			}
		}
		twin := slices.IndexFunc(seen[in.sha256], func(other *input) bool {
			return sameOptions(other.options, in.options) && slices.Equal(other.publishers.texts, in.publishers.texts) && (other.named || !in.named)
		})
		switch file, loaded := in.repeat(); {
		case loaded:
			l.report.Files = append(l.report.Files, file)
		case twin >= 0:
			l.report.passOver(in.path, "the same as "+seen[in.sha256][twin].path)
		default:
			fresh, seen[in.sha256] = append(fresh, in), append(seen[in.sha256], in)
		}
	}
	return fresh, nil
}

// incidental reports whether the file merely lies in a folder that was given no options.
func (in *input) incidental() bool { return !in.named && in.options == record.Options{} }

// yieldsTo reports whether another source of the same command is more particular about this file.
func (in *input) yieldsTo(other *input) bool {
	return !in.named && in.options != other.options && (other.named || in.incidental())
}

// repeat describes the file if the warehouse has it already. Reading an incidental
// file again would undo the options that it was loaded with, such as --scale.
func (in *input) repeat() (file File, loaded bool) {
	for i, load := range slices.Backward(in.earlier) {
		switch {
		case in.repeats(load):
			file = File{Path: in.path, Load: load.ID, Repeated: true}
			if later := slices.IndexFunc(in.earlier[i+1:], in.overlaps); later >= 0 {
				file.Notices = []string{fmt.Sprintf("It is also load %d, read %s. If that was a mistake, \"atalaya retract %[1]d\".",
					in.earlier[i+1+later].ID, manner(in.earlier[i+1+later].Options))}
			}
			return file, true
		case in.incidental() && load.Options != record.Options{}, in.knownSince(load):
			return File{Path: in.path, Load: load.ID, Repeated: true, manner: " " + manner(load.Options)}, true
		}
	}
	return File{}, false
}

// knownSince holds for last quarter's file in a folder that is loaded with this
// quarter's --vintage. Its figures must not overrule their restatements.
func (in *input) knownSince(load record.Load) bool {
	load.Options.Vintage = in.options.Vintage
	return !in.named && string(load.Vintage) <= in.options.Vintage && in.repeats(load)
}

// noticeOfEarlier tells of a load of the same cells with other options, which stays in force beside a new one.
func (in *input) noticeOfEarlier() []string {
	for _, load := range slices.Backward(in.earlier) {
		if in.overlaps(load) {
			return []string{fmt.Sprintf("It was loaded before, %s. Both loads stand, and the later vintage wins; "+
				"if one is a mistake, retract it.", manner(load.Options))}
		}
	}
	return nil
}

// noticeOfRetraction tells of a retracted file that was left in its folder, and so comes back.
func (in *input) noticeOfRetraction(loads []record.Load) []string {
	if !in.named && slices.ContainsFunc(loads, func(load record.Load) bool { return load.Retracted && load.SHA256 == in.sha256 && in.repeats(load) }) {
		return []string{"It was retracted, and is now in force again. To keep it out, move it from the folder and retract this load too."}
	}
	return nil
}

func (in *input) overlaps(load record.Load) bool {
	return !sameOptions(load.Options, in.options) && (load.Options.Sheet == in.options.Sheet || load.Options.Sheet == "" || in.options.Sheet == "")
}

func manner(options record.Options) string {
	if flags := options.Flags(); flags != "" {
		return "with " + flags
	}
	return "without options"
}

// repeats reports whether a load of the same bytes had the same options and profile text.
func (in *input) repeats(load record.Load) bool {
	if !sameOptions(load.Options, in.options) || in.options.Profile != "" && len(load.Profiles) == 0 {
		return false
	}
	for _, used := range load.Profiles {
		if !slices.ContainsFunc(in.publishers.texts, func(p record.Profile) bool { return p.Text == used.Text }) {
			return false
		}
	}
	return true
}

// sameOptions leaves out the profile, which is identified by its text and not by its path.
func sameOptions(a, b record.Options) bool {
	a.Profile = b.Profile
	return a == b
}
