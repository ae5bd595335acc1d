package store

import (
	"encoding/binary"
	"slices"
	"sort"

	"github.com/rpncheck/rpncheck/internal/system"
)

// A linkLog has the link of each state of a partition, in blocks. The oldest are on disk, and the last is not packed yet.
//
// Parents come in the order of the frontier, so most follow closely on the one before, and a link takes about two bytes.
type linkLog struct {
	disk   *Disk
	writes []linkWrite
	// archived counts the blocks on disk.
	archived int
	packed   [][]byte
	open     []Link
	bytes    int64
	buffer   []byte
}

type linkWrite struct {
	firstBlock int
	blocks     extents
}

const linkRows = 256

// AppendLink packs a link that follows another, as varints. The first is one more than the gap between the
// numbers of their parents, or else 0 and then the parent. The last is the arrival.
func AppendLink(data []byte, before, link Link) []byte {
	parent, arrival := link.Parent(), uint64(link.Arrival())
	switch gap := parent - before.Parent(); {
	case gap.Partition() != 0 || gap > parent:
		data = binary.AppendUvarint(append(data, 0), uint64(parent))
	case (gap.Number()+1)|arrival < 0x80:
		return append(data, byte(gap.Number()+1), byte(arrival))
	default:
		data = binary.AppendUvarint(data, gap.Number()+1)
	}
	return binary.AppendUvarint(data, arrival)
}

// ReadLink unpacks the link that follows another, and returns the data after it. It reports false if the data is cut short.
func ReadLink(data []byte, before Link) (link Link, rest []byte, ok bool) {
	ok = true
	next := func() uint64 {
		value, n := binary.Uvarint(data)
		data, ok = data[max(n, 0):], ok && n > 0
		return value
	}
	var parent ID
	if code := next(); code == 0 {
		parent = ID(next())
	} else {
		parent = before.Parent() + NewID(0, code-1)
	}
	link = NewLink(parent, system.Arrival(next()))
	return link, data, ok
}

// pack packs the full blocks among the open links.
func (l *linkLog) pack() {
	for len(l.open) >= linkRows {
		data, before := l.buffer[:0], Link(0)
		for _, link := range l.open[:linkRows] {
			data, before = AppendLink(data, before, link), link
		}
		block := slices.Clone(data)
		l.buffer, l.packed, l.bytes = data, append(l.packed, block), l.bytes+int64(cap(block))
		l.open = l.open[:copy(l.open, l.open[linkRows:])]
	}
}

func (l *linkLog) blocks() int { return l.archived + len(l.packed) }

func unpackLinks(data []byte, links *[linkRows]Link) {
	var link Link
	for i := range links {
		if data[0] != 0 && data[0]|data[1] < 0x80 {
			link, data = NewLink(link.Parent()+NewID(0, uint64(data[0]-1)), system.Arrival(data[1])), data[2:]
		} else {
			link, data, _ = ReadLink(data, link)
		}
		links[i] = link
	}
}

// unpack reads a full block.
func (l *linkLog) unpack(block int, links *[linkRows]Link) error {
	if block >= l.archived {
		unpackLinks(l.packed[block-l.archived], links)
		return nil
	}
	write := l.writes[sort.Search(len(l.writes), func(i int) bool { return l.writes[i].firstBlock > block })-1]
	return l.disk.read(write.blocks, block-write.firstBlock, func(data []byte) error {
		unpackLinks(data, links)
		return nil
	})
}

// keepFrom drops some of the links from a position on, which must be in memory. keep counts from that position.
func (l *linkLog) keepFrom(position uint64, keep func(i int) bool) {
	first, i := int(position/linkRows), -int(position%linkRows)
	packed, open := slices.Clone(l.packed[first-l.archived:]), slices.Clone(l.open)
	clear(l.packed[first-l.archived:])
	l.packed, l.open = l.packed[:first-l.archived], l.open[:0]
	add := func(links []Link) {
		for _, link := range links {
			if i < 0 || keep(i) {
				l.open = append(l.open, link)
			}
			i++
		}
		l.pack()
	}
	var links [linkRows]Link
	for _, block := range packed {
		l.bytes -= int64(cap(block))
		unpackLinks(block, &links)
		add(links[:])
	}
	add(open)
}

func (l *linkLog) spill() error {
	if len(l.packed) == 0 {
		return nil
	}
	written, err := l.disk.write(len(l.packed), func(data []byte, block int) []byte { return append(data, l.packed[block]...) })
	if err == nil {
		l.writes = append(l.writes, linkWrite{l.archived, written})
		l.archived, l.packed, l.bytes = l.blocks(), nil, 0
	}
	return err
}
