package source

import "fmt"

// Import gives the text of another file the positions that follow those of f and of its earlier imports.
// So one Pos is enough for a model of many files, and f can place any of them.
func (f *File) Import(imported *File) {
	last := f
	if len(f.imports) > 0 {
		last = f.imports[len(f.imports)-1]
	}
	// The end of a text is a position too.
	imported.start = last.start + Pos(len(last.Text)) + 1
	f.imports = append(f.imports, imported)
}

// Start is the position of the first byte of the text. It is 0 unless the file is imported.
func (f *File) Start() Pos { return f.start }

// Files returns f, and then all that it imports, directly or not.
func (f *File) Files() []*File { return append([]*File{f}, f.imports...) }

// Locate returns the file that holds pos, which is f or one that it imports, and the offset into its Text.
func (f *File) Locate(pos Pos) (file *File, offset int) {
	file = f
	for _, imported := range f.imports {
		if imported.start > pos {
			break
		}
		file = imported
	}
	return file, int(pos - file.start)
}

// ImportAt returns the name of the imported file that holds pos, or "" if f itself does.
func (f *File) ImportAt(pos Pos) string {
	if file, _ := f.Locate(pos); file != f {
		return file.Name
	}
	return ""
}

// Slice returns the text between two positions of one file.
func (f *File) Slice(from, to Pos) string {
	file, offset := f.Locate(from)
	return file.Text[offset : offset+int(to-from)]
}

// Cite words a position for a message: "line 3", or "line 3 of parts.rpn" if the model has several files.
func (f *File) Cite(pos Pos) string {
	if len(f.imports) == 0 {
		return fmt.Sprint("line ", f.Line(pos))
	}
	file, _ := f.Locate(pos)
	return fmt.Sprintf("line %d of %s", f.Line(pos), file.Name)
}
