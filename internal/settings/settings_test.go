package settings

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
)

type model struct {
	Window int      `toml:"window" range:"[2,)"`
	Level  float64  `toml:"level" range:"(0,1)"`
	Method string   `toml:"method" oneof:"fast exact"`
	From   string   `toml:"from,omitempty"`
	Banks  []string `toml:"banks,omitempty"`
	Fixed  *float64 `toml:"fixed,omitempty"`
	Joint  bool     `toml:"joint"`
}

func decode(text string, assignments ...string) (Common, model, error) {
	common, m := DefaultCommon(), model{Window: 63, Level: 0.95, Method: "fast"}
	file, err := Parse(text)
	for _, assignment := range assignments {
		if err == nil {
			err = file.Set(assignment)
		}
	}
	if err == nil {
		err = file.Decode(Section{Value: &common}, Section{"model", &m})
	}
	return common, m, err
}

func TestTheCommandLineOverridesTheFile(t *testing.T) {
	want := model{Window: 1000, Level: 0.9, Method: "exact", From: "2020", Banks: []string{"001", "12"}, Fixed: new(0.0), Joint: true}
	for _, banks := range []string{`001,12`, `["001", "12"]`, `[001, 12]`} {
		_, got, err := decode("[model]\nwindow = 5\nlevel = 0.9\nfrom = 2020",
			"model.window=1e3", "model.method = exact", "model.banks="+banks, "model.fixed=0", "model.joint=true")
		if diff := cmp.Diff(want, got); err != nil || diff != "" {
			t.Errorf("with %s: %v %s", banks, err, diff)
		}
	}
}

func TestErrorsNameTheKeyAndTheRemedy(t *testing.T) {
	for text, want := range map[string]string{
		"[model]\nwindw = 3":                 "unknown setting model.windw; did you mean model.window?",
		"[modle]\nwindow = 3":                "did you mean model.window?",
		"level = 0.5":                        "did you mean model.level?",
		"[model]\nseed = 3":                  "did you mean seed?",
		"model = 3":                          "model is a group of settings",
		"[model]\nlevel = 95":                "95 is out of range; it must be above 0 and below 1",
		"[model]\nlevel = nan":               "not a number",
		"[model]\nlevel = 0,95":              "line 2",
		"[model]\nwindow = 2.5":              "not a whole number",
		"[model]\nmethod = 'slow'":           `"slow" is not one of fast, exact`,
		"[model]\njoint = 'yes'":             "not true or false",
		"[[source]]\nitem = 'cash'":          "has no path",
		"[[source]]\npath = \"C:\\data\\x\"": "single quotes",
		"[bulletin]\naccent = 'blue'":        "not a colour",
	} {
		if _, _, err := decode(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gave %v, want %q", text, err, want)
		}
	}
}

func TestSettingsAsEditorsSaveThem(t *testing.T) {
	const text = "[bulletin]\r\ninstitution = 'Perú'\r\n"
	utf16 := []byte{0xFF, 0xFE}
	for _, r := range text {
		utf16 = append(utf16, byte(r), 0)
	}
	for name, content := range map[string]string{
		"UTF-8": text, "BOM": "\ufeff" + text, "UTF-16": string(utf16),
		"Windows-1252": strings.ReplaceAll(text, "ú", "\xfa"), "CR": strings.ReplaceAll(text, "\n", ""),
	} {
		path := filepath.Join(t.TempDir(), "atalaya.toml")
		if err := os.WriteFile(path, []byte(content), 0o666); err != nil {
			t.Fatal(err)
		}
		file, err := Read(path)
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		if common, err := file.Common(); err != nil || common.Bulletin.Institution != "Perú" {
			t.Errorf("%s: %q, %v", name, common.Bulletin.Institution, err)
		}
	}
}

func TestTextInTwoEncodingsIsRefused(t *testing.T) {
	for _, content := range []string{"Señal de Per\xfa", "\ufeffSeñal\xff"} {
		path := filepath.Join(t.TempDir(), "summary.txt")
		if err := os.WriteFile(path, []byte(content), 0o666); err != nil {
			t.Fatal(err)
		}
		if text, err := ReadText(path); err == nil {
			t.Errorf("%q was read as %q", content, text)
		}
	}
}

// Whatever settings are accepted, a run can store them and read them back.
func FuzzAcceptedSettingsSurviveEncoding(f *testing.F) {
	f.Add("seed = 7\n[model]\nfixed = 0.1\nfrom = 2020-01-31\n[[source]]\npath = 'a'\nscale = 1e3", "model.banks=a,b")
	f.Add("[bulletin]\nchapters = []\ntitle = \"a'\\n\"", "alerts.dd=1e-300")
	f.Add("", "bulletin.title=Per\xfa")
	f.Fuzz(func(t *testing.T, text, assignment string) {
		common, m, err := decode(text, assignment)
		if err != nil {
			return
		}
		stored, err := Encode(Section{Value: &common}, Section{"model", &m})
		if err != nil {
			t.Fatal(err)
		}
		commonAgain, again, err := decode(stored)
		if diff := cmp.Diff(m, again, cmpopts.EquateEmpty()) + cmp.Diff(common, commonAgain, cmpopts.EquateEmpty()); err != nil || diff != "" {
			t.Errorf("%v %s\n%s", err, diff, stored)
		}
	})
}
