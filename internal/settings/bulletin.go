package settings

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	_ "image/jpeg" // for the logo
	_ "image/png"  // for the logo
	"regexp"
)

// Bulletin holds the settings of the printed bulletin.
type Bulletin struct {
	Institution string     `toml:"institution,omitempty" doc:"The publisher, on the cover and in the running header." example:"'Central Bank'"`
	Title       string     `toml:"title,omitempty"       doc:"Replaces the title 'Financial Stability Bulletin'." example:"'Banking System Report'"`
	Language    string     `toml:"language"              doc:"The language, unless --lang is given." oneof:"en es"`
	Currency    string     `toml:"currency,omitempty"    doc:"The currency's name in the plural, or its code." example:"'pesos'"`
	Logo        string     `toml:"logo,omitempty"        doc:"A PNG or JPEG file for the cover." example:"'logo.png'"`
	Accent      string     `toml:"accent"                doc:"The accent colour, as #RRGGBB."`
	Paper       string     `toml:"paper"                 doc:"The size of the page." oneof:"A4 Letter"`
	Chapters    []string   `toml:"chapters"              doc:"The chapters to include." oneof:"ieb ratios merton iis companies liquidity credit_var backtest banks coverage methods"`
	Synthetic   bool       `toml:"synthetic"             doc:"Says on every page that the data are synthetic."`
	Commentary  Commentary `toml:"commentary"`
}

// Commentary names a text file of the analyst's own words for each chapter.
type Commentary struct {
	Summary   string `toml:"summary,omitempty"    doc:"A text file to print after the key findings." example:"'summary.txt'"`
	IEB       string `toml:"ieb,omitempty"        doc:"A text file to print in the chapter on the stability index." example:"'ieb.txt'"`
	Ratios    string `toml:"ratios,omitempty"     doc:"A text file to print in the chapter on soundness ratios." example:"'ratios.txt'"`
	Merton    string `toml:"merton,omitempty"     doc:"A text file to print in the chapter on market signals." example:"'merton.txt'"`
	IIS       string `toml:"iis,omitempty"        doc:"A text file to print in the chapter on implied solvency." example:"'iis.txt'"`
	Companies string `toml:"companies,omitempty"  doc:"A text file to print in the chapter on companies and provisions." example:"'companies.txt'"`
	Liquidity string `toml:"liquidity,omitempty"  doc:"A text file to print in the chapter on liquidity." example:"'liquidity.txt'"`
	CreditVaR string `toml:"credit_var,omitempty" doc:"A text file to print in the chapter on reserve counterparties." example:"'credit_var.txt'"`
	Backtest  string `toml:"backtest,omitempty"   doc:"A text file to print in the chapter on the track record." example:"'backtest.txt'"`
}

func defaultBulletin() Bulletin {
	return Bulletin{
		Language: "en", Accent: "#1B3A5C", Paper: "A4",
		Chapters: []string{"ieb", "ratios", "merton", "iis", "companies", "liquidity", "credit_var", "backtest", "banks", "coverage", "methods"},
	}
}

var colourPattern = regexp.MustCompile(`^#[0-9A-Fa-f]{6}$`)

// Validate checks the accent colour.
func (b Bulletin) Validate() error {
	if !colourPattern.MatchString(b.Accent) {
		return fmt.Errorf("setting bulletin.accent: %q is not a colour; write it as '#1B3A5C'", b.Accent)
	}
	return nil
}

// Attachments reads the files that the bulletin's settings name. A run stores
// them as "logo" and as "commentary.<chapter>", the latter in UTF-8.
func (f *File) Attachments(b Bulletin) (map[string][]byte, error) {
	files := map[string][]byte{}
	if b.Logo != "" {
		logo, err := readSmall(f.Path(b.Logo))
		if err != nil {
			return nil, fmt.Errorf("setting bulletin.logo: %w", err)
		}
		if err := checkLogo(logo); err != nil {
			return nil, fmt.Errorf("setting bulletin.logo: %s %w", b.Logo, err)
		}
		files["logo"] = logo
	}
	c := b.Commentary
	for _, named := range [][2]string{
		{"summary", c.Summary}, {"ieb", c.IEB}, {"ratios", c.Ratios}, {"merton", c.Merton}, {"iis", c.IIS},
		{"companies", c.Companies}, {"liquidity", c.Liquidity}, {"credit_var", c.CreditVaR}, {"backtest", c.Backtest},
	} {
		if chapter, path := named[0], named[1]; path != "" {
			text, err := ReadText(f.Path(path))
			if err != nil {
				return nil, fmt.Errorf("setting bulletin.commentary.%s: %w", chapter, err)
			}
			files["commentary."+chapter] = []byte(text)
		}
	}
	return files, nil
}

// checkLogo reads the whole picture, since a run that stored a damaged one could never be printed.
func checkLogo(file []byte) error {
	const mostPixels = 25e6
	size, _, err := image.DecodeConfig(bytes.NewReader(file))
	if err != nil {
		return errors.New("is not a PNG or JPEG picture")
	}
	if float64(size.Width)*float64(size.Height) > mostPixels {
		return fmt.Errorf("has %d by %d pixels, and the limit is 25 million in all; save it about 1,000 pixels wide", size.Width, size.Height)
	}
	if _, _, err := image.Decode(bytes.NewReader(file)); err != nil {
		return errors.New("is cut short or damaged; save the picture again")
	}
	return nil
}
