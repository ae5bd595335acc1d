package formattest

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rpncheck/rpncheck/internal/testkit/unboxed"
	"github.com/rpncheck/rpncheck/lang"
)

// chunks returns the models of testdata/FORMAT.errors.
func chunks(t testing.TB, format string) []string {
	data, err := os.ReadFile(filepath.Join("testdata", format+".errors"))
	if err != nil {
		t.Fatal(err)
	}
	return strings.Split(strings.ReplaceAll(string(data), "\r", ""), "\n---\n")[1:]
}

// Diagnose returns the errors of a model, or else its warnings.
func Diagnose(t *testing.T, name, text string) lang.Diagnostics {
	net, err := unboxed.Parse(name, []byte(text), lang.Options{})
	if err == nil {
		return net.Source.Warnings
	}
	var list lang.Diagnostics
	if !errors.As(err, &list) || len(list) == 0 {
		t.Fatalf("error %v holds no diagnostics", err)
	}
	return list
}

// CheckErrorFiles reads the models of each testdata/ENDING.errors. A line that ends in " ### text" must
// get a diagnostic with that text, and no other line may get one.
func CheckErrorFiles(t *testing.T) {
	files, _ := filepath.Glob(filepath.Join("testdata", "*.errors"))
	if len(files) == 0 {
		t.Fatal("there is no testdata/*.errors")
	}
	for _, file := range files {
		format := strings.TrimSuffix(filepath.Base(file), ".errors")
		for number, chunk := range chunks(t, format) {
			t.Run(fmt.Sprint(format, number+1), func(t *testing.T) {
				wanted := map[int]string{}
				lines := strings.Split(chunk, "\n")
				for i, line := range lines {
					if code, want, ok := strings.Cut(line, " ### "); ok {
						lines[i], wanted[i+1] = code, want
					}
				}
				for _, d := range Diagnose(t, "m."+format, strings.Join(lines, "\n")) {
					headline, _, _ := strings.Cut(d.String(), "\n")
					if want, ok := wanted[d.Line]; !ok || !strings.Contains(headline+"; "+d.Hint, want) {
						t.Errorf("wanted %q, got %v", want, d)
					}
					delete(wanted, d.Line)
				}
				for line, want := range wanted {
					t.Errorf("line %d: missing %q", line, want)
				}
			})
		}
	}
}
