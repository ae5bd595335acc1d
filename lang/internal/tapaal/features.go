package tapaal

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/rpncheck/rpncheck/internal/source"
	"github.com/rpncheck/rpncheck/lang/internal/xmlread"
)

// Recognise looks for a place whose marking is an attribute, where PNML has an element.
func Recognise(text string) bool {
	if !xmlread.Recognise(text) {
		return false
	}
	for {
		before, after, found := strings.Cut(text, "initialMarking")
		if !found {
			return false
		}
		tag := before[strings.LastIndexByte(before, '<')+1:]
		if strings.HasPrefix(strings.TrimLeft(after, " \t\n"), "=") && (strings.HasPrefix(tag, "place") || strings.HasPrefix(tag, "shared-place")) {
			return true
		}
		text = after
	}
}

var colourElements = words(`variabledecl variable colorinvariant colorinterval condition tuple successor predecessor subtract scalarproduct
	productsort cyclicenumeration finiteenumeration finiteintrange finiteintrangeconstant`)

// RefuseExtensions reports the first sign of a kind of net that cannot be checked.
func RefuseExtensions(report *source.Report, root *xmlread.Element) {
	root.Any(func(e *xmlread.Element) bool {
		report.Poll()
		switch a := e.Attributes; {
		case isTrue(a["isColored"]), slices.Contains(colourElements, e.Name), e.Name == "namedsort" && a["id"] != "dot",
			(e.Name == "usersort" || e.Name == "useroperator") && a["declaration"] != "dot",
			strings.Contains(a["initialMarking"]+a["weight"]+a["inscription"], "'"):
			refuse(report, e, "coloured nets")
		case isTrue(a["isGame"]), a["player"] == "1":
			refuse(report, e, "games")
		case isTrue(a["isStochastic"]):
			refuse(report, e, "stochastic nets")
		case strings.HasSuffix(e.Name, "Age"), cmp.Or(a["age"], "0") != "0":
			refuse(report, e, "initial ages")
		}
		return report.Failed()
	})
}

func refuse(report *source.Report, e *xmlread.Element, what string) {
	report.Errorf(e.At, "%s are not supported", what).Hintf("in TAPAAL, unfold the net or open it without this feature, and save it again")
}

func isTrue(text string) bool { return strings.EqualFold(strings.TrimSpace(text), "true") }

// Flag reads an attribute that is true or false.
func Flag(report *source.Report, e *xmlread.Element, name string, otherwise bool) bool {
	text := strings.TrimSpace(e.Attributes[name])
	if text != "" && !isTrue(text) && !strings.EqualFold(text, "false") {
		report.Errorf(e.At, "%s must be true or false, and is %s", name, source.Show(text)).Hintf(`write %s="true" or %[1]s="false"`, name)
	}
	return isTrue(text) || text == "" && otherwise
}

// IsTimed goes by the <feature> of a project. Without one, the export for the untimed engine is known by its
// weights, and a project has time if it uses any, as in TAPAAL.
func IsTimed(report *source.Report, root, feature *xmlread.Element) bool {
	switch {
	case feature != nil && feature.Attributes["isTimed"] != "":
		return Flag(report, feature, "isTimed", true)
	case root.Any(func(e *xmlread.Element) bool { return IsArc(e) && e.Child("inscription") != nil }):
		return root.Any(hasInterval)
	}
	return root.Any(func(e *xmlread.Element) bool {
		report.Poll()
		a := e.Attributes
		timedExport, timedEngine := IsArc(e) && e.Name != "arc", a["reductionOption"] != "" && !strings.HasPrefix(a["reductionOption"], "VerifyPN")
		return timedExport || timedEngine || isTrue(a["urgent"]) || a["type"] == "transport" ||
			cmp.Or(Compact(a["invariant"]), "<inf") != "<inf" || hasInterval(e) && Compact(a["inscription"]) != "[0,inf)"
	})
}

func hasInterval(e *xmlread.Element) bool {
	return IsArc(e) && strings.Contains(e.Attributes["inscription"], ",")
}

// CheckDots holds the number of tokens of a place or arc against its colour expression. A project that says
// it has no colours goes by the number, whatever expression is left over.
func CheckDots(report *source.Report, e, feature *xmlread.Element, tokens int64) {
	label := cmp.Or(e.Child("hlinitialMarking"), e.Child("hlinscription"))
	switch {
	case label == nil || label.Child("structure") == nil || dots(label.Child("structure")) == float64(tokens):
	case feature == nil || feature.Attributes["isColored"] == "":
		refuse(report, label, "coloured nets")
	case label.Name == "hlinitialMarking":
		report.Warnf(label.At, "ignoring <hlinitialMarking>, which disagrees with initialMarking=\"%d\"", tokens).Hintf("set the tokens again in TAPAAL")
	}
}

// dots counts the tokens of an expression, in a type that cannot wrap round.
func dots(e *xmlread.Element) float64 {
	switch e.Name {
	case "dotconstant", "useroperator", "all":
		return 1
	case "numberconstant":
		if value, err := strconv.ParseFloat(e.Attributes["value"], 64); err == nil {
			return value
		}
		return math.NaN()
	}
	sum, product := 0.0, 1.0
	for _, child := range e.Children {
		count := dots(child)
		sum, product = sum+count, product*count
	}
	if e.Name == "numberof" {
		return product
	}
	return sum
}
