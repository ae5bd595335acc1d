package main

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/rpncheck/rpncheck/checker"
	"github.com/rpncheck/rpncheck/lang"
)

// modelFlags say which system a file stands for.
type modelFlags struct {
	Strategy         lang.Strategy `placeholder:"NAME" help:"forward, backtrack, causal, out-of-causal or collective (default: the model's)."`
	Define           defines       `short:"D" placeholder:"NAME=VALUE" help:"Override a const of the model. May be repeated."`
	IgnoreConditions bool          `help:"Read Declare constraints without their data and time conditions."`
}

// searchFlags bound a search. Their zero values, which no flag accepts, stand for the defaults.
type searchFlags struct {
	MaxFires  fireCount   `placeholder:"K" help:"Cut a forward step that already has K occurrences that are not undone (default: raised as needed, for a few seconds)."`
	MaxTokens tokenCount  `placeholder:"K" help:"Cut a step that would leave more than K tokens in the marking. Not for reversing nets."`
	MaxStates stateCount  `placeholder:"N" help:"Stop a search at N states."`
	Workers   workerCount `placeholder:"N" help:"Threads that search (default: one per processor)."`
	Memory    byteSize    `placeholder:"SIZE" help:"Memory to use before states move to disk, such as 512MB or 1.5GiB (default: a share of the machine's)."`
	Fair      fairness    `placeholder:"KIND" help:"For LTL, count only fair runs: weak or strong for transitions, forward for runs that stop undoing. May be repeated."`
	Progress  interval    `placeholder:"INTERVAL" help:"Write the progress to standard error as a plain line this often, such as 30s, for logs and batch jobs."`
	NoReduce  bool        `help:"Use no reductions; reachability and deadlock traces are then shortest ones."`
}

// A storeFlag is for the commands that search one system.
type storeFlag struct {
	Store string `placeholder:"DIR" help:"Keep the run in this folder, and go on from what it holds."`
}

func (f storeFlag) check(constants sweep) error {
	if f.Store != "" && constants.several() {
		return errors.New("a store keeps one model, so --store cannot go with a sweep; give -D one value, and each value a folder of its own")
	}
	return nil
}

const (
	mostFires   = 1_000_000
	mostTokens  = 1_000_000_000_000_000_000
	mostTraces  = 1000
	mostWorkers = 1024
	leastMemory = 1 << 10
	mostMemory  = 1 << 50
)

type (
	fireCount   int
	tokenCount  int64
	stateCount  int64
	workerCount int
	traceCount  int
	byteSize    int64
	interval    time.Duration
)

// A timeLimit keeps its spelling, so that messages repeat it as it was typed.
type timeLimit struct {
	duration time.Duration
	text     string
}

type fairness struct {
	transitions checker.Fairness
	forward     bool
}

func (f *fairness) UnmarshalText(text []byte) error {
	for kind := range strings.SplitSeq(string(text), ",") {
		switch kind {
		case "weak":
			f.transitions = max(f.transitions, checker.WeaklyFair)
		case "strong":
			f.transitions = checker.StronglyFair
		case "forward":
			f.forward = true
		default:
			return fmt.Errorf("%q is not weak, strong or forward", kind)
		}
	}
	return nil
}

func (c *fireCount) UnmarshalText(text []byte) error   { return parseCount(c, text, mostFires) }
func (c *tokenCount) UnmarshalText(text []byte) error  { return parseCount(c, text, mostTokens) }
func (c *stateCount) UnmarshalText(text []byte) error  { return parseCount(c, text, math.MaxInt64) }
func (c *traceCount) UnmarshalText(text []byte) error  { return parseCount(c, text, mostTraces) }
func (c *workerCount) UnmarshalText(text []byte) error { return parseCount(c, text, mostWorkers) }

func parseCount[T ~int | ~int64](count *T, text []byte, most T) error {
	value, err := strconv.ParseInt(string(text), 10, 64)
	if err != nil || value < 1 || value > int64(most) {
		return fmt.Errorf("%q is not a whole number from 1 to %d", text, most)
	}
	*count = T(value)
	return nil
}

func (l *timeLimit) UnmarshalText(text []byte) error {
	duration, err := time.ParseDuration(string(text))
	if err != nil || duration <= 0 {
		return fmt.Errorf("%q is not a positive time with a unit, such as 500ms, 30s or 1h30m", text)
	}
	*l = timeLimit{duration, string(text)}
	return nil
}

func (i *interval) UnmarshalText(text []byte) error {
	var limit timeLimit
	err := limit.UnmarshalText(text)
	*i = interval(limit.duration)
	return err
}

// UnmarshalText reads MB and MiB alike as 2^20, as people do for memory.
func (s *byteSize) UnmarshalText(text []byte) error {
	parts := regexp.MustCompile(`^(\d+(?:\.\d+)?) ?(?:([kmgt])(?:i?b)?|b)?$`).FindStringSubmatch(strings.ToLower(string(text)))
	if parts == nil {
		return fmt.Errorf("%q is not a size such as 512MB or 1.5GiB", text)
	}
	size, err := strconv.ParseFloat(parts[1], 64)
	if unit := parts[2]; unit != "" {
		size = math.Ldexp(size, 10*(1+strings.Index("kmgt", unit)))
	}
	if err != nil || size < leastMemory || size > mostMemory {
		return fmt.Errorf("%q is not a size from 1KB to 1024TB, such as 512MB", text)
	}
	*s = byteSize(size)
	return nil
}
