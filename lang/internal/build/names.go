package build

import "github.com/rpncheck/rpncheck/internal/source"

// A Mention is a name at the position where the file has it.
type Mention struct {
	Text string
	At   source.Pos
}

// A NameTable numbers names in the order they first come.
type NameTable struct {
	Names []string
	Index map[string]int
}

// NewNameTable returns a table with room for so many names.
func NewNameTable(room int) NameTable {
	return NameTable{make([]string, 0, room), make(map[string]int, room)}
}

// Intern returns the number of a name, which it adds if need be.
func (t *NameTable) Intern(name string) (index int, isNew bool) {
	if index, ok := t.Index[name]; ok {
		return index, false
	}
	if t.Index == nil {
		t.Index = map[string]int{}
	}
	t.Index[name] = len(t.Names)
	t.Names = append(t.Names, name)
	return len(t.Names) - 1, true
}

// Show returns a name as a message gives it.
func (t *NameTable) Show(index int) string { return source.Show(t.Names[index]) }
