package eventlog

import (
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/rpncheck/rpncheck/internal/source"
)

// A role is what a column means.
type role int

const (
	componentColumn role = iota
	eventColumn
	sentColumn
	receivedColumn
	messageColumn
	directionColumn
	timeColumn
	dateColumn
	roles
)

// headings has the names of each role, the likeliest first.
var headings = [roles][]string{
	componentColumn: strings.Fields(`component componentname componentid process processname processid service servicename node nodename nodeid
		actor agent participant system host hostname thread threadid pid proc machine device module lifeline resource source`),
	eventColumn:     strings.Fields(`event eventname activity activityname action operation conceptname step task label name eventtype eventid`),
	sentColumn:      idHeadings("sent", "send", "sends", "out", "outgoing", "output", "outputs", "tx", "produces", "emits", "publishes"),
	receivedColumn:  idHeadings("received", "receive", "receives", "recv", "rcv", "in", "incoming", "input", "inputs", "rx", "consumes"),
	messageColumn:   strings.Fields(`messageid messageids msgid msgids mid message messages msg msgs correlationid id ids`),
	directionColumn: strings.Fields(`direction dir messagedirection msgdirection msgdir inout io sendreceive sendrecv type kind eventtype role`),
	timeColumn:      strings.Fields(`time timestamp timetimestamp datetime eventtime ts timems timeus timens times timestampms timestamputc timeutc clock lamport when t`),
	dateColumn:      {"date", "day"},
}

// idHeadings spells each word as in sent, sent ids, sent message id and message sent.
func idHeadings(words ...string) (names []string) {
	for _, word := range words {
		names = append(names, word)
		for _, noun := range []string{"id", "ids", "message", "messages", "messageid", "messageids", "msg", "msgs", "msgid", "msgids"} {
			names = append(names, word+noun, noun+word)
		}
	}
	return names
}

func isPunctuation(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }

// normalise makes "Message-ID" and "message_id" one heading.
func normalise(heading string) string {
	return strings.ToLower(strings.Join(strings.FieldsFunc(norm.NFKC.String(heading), isPunctuation), ""))
}

func roleOf(heading string) (r role, rank int, known bool) {
	heading = normalise(heading)
	for r := range roles {
		if rank := slices.Index(headings[r], heading); rank >= 0 {
			return r, rank, true
		}
	}
	return 0, 0, false
}

// columns has the index of the column for each role, or absent.
type columns [roles]int

const absent = -1

func (c columns) has(r role) bool { return c[r] != absent }

// of returns an empty cell if there is no such column.
func (c columns) of(row []cell, r role) cell {
	if !c.has(r) {
		return cell{at: row[0].at}
	}
	return row[c[r]]
}

// chooseColumns gives each role the column with its likeliest heading, and says which are left over.
func chooseColumns(report *source.Report, header []cell, rows [][]cell) (c columns) {
	names := make([]string, len(header))
	for i, heading := range header {
		report.Poll()
		names[i] = normalise(heading.text)
	}
	for r := range roles {
		c[r] = absent
		for _, name := range headings[r] {
			i := slices.Index(names, name)
			if i < 0 || slices.Contains(c[:r], i) || r == directionColumn && !holdsDirections(name, rows, i) {
				continue
			}
			if again := slices.Index(names[i+1:], name); again >= 0 {
				report.Errorf(header[i+1+again].at, "two columns are called %s", source.Show(header[i].text)).Hintf("rename or remove one")
			}
			c[r] = i
			break
		}
	}
	if !c.has(componentColumn) || !c.has(eventColumn) {
		missing := "component"
		if c.has(componentColumn) {
			missing = "event"
		}
		note := report.Errorf(header[0].at, "the header of the event log has no %s column", missing).Hintf(headerHint)
		if near, ok := source.Nearest(missing, names); ok {
			note.Hintf("rename the column %s to %s", source.Show(near), missing)
		}
		return c
	}
	if c.has(sentColumn) && c.has(receivedColumn) || !c.has(messageColumn) {
		c[messageColumn], c[directionColumn] = absent, absent
	} else {
		c[sentColumn], c[receivedColumn] = absent, absent
	}
	if !c.has(timeColumn) {
		c[timeColumn], c[dateColumn] = c[dateColumn], absent
	} else if c.has(dateColumn) && !holdsTimesOfDay(rows, c[timeColumn]) {
		c[dateColumn] = absent
	}
	c.warnOfUnused(report, header)
	return c
}

const headerHint = "start the file with a line such as: component,event,sent,received"

// holdsDirections tells whether a column with a vague heading, such as type, is about sending and receiving.
func holdsDirections(heading string, rows [][]cell, column int) bool {
	return strings.Contains(heading, "dir") || slices.ContainsFunc(rows, func(row []cell) bool {
		return column < len(row) && directions[strings.ToLower(row[column].text)] != unstated
	})
}

var timeOfDay = source.Pattern(`^\d\d?:`)

func holdsTimesOfDay(rows [][]cell, column int) bool {
	return slices.ContainsFunc(rows, func(row []cell) bool { return column < len(row) && timeOfDay().MatchString(row[column].text) })
}

func (c columns) warnOfUnused(report *source.Report, header []cell) {
	var unused []string
	at := header[0].at
	for i, heading := range slices.Backward(header) {
		if !slices.Contains(c[:], i) {
			unused, at = append(unused, source.Quote(source.Clip(heading.text, 40))), heading.at
		}
	}
	slices.Reverse(unused)
	ignored := "these columns are ignored: " + source.List(unused, "and")
	switch silent := !c.has(sentColumn) && !c.has(receivedColumn) && !c.has(messageColumn); {
	case silent && unused == nil:
		report.Warnf(at, "no column holds message ids, so the components are independent").Hintf("add the columns sent and received")
	case silent:
		report.Warnf(at, "no column holds message ids, so the components are independent; %s", ignored).Hintf("call the columns of ids sent and received, or message")
	case unused != nil:
		report.Warnf(at, "%s", ignored).Hintf("a log uses component, event, time, and either sent and received or message and direction")
	}
}
