package picture

import (
	"bytes"
	"errors"

	"github.com/fogleman/gg"
	"golang.org/x/image/font/gofont/goregular"
	"golang.org/x/image/font/opentype"
)

type raster struct{ *gg.Context }

const mostPixels = 60e6

// PNG draws the diagram at twice its size, if that is not too large.
func (d *Diagram) PNG() ([]byte, error) {
	l, scale := d.layOut(), 2.0
	if 4*l.size.x*l.size.y > mostPixels {
		scale = 1
	}
	if l.size.x*l.size.y > mostPixels {
		return nil, errors.New("the picture would have more than 60 million pixels; write SVG instead")
	}
	font, err := opentype.Parse(goregular.TTF)
	if err != nil {
		return nil, err
	}
	face, err := opentype.NewFace(font, &opentype.FaceOptions{Size: 13 * scale, DPI: 72})
	if err != nil {
		return nil, err
	}
	r := raster{gg.NewContext(int(l.size.x*scale), int(l.size.y*scale))}
	r.SetHexColor(paper)
	r.Clear()
	r.Scale(scale, scale)
	r.SetLineWidth(1.3 * scale)
	r.SetFontFace(face)
	l.paint(r)
	var file bytes.Buffer
	err = r.EncodePNG(&file)
	return file.Bytes(), err
}

func (r raster) finish(s style) {
	l := styles[s]
	if l.fill != "" {
		r.SetHexColor(l.fill)
		r.FillPreserve()
	}
	if r.SetDash(); l.dashed {
		r.SetDash(9, 8)
	}
	r.SetHexColor(l.stroke)
	r.Stroke()
}

func (raster) group(_ node, paint func()) { paint() }

func (r raster) circle(s style, centre point, radius float64) {
	r.DrawCircle(centre.x, centre.y, radius)
	r.finish(s)
}

func (r raster) rectangle(s style, centre, half point, corner float64) {
	r.DrawRoundedRectangle(centre.x-half.x, centre.y-half.y, 2*half.x, 2*half.y, corner)
	r.finish(s)
}

func (r raster) curve(s style, p []point) {
	for r.MoveTo(p[0].x, p[0].y); len(p) > 3; p = p[3:] {
		r.CubicTo(p[1].x, p[1].y, p[2].x, p[2].y, p[3].x, p[3].y)
	}
	r.finish(s)
}

func (r raster) polygon(s style, points ...point) {
	for _, p := range points {
		r.LineTo(p.x, p.y)
	}
	r.ClosePath()
	r.finish(s)
}

// text is drawn unscaled, since the face has the size already.
func (r raster) text(s style, centre point, text string) {
	x, y := r.TransformPoint(centre.x, centre.y+4.5)
	r.Push()
	defer r.Pop()
	r.Identity()
	if s == "note" {
		// A border keeps a label legible where a line crosses it.
		r.SetHexColor(paper)
		for _, by := range []point{{-2, -2}, {-2, 2}, {2, -2}, {2, 2}, {0, 3}, {0, -3}, {3, 0}, {-3, 0}} {
			r.DrawStringAnchored(clipped(text), x+by.x, y+by.y, 0.5, 0)
		}
	}
	r.SetHexColor(styles[s].fill)
	r.DrawStringAnchored(clipped(text), x, y, 0.5, 0)
}
