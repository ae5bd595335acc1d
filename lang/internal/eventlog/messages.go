package eventlog

import (
	"slices"
	"strings"
	"unicode"

	"github.com/rpncheck/rpncheck/internal/source"
	"github.com/rpncheck/rpncheck/lang/internal/build"
)

type direction int

const (
	unstated direction = iota
	sends
	receives
)

// verbs give a direction even within the name of an event.
var verbs = map[string]direction{
	"send": sends, "sends": sends, "sent": sends, "sending": sends, "snd": sends, "publish": sends,
	"receive": receives, "receives": receives, "received": receives, "receiving": receives, "recv": receives, "rcv": receives, "consume": receives,
}

// directions are the values of a direction column.
var directions = func() map[string]direction {
	words := map[string]direction{}
	for word, d := range verbs {
		words[word] = d
	}
	for word := range strings.FieldsSeq("s out output outgoing outbound tx emit produce producer sender ! > ->") {
		words[word] = sends
	}
	for word := range strings.FieldsSeq("r in input incoming inbound rx consumer receiver ? < <-") {
		words[word] = receives
	}
	return words
}()

// directionOfName finds the verb in "send_order", "Order received" or "recvAck".
func directionOfName(name string) (found direction) {
	var spaced strings.Builder
	previous := ' '
	for _, r := range name {
		if unicode.IsUpper(r) && unicode.IsLower(previous) {
			spaced.WriteByte(' ')
		}
		spaced.WriteRune(unicode.ToLower(r))
		previous = r
	}
	for word := range strings.FieldsFuncSeq(spaced.String(), func(r rune) bool { return !unicode.IsLetter(r) }) {
		if d := verbs[word]; d != unstated && found != unstated && d != found {
			return unstated
		} else if d != unstated {
			found = d
		}
	}
	return found
}

// An end is an event that sends or receives a message.
type end struct {
	event int
	mention
}

// A delivery is a message from one component to another.
type delivery struct{ from, to end }

// groupByMessage returns the ids, and the ends of each in the order of the events.
func groupByMessage(report *source.Report, events []event) (ids build.NameTable, ends [][]end) {
	for i, e := range events {
		named := unstated
		if len(e.mentions) > 0 && e.mentions[0].direction == unstated {
			named = directionOfName(e.name.text)
		}
		for _, m := range e.mentions {
			report.Poll()
			id, isNew := ids.Intern(m.text)
			if isNew {
				ends = append(ends, nil)
			}
			if m.direction == unstated {
				m.direction = named
			}
			ends[id] = append(ends[id], end{i, m})
		}
	}
	return ids, ends
}

// matchMessages pairs each receipt with its sending. A message to oneself needs no delivery, as the component is in order anyway.
func matchMessages(report *source.Report, events []event) (deliveries []delivery) {
	ids, endsByID := groupByMessage(report, events)
	var lost, early, repeated tally
	var sent []string
	var unsent []end
	type receipt struct {
		id        int
		component string
	}
	received := map[receipt]bool{}
	for id, ends := range endsByID {
		sender := slices.IndexFunc(ends, func(e end) bool { return e.direction == sends })
		if sender < 0 {
			sender = slices.IndexFunc(ends, func(e end) bool { return e.direction == unstated })
		}
		if sender < 0 {
			unsent = append(unsent, ends[0])
			continue
		}
		from, shown := ends[sender], ids.Show(id)
		if sent = append(sent, from.text); len(ends) == 1 {
			lost.add(from.at, "the message %s is sent but never received", shown)
		}
		for i, to := range ends {
			report.Poll()
			a, b := events[from.event], events[to.event]
			switch r := (receipt{id, b.component.text}); {
			case report.Full():
				return nil
			case i == sender:
			case to.direction == sends:
				report.Errorf(to.at, "the message %s is sent twice, also on %s", shown, report.File.Cite(from.at)).
					Hintf("give each sending an id of its own, with no space in it")
			case a.component.text != b.component.text:
				if deliveries = append(deliveries, delivery{from, to}); received[r] {
					repeated.add(to.at, "%s receives the message %s again", source.Show(r.component), shown)
				}
				if received[r] = true; byTime(b, a) < 0 {
					early.add(to.at, "the message %s is received at an earlier time than it is sent; the clocks are taken to differ", shown)
				}
			case to.event <= from.event:
				report.Errorf(to.at, "%s receives the message %s before it sends it, on %s", source.Show(r.component), shown, report.File.Cite(from.at)).
					Hintf("check the id, and the order of the rows")
			}
		}
	}
	for _, to := range unsent[:min(len(unsent), source.MaxDiagnostics+1)] {
		note := report.Errorf(to.at, "the message %s is received but never sent", source.Show(to.text))
		note.Hintf("add the row that sends it, or remove the id")
		if near, ok := source.Nearest(to.text, sent); ok {
			note.Hintf("did you mean %s? Otherwise add the row that sends it", source.Show(near))
		}
	}
	lost.warn(report, "if it was not lost, check the id where it is received")
	repeated.warn(report, "if it was not delivered twice, check the id")
	early.warn(report, "check the id and the times")
	return deliveries
}
