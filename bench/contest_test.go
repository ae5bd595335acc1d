package main

import (
	"errors"
	"io/fs"
	"maps"
	"testing"
	"time"

	"github.com/rpncheck/rpncheck/bench/internal/contest"
	"github.com/rpncheck/rpncheck/internal/testkit/unboxed"
	"github.com/rpncheck/rpncheck/lang"
)

// Larger instances get only the first two examinations here; "go run ./bench contest" runs all.
const quickStates = 10_000

func TestSmallSetGetsTheAgreedAnswers(t *testing.T) {
	w := runner{dir: t.TempDir(), contest: "../../shared/mcc", timeout: 5 * time.Minute}
	instances, err := w.instances("small")
	if errors.Is(err, fs.ErrNotExist) {
		t.Skip("the folder of contest instances is not beside the checkout")
	}
	if err := errors.Join(err, w.buildRpncheck()); err != nil {
		t.Fatal(err)
	}
	for _, instance := range instances {
		t.Run(instance.Name, func(t *testing.T) {
			t.Parallel()
			dir, err := instance.Unpack(t.TempDir())
			if err != nil {
				t.Fatal(err)
			}
			chosen := examinations
			if size, err := instance.Size(); err != nil || size.States > quickStates || size.Edges > 10*quickStates {
				chosen = examinations[:2]
			}
			for _, examination := range chosen {
				if score, _, err := w.examine(instance, dir, examination); err != nil || score.Right == 0 || score.Wrong+score.Missing > 0 {
					t.Errorf("%s: %+v, %v", examination, score, err)
				}
			}
		})
	}
}

func TestScore(t *testing.T) {
	agreed := contest.ParseResults("net Exam\nFORMULA a TRUE X\nFORMULA b FALSE X\nFORMULA c ? X\nSTATE_SPACE STATES 7 X\n")
	if want := (contest.Results{"a": "TRUE", "b": "FALSE", "STATES": "7"}); !maps.Equal(agreed, want) {
		t.Errorf("got %v, want %v", agreed, want)
	}
	got := contest.Results{"a": "TRUE", "b": "TRUE", "c": "TRUE"}.Score(agreed)
	if want := (contest.Score{Right: 1, Wrong: 1, Missing: 1}); got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestPromela(t *testing.T) {
	net, err := unboxed.Parse("net.rpn", []byte("net n: pt\nplace a = 4\nplace b\nplace c = 1\ntransition t { in a: 2, c; out b, c }"), lang.Options{})
	if err != nil {
		t.Fatal(err)
	}
	const want = `unsigned p0 : 3 = 4;
unsigned p1 : 3 = 0;
unsigned p2 : 3 = 1;
active proctype net() {
  do
  :: d_step { p0 >= 2 && p2 >= 1; p0 = p0-2; p1 = p1+1 }
  od
}
`
	if got, err := promela(net, 4); got != want || err != nil {
		t.Errorf("got %s, %v", got, err)
	}
}
