// Package sqltext reads the SQL that a user types: it finds the statements and
// their parameters, and guesses what a misspelt name meant.
package sqltext

import (
	"database/sql"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"atalaya/internal/words"
)

// maxScript bounds what is read from standard input.
const maxScript = 8 << 20

// Read reads a script as shells pipe it and editors save it.
func Read(from io.Reader) (string, error) {
	raw, err := io.ReadAll(io.LimitReader(from, maxScript+1))
	if err != nil {
		return "", err
	}
	if len(raw) > maxScript {
		return "", fmt.Errorf("the query is longer than the limit of %d MB", maxScript>>20)
	}
	text, err := words.Decode(raw)
	if err != nil {
		return "", fmt.Errorf("the query %w", err)
	}
	return text, nil
}

// Statement is one statement of a script.
type Statement struct {
	Text       string
	Parameters []string // as written, such as ":bank" or "?"
	words      []string // its keywords and names
}

// token matches, in SQLite's grammar, a comment, a quoted text or name, a parameter, a word or one other character.
var token = regexp.MustCompile(`--[^\n]*|(?s:/\*.*?(?:\*/|$))|'[^']*'?|"[^"]*"?|` + "`[^`]*`?" + `|\[[^\]]*\]?|[:@$?]?[\w\pL][\w\pL$]*|\S`)

// Split returns the statements of a script, without those that hold only comments.
func Split(script string) []Statement {
	// Text copied from a web page or a document often has no-break spaces, which SQLite takes for letters.
	script = token.ReplaceAllStringFunc(script, func(word string) string {
		if word == "\u00a0" || word == "\ufeff" {
			return " "
		}
		return word
	})
	var statements []Statement
	var current Statement
	start := -1
	for _, span := range append(token.FindAllStringIndex(script, -1), []int{len(script), len(script)}) {
		switch word := script[span[0]:span[1]]; {
		case strings.HasPrefix(word, "--"), strings.HasPrefix(word, "/*"):
		case word == ";" || word == "":
			if start >= 0 {
				statements = append(statements, current)
			}
			current, start = Statement{}, -1
		default:
			if start < 0 {
				start = span[0]
			}
			current.Text = script[start:span[1]]
			current.words = append(current.words, strings.ToLower(strings.Trim(word, "\"`[]")))
			if (word == "?" || len(word) > 1 && strings.ContainsRune(":@$?", rune(word[0]))) && !slices.Contains(current.Parameters, word) {
				current.Parameters = append(current.Parameters, word)
			}
		}
	}
	return statements
}

var (
	assignmentPattern = regexp.MustCompile(`(?s)^[:@$]?(\pL[\w\pL]*)=(.*)$`)
	numberPattern     = regexp.MustCompile(`^-?((0|[1-9]\d*)(\.\d+)?|\.\d+)([eE][-+]?\d+)?$`)
)

// Bind turns name=value assignments into the arguments of the statements.
func Bind(statements []Statement, assignments []string) ([]any, error) {
	var names []string
	var arguments []any
	for _, assignment := range assignments {
		parts := assignmentPattern.FindStringSubmatch(assignment)
		if parts == nil {
			return nil, fmt.Errorf("-p %s: write it as name=value, such as bank=001", assignment)
		}
		if slices.Contains(names, parts[1]) {
			return nil, fmt.Errorf("-p gives %s twice", parts[1])
		}
		names = append(names, parts[1])
		arguments = append(arguments, sql.Named(parts[1], valueOf(parts[2])))
	}
	for _, statement := range statements {
		for _, parameter := range statement.Parameters {
			if parameter[0] == '?' || !assignmentPattern.MatchString(parameter+"=") {
				return nil, fmt.Errorf("the parameter %s has no name; write it as :name, and pass -p name=value", parameter)
			}
			if !slices.Contains(names, parameter[1:]) {
				return nil, fmt.Errorf("the query needs a value for %s; pass -p %s=VALUE", parameter, parameter[1:])
			}
		}
	}
	return arguments, nil
}

// valueOf takes what is written as a number for one, and the rest for text.
// A code such as 001 stays text for its zeros; one such as 50177 becomes a
// number, which SQLite turns back into text to compare it with a text column.
func valueOf(text string) any {
	if len(text) >= 2 && text[0] == '\'' && text[len(text)-1] == '\'' {
		return text[1 : len(text)-1]
	}
	if !numberPattern.MatchString(text) {
		return text
	}
	if whole, err := strconv.ParseInt(text, 10, 64); err == nil {
		return whole
	}
	if number, err := strconv.ParseFloat(text, 64); err == nil {
		return number
	}
	return text
}
