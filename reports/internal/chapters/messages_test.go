package chapters

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"maps"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"atalaya/internal/catalog"
	"atalaya/internal/settings"
	"atalaya/internal/testkit"
	"atalaya/reports/internal/lang"
)

func messagesOf(t *testing.T, code string) lang.Messages {
	messages, err := Messages(code)
	testkit.Must(t, err)
	return messages
}

// placeholders lists those of a message. The three spellings of a count are one.
func placeholders(text string) []string {
	text = strings.NewReplacer("{count}", "{n}", "{count_capital}", "{n}").Replace(text)
	return slices.Compact(slices.Sorted(slices.Values(lang.Placeholder.FindAllString(text, -1))))
}

func TestLanguagesHaveTheSameMessages(t *testing.T) {
	english, spanish := messagesOf(t, "en"), messagesOf(t, "es")
	all := maps.Clone(english)
	maps.Copy(all, spanish)
	for key := range all {
		switch en, es := english[key], spanish[key]; {
		case en == "" || es == "":
			t.Errorf("%s is missing in one language", key)
		case !slices.Equal(placeholders(en), placeholders(es)):
			t.Errorf("%s has %v in English and %v in Spanish", key, placeholders(en), placeholders(es))
		}
		if base, ok := strings.CutSuffix(key, ".one"); ok && english[base+".other"] == "" {
			t.Errorf("%s has no form for many", base)
		}
	}
}

// walkCode visits the syntax of the product's Go files under a folder of the module.
func walkCode(t *testing.T, folder string, visit func(path string, node ast.Node)) {
	testkit.Must(t, filepath.WalkDir(filepath.Join(testkit.Root(t), folder), func(path string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(path, ".go") || strings.HasSuffix(path, "_test.go") {
			return err
		}
		file, err := parser.ParseFile(token.NewFileSet(), path, nil, parser.SkipObjectResolution)
		if err == nil {
			ast.Inspect(file, func(node ast.Node) bool {
				visit(path, node)
				return true
			})
		}
		return err
	}))
}

func literal(node ast.Node) string {
	if l, ok := node.(*ast.BasicLit); ok && l.Kind == token.STRING {
		text, _ := strconv.Unquote(l.Value)
		return text
	}
	return ""
}

// callOf returns the name of the function that a node calls, and its first argument if that is a literal.
func callOf(node ast.Node) (function, first string) {
	if call, ok := node.(*ast.CallExpr); ok && len(call.Args) > 0 {
		if selector, ok := call.Fun.(*ast.SelectorExpr); ok {
			return selector.Sel.Name, literal(call.Args[0])
		}
	}
	return "", ""
}

var variantSuffix = regexp.MustCompile(`(_anonymous)?(\.(zero|one|other))?$`)

func TestEveryMessageIsUsedAndEveryUseHasAMessage(t *testing.T) {
	messages := messagesOf(t, "en")
	literals := map[string]bool{}
	walkCode(t, "reports", func(path string, node ast.Node) {
		literals[literal(node)] = true
		function, key := callOf(node)
		if key != "" && (function == "Say" && messages[key] == "" || function == "SayN" && (messages[key+".one"] == "" || messages[key+".other"] == "")) {
			t.Errorf("%s: %s(%q) has no message", filepath.Base(path), function, key)
		}
	})
	// A key is written whole, or begins with a literal that a variable completes, or is a section's title or source.
	used := func(key string) bool {
		base := variantSuffix.ReplaceAllString(key, "")
		for i := range key {
			if prefix := key[:i+1]; literals[prefix] && (strings.HasSuffix(prefix, ".") || strings.HasSuffix(prefix, "_") || strings.HasSuffix(prefix, ".e")) {
				return true
			}
			if key[i] == '.' && literals[key[:i]] && (literals[key[i:]] || literals[base[min(i, len(base)):]] && i < len(base) || strings.Contains(key[:i], ".")) {
				return true
			}
		}
		return literals[key] || literals[base]
	}
	for key := range messages {
		if !used(key) {
			t.Errorf("nothing uses the message %s", key)
		}
	}
}

func TestEverythingThatIsNamedByAVariableHasAMessage(t *testing.T) {
	var keys []string
	for _, c := range allChapters() {
		keys = append(keys, c.name+".title", c.name+".source")
		for _, analysis := range c.analyses {
			keys = append(keys, "analysis."+analysis, "method."+analysis)
			walkCode(t, filepath.Join("analytics", "internal"), func(path string, node ast.Node) {
				folder := filepath.Base(filepath.Dir(path))
				if function, cause := callOf(node); function == "Skip" && cause != "" && folder == strings.ReplaceAll(analysis, "_", "") {
					keys = append(keys, "skipped."+analysis+"."+cause)
				}
			})
		}
	}
	for _, name := range catalog.ItemNames() {
		keys = append(keys, "item."+name)
	}
	for _, event := range catalog.Events {
		keys = append(keys, "coverage.events.kind."+string(event))
	}
	for _, rule := range settings.DefaultCommon().Alerts.Rules() {
		keys = append(keys, "indicator."+rule.Indicator, "alert.reason."+rule.Indicator)
	}
	messages := messagesOf(t, "en")
	for _, key := range keys {
		if messages[key] == "" {
			t.Errorf("there is no message %s", key)
		}
	}
}
