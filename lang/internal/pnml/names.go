package pnml

import (
	"cmp"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/rpncheck/rpncheck/internal/source"
)

// tidy puts a name on one line, as editors let it wrap.
func tidy(text string) string {
	return norm.NFC.String(strings.Join(strings.FieldsFunc(text, source.IsBlank), " "))
}

// chooseNames names each node by its caption if no other is shown under that, and else by its id.
func chooseNames(report *source.Report, nodes []Node) {
	const shared = -1
	owners := make(map[string]int, len(nodes))
	for i, node := range nodes {
		report.Poll()
		if _, seen := owners[node.Caption]; seen || node.Caption == "" {
			owners[node.Caption] = shared
		} else {
			owners[node.Caption] = i
		}
	}
	var byID []int
	for i, node := range nodes {
		report.Poll()
		if owners[node.Caption] == shared {
			byID = append(byID, i)
		}
	}
	// An id that is shown takes that text from the node that has it as a caption.
	for next := 0; next < len(byID); next++ {
		id := tidy(nodes[byID[next]].id)
		if owner, ok := owners[id]; ok && owner != shared {
			owners[id] = shared
			byID = append(byID, owner)
		}
	}
	taken := make(map[string]bool, len(nodes))
	for i := range nodes {
		report.Poll()
		node := &nodes[i]
		switch id := tidy(node.id); {
		case owners[node.Caption] != shared:
			node.Name = node.Caption
		case id == node.id:
			node.Name = id
		}
		taken[node.Name] = true
	}
	// What is left has an id that is empty or that tidying may have made like another.
	copies := 1
	for i := range nodes {
		report.Poll()
		node := &nodes[i]
		if node.Name == "" {
			base := cmp.Or(tidy(node.id), "unnamed")
			for node.Name = base; taken[node.Name]; node.Name = base + "_" + strconv.Itoa(copies) {
				copies++
			}
			taken[node.Name] = true
		}
		if node.id != node.Name && source.CheckName(node.id) == nil {
			node.Alias = node.id
		}
	}
}
