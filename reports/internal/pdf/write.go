package pdf

import (
	"bytes"
	"fmt"
	"image"
	_ "image/jpeg" // for the logo
	"image/png"
	"io"
	"maps"
	"slices"
	"strings"

	"codeberg.org/go-pdf/fpdf"
	"golang.org/x/image/draw"

	"atalaya/reports/internal/doc"
	"atalaya/reports/internal/lang"
)

// Write lays the document out and writes it. It returns the characters that the fonts lack.
func Write(out io.Writer, d doc.Document, locale *lang.Locale) (lacking []rune, err error) {
	l := newLayout(d, locale)
	pages := l.pages()
	if err := locale.Err(); err != nil {
		return nil, err
	}
	w := writer{Fpdf: l.newFile(), lacking: map[rune]bool{}}
	for _, start := range l.starts {
		target := w.AddLink()
		w.SetLink(target, start.y-12, start.page+1)
		w.targets = append(w.targets, target)
	}
	for _, page := range pages {
		w.page(page)
		if page.logo.w > 0 {
			if err := w.logo(d.Logo, page.logo); err != nil {
				return nil, err
			}
		}
	}
	return slices.Sorted(maps.Keys(w.lacking)), w.Output(out)
}

// newFile starts a PDF whose bytes owe nothing to the clock or to the order of a map.
func (l *layout) newFile() *fpdf.Fpdf {
	d := l.document
	f := fpdf.NewCustom(&fpdf.InitType{UnitStr: "pt", Size: fpdf.SizeType{Wd: l.paper.w, Ht: l.paper.h}})
	f.SetCatalogSort(true)
	f.SetCreationDate(d.Period.Time())
	f.SetModificationDate(d.Period.Time())
	f.SetAutoPageBreak(false, 0)
	f.SetTitle(basicPlane(d.Title+", "+d.Edition), true)
	f.SetAuthor(basicPlane(d.Institution), true)
	f.SetSubject(basicPlane(lang.Sentences(append([]string{d.Imprint}, d.Notices...)...)), true)
	f.SetCreator("Atalaya", true)
	f.SetLang(l.Code)
	f.SetDisplayMode("fullwidth", "continuous")
	for i, name := range faceNames {
		// fpdf writes into the bytes that it is given.
		f.AddUTF8FontFromBytes(name, "", slices.Clone(typefaces()[i].file))
	}
	return f
}

// basicPlane replaces the characters above U+FFFF, which fpdf cannot encode.
func basicPlane(text string) string {
	return strings.Map(func(r rune) rune {
		if r > 0xFFFF {
			return replacement
		}
		return r
	}, tidy(text))
}

type writer struct {
	*fpdf.Fpdf
	targets []int // fpdf's link to each section
	lacking map[rune]bool
}

func (w writer) page(c *canvas) {
	w.AddPage()
	w.SetLineJoinStyle("round")
	for _, s := range c.shapes {
		w.shape(s)
	}
	var current style
	for _, t := range c.texts {
		if t.style != current {
			current = t.style
			w.SetFont(faceNames[current.face], "", current.size)
			w.SetFillColor(int(current.colour.R), int(current.colour.G), int(current.colour.B))
			w.SetTextColor(int(current.colour.R), int(current.colour.G), int(current.colour.B))
		}
		if !t.upright {
			w.Text(t.at.x, t.at.y, w.drawable(t))
			continue
		}
		w.TransformBegin()
		w.TransformRotate(90, t.at.x, t.at.y)
		w.Text(t.at.x, t.at.y, w.drawable(t))
		w.TransformEnd()
	}
	for _, l := range c.links {
		w.Link(l.area.x, l.area.y, l.area.w, l.area.h, w.targets[l.section])
	}
	for _, b := range c.bookmarks {
		w.Bookmark(basicPlane(b.title), b.level, b.y-12)
	}
}

func (w writer) drawable(t text) string {
	advances := typefaces()[t.style.face].advances
	return strings.Map(func(r rune) rune {
		if _, ok := advances[r]; !ok {
			w.lacking[r] = true
			return replacement
		}
		return r
	}, t.content)
}

func (w writer) shape(s shape) {
	var paint string
	if s.fill.A > 0 {
		w.SetFillColor(int(s.fill.R), int(s.fill.G), int(s.fill.B))
		paint = "F"
	}
	if p := s.pen; p.width > 0 {
		w.SetDrawColor(int(p.colour.R), int(p.colour.G), int(p.colour.B))
		w.SetLineWidth(p.width)
		w.SetDashPattern(p.dash, 0)
		paint += "D"
	}
	if s.radius > 0 {
		w.Circle(s.points[0].x, s.points[0].y, s.radius, paint)
		return
	}
	w.MoveTo(s.points[0].x, s.points[0].y)
	for _, p := range s.points[1:] {
		w.LineTo(p.x, p.y)
	}
	w.DrawPath(paint)
}

// logo draws the picture at the right of its area. It is laid on white and
// encoded afresh, since fpdf reads only some kinds of PNG and since a file's own metadata should not travel.
func (w writer) logo(file []byte, area box) error {
	picture, _, err := image.Decode(bytes.NewReader(file))
	if err != nil {
		return fmt.Errorf("the logo stored with the run cannot be read: %w", err)
	}
	const sharpness = 6 // pixels to the point
	size := picture.Bounds().Size()
	scale := min(area.w/float64(size.X), area.h/float64(size.Y))
	width, height := scale*float64(size.X), scale*float64(size.Y)
	if scale*sharpness < 1 {
		size = image.Pt(max(int(width*sharpness), 1), max(int(height*sharpness), 1))
	}
	flat := image.NewRGBA(image.Rectangle{Max: size})
	draw.Draw(flat, flat.Bounds(), image.White, image.Point{}, draw.Src)
	draw.CatmullRom.Scale(flat, flat.Bounds(), picture, picture.Bounds(), draw.Over, nil)
	var encoded bytes.Buffer
	if err := png.Encode(&encoded, flat); err != nil {
		return err
	}
	options := fpdf.ImageOptions{ImageType: "PNG"}
	w.RegisterImageOptionsReader("logo", options, &encoded)
	w.ImageOptions("logo", area.right()-width, area.y+(area.h-height)/2, width, height, false, options, 0, "")
	return w.Error()
}
