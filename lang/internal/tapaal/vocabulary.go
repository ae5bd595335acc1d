package tapaal

import (
	"slices"
	"strings"

	"github.com/rpncheck/rpncheck/internal/source"
	"github.com/rpncheck/rpncheck/lang/internal/xmlread"
)

// A shape lists what an element may hold.
type shape struct {
	// read are the attributes that are read, and harmless those that change no behaviour.
	// One that is written name=value is harmless only with that value.
	read, harmless []string
	children       []string
	text           bool
}

var words = strings.Fields

const (
	layout = " positionX positionY nameOffsetX nameOffsetY markingOffsetX markingOffsetY displayName angle "
	// Every transition is saved with a distribution, which only stochastic queries use.
	chances = " distribution distributionName value a b c p rate mean stddev shape scale logMean logStddev weight firingMode "
	// The options of TAPAAL's engines change how a query is answered, not what it asks.
	engineOptions = `algorithmOption approximationDenominator capacity colorFixpoint coloredReduction discreteInclusion
		enableOverApproximation enableUnderApproximation extrapolationOption gcd hashTableSize inclusionPlaces numberOfTraces
		overApproximation pTrie parallel partitioning reduction searchOption smcSeed smcTraceType symmetricVars symmetry
		timeDarts traceOption traces useExplicitSearch useQueryReduction useSiphonTrapAnalysis useStubbornReduction
		useTarOption useTarjan verificationType`
	declarations = " constant shared-place shared-transition declaration feature k-bound query queries toolspecific "
	arcs         = " arc inputArc outputArc inhibitorArc transportArc "
	dotTerms     = " add numberof dotconstant useroperator all "
)

var (
	placeShape = shape{
		read: words("id name initialMarking invariant"), harmless: words(layout + "capacity=0 inscription=<inf age=0"),
		children: words("graphics toolspecific type hlinitialMarking"),
	}
	transitionShape = shape{
		read: words("id name urgent"), harmless: words(layout + chances + "player=0 priority=0 infiniteServer=false"),
		children: words("graphics toolspecific"),
	}
	arcShape = shape{
		read: words("source target transition type inscription weight"), harmless: words(layout + "id transportID tagged=false"),
		children: words("inscription arcpath graphics toolspecific hlinscription"),
	}
	queryShape = shape{read: words("name active type query reductionOption"), harmless: words(engineOptions)}
	labelShape = shape{children: words("text structure")}
)

var shapes = map[string]shape{
	"pnml": {children: words(declarations + "net")},
	"net":  {read: words("id name active"), harmless: words("type"), children: words(declarations + arcs + "place transition labels")},

	"feature":  {read: words("isTimed isGame isColored isStochastic")},
	"constant": {read: words("name value type")},
	"place":    placeShape, "shared-place": placeShape,
	"transition": transitionShape, "shared-transition": transitionShape,
	"arc": arcShape, "inputArc": arcShape, "outputArc": arcShape, "inhibitorArc": arcShape, "transportArc": arcShape,
	"inscription": {children: words("value text graphics")}, "value": {text: true}, "text": {text: true},
	"query": queryShape, "queries": queryShape,

	// Notes, layout, and the default limit on extra tokens.
	"labels":   {harmless: words(layout + "x y width height border"), children: words("text"), text: true},
	"arcpath":  {harmless: words("id xCoord yCoord arcPointType")},
	"graphics": {children: words("position offset")}, "position": {harmless: words("x y")}, "offset": {harmless: words("x y")},
	"k-bound": {harmless: words("bound")},

	// A net without colours is saved as one with the single colour dot.
	"declaration": labelShape, "type": labelShape, "hlinitialMarking": labelShape, "hlinscription": labelShape,
	"structure":    {children: words(dotTerms + "declarations usersort")},
	"declarations": {children: words("namedsort")},
	"namedsort":    {read: words("id"), harmless: words("name"), children: words("dot")},
	"usersort":     {read: words("declaration")}, "useroperator": {read: words("declaration")},
	"add": {children: words("subterm")}, "numberof": {children: words("subterm")}, "all": {children: words("usersort")},
	"subterm":        {children: words(dotTerms + "numberconstant")},
	"numberconstant": {read: words("value"), children: words("positive natural")},
}

// structural are the elements that cannot be left out without changing the net or its queries.
var structural = words(arcs + "net place transition shared-place shared-transition query queries formula feature initialMarking invariant")

// IsArc reports whether e is an arc, or half of a transport arc.
func IsArc(e *xmlread.Element) bool {
	return e.Name == "arc" || e.Name == "inputArc" || e.Name == "outputArc" || e.Name == "inhibitorArc" || e.Name == "transportArc"
}

// IsQuery reports whether e is a query. Early versions call it <queries>.
func IsQuery(e *xmlread.Element) bool { return e.Name == "query" || e.Name == "queries" }

// Compact returns text without blanks, as intervals and invariants are compared.
func Compact(text string) string { return strings.Join(strings.Fields(text), "") }

// ReportUnknown names what a file holds that is neither read nor harmless, once for each kind.
// It leaves the children of queries to those who read them.
func ReportUnknown(report *source.Report, root *xmlread.Element) {
	audit{report, map[string]bool{}}.element(root)
}

type audit struct {
	report *source.Report
	told   map[string]bool
}

func (a audit) element(e *xmlread.Element) {
	a.report.Poll()
	shape := shapes[e.Name]
	for _, name := range e.AttributeNames() {
		value := e.Attributes[name]
		if !slices.Contains(shape.read, name) && !slices.Contains(shape.harmless, name) &&
			!slices.Contains(shape.harmless, name+"="+Compact(value)) && a.isNew(e, "@"+name) {
			a.warn(e.AttributeAt(a.report.File, name), "the attribute "+source.Clip(name, 40)+`="`+source.Clip(value, 40)+`"`, e)
		}
	}
	if e.Text != "" && !shape.text {
		// A report keeps one warning for a position, and that of the tag may get another.
		a.warn(e.At+1, `the text "`+source.Clip(e.Text, 40)+`"`, e)
	}
	for _, child := range e.Children {
		switch known := slices.Contains(shape.children, child.Name); {
		case IsQuery(e), known && child.Name == "toolspecific":
		case known:
			a.element(child)
		case child.Any(isStructural):
			a.report.Errorf(child.At, "<%s> cannot be read in <%s>, and leaving it out would change the model", source.Clip(child.Name, 40), e.Name).
				Hintf("open the file in TAPAAL and save it again").Suggest(child.Name, shape.children)
		case a.isNew(e, child.Name):
			a.warn(child.At, "the element <"+source.Clip(child.Name, 40)+">", e)
		}
	}
}

func isStructural(e *xmlread.Element) bool {
	return slices.Contains(structural, e.Name) || strings.HasSuffix(e.Name, "Arc") || e.Attributes["source"] != "" || e.Attributes["query"] != ""
}

func (a audit) isNew(parent *xmlread.Element, what string) bool {
	key := parent.Name + " " + what
	// Beyond what a report shows, finding positions would only cost time.
	isNew := !a.told[key] && len(a.told) <= source.MaxDiagnostics
	a.told[key] = true
	return isNew
}

func (a audit) warn(at source.Pos, what string, parent *xmlread.Element) {
	a.report.Warnf(at, "ignoring %s in <%s>", what, parent.Name).Hintf("if it changes behaviour, verdicts may not be true of the model")
}
