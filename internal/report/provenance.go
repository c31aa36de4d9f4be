package report

import (
	"cmp"
	"encoding/json"
	"slices"
	"strconv"
	"strings"
	"time"

	"relkit/analysis/dist"
	"relkit/internal/base/numeric"
	"relkit/internal/page/inspect"
	"relkit/internal/study"
	"relkit/internal/version"
	"relkit/internal/view"
)

// fact is one row of the Provenance sheet. One with no value is left out.
type fact struct{ label, value string }

// addProvenance adds what it takes to repeat the report.
func (b *book) addProvenance() {
	s := b.addSheet("Provenance")
	s.widths, s.heights[0] = []float64{28, 80}, 30
	s.set(0, 0, text("Provenance", titleLook))
	add := func(title string, facts []fact) {
		facts = slices.DeleteFunc(facts, func(f fact) bool { return f.value == "" })
		if len(facts) == 0 {
			return
		}
		s.stripe(len(s.rows)+1, 2, headingLook, title)
		for _, f := range facts {
			s.heights[len(s.rows)] = heightOf(lines(f.value, s.widths[1]-4, bodySize), bodySize)
			s.set(len(s.rows), 0, text(f.label, rowLook), text(f.value, rowLook.wrapped()))
		}
	}
	add("Report", []fact{{"Program", "relkit " + version.Number}, {"Exported", time.Now().Format(time.DateOnly)}})
	add("Source", b.sourceFacts())
	add("Life model and ranges", b.modelFacts())
	for _, p := range b.pages {
		add("Settings: "+p.Title, b.settingFacts(p))
	}
	remarks := numeric.Map(b.Notes(), func(note string) fact { return fact{"Note", note} })
	for _, o := range b.Omissions {
		remarks = append(remarks, fact{"Left out", o.reason()})
	}
	add("Remarks", remarks)
}

func (b *book) sourceFacts() []fact {
	if b.data == nil {
		return []fact{{"File", "None: the life model was typed in"}}
	}
	source := b.study.Provenance
	facts := []fact{{"File", source.Name}, {"SHA-256", source.SHA256}}
	if !source.Modified.IsZero() {
		facts = append(facts, fact{"Last changed", source.Modified.UTC().Format("2006-01-02 15:04 MST")})
	}
	if source.Edited {
		facts = append(facts, fact{"Edited", "Cells were changed in relkit, so the data differ from the file"})
	}
	facts = append(facts, fact{"Sheet", b.data.Sheet}, fact{"Layout", b.data.Layout.Label()}, fact{"Read as", b.data.Summary},
		fact{"For example", strings.Join(b.data.Stories, " ")}, fact{"Codes", inspect.CodesInWords(b.data)}, fact{"Units analysed", b.about.Data})
	if options, err := json.MarshalIndent(b.data.Resolved, "", ""); err == nil {
		facts = append(facts, fact{"Reading options", strings.ReplaceAll(string(options), "\n", " ")})
	}
	return facts
}

func (b *book) modelFacts() []fact {
	set := b.study.Settings
	fixed := numeric.Map(set.Model.Fixed, func(p study.Parameter) string { return p.Name + " = " + exactly(p.Value) })
	unnamed := "the recommended one"
	if set.Shapes() != nil {
		unnamed = dist.WeibullFamily.Name
	}
	facts := []fact{{"Life model", b.about.Model}, {"Chosen as", cmp.Or(set.Model.Dist, unnamed)},
		{"Fixed parameters", strings.Join(fixed, ", ")},
		{study.ShapeRange.Label, strings.Join(numeric.Map(set.Model.ShapeRange, exactly), " to ")},
		{"Group", set.Model.Group}, {"Failure mode", set.Model.Mode}}
	if b.data != nil {
		facts = append(facts, fact{study.FitMethod.Label, study.FitMethod.Chosen(set).Label})
	}
	for _, field := range rangeFields {
		value := ""
		for _, p := range b.pages {
			value = cmp.Or(value, setting(p, field, set))
		}
		facts = append(facts, fact{field.Label, value})
	}
	return facts
}

func (b *book) settingFacts(p *pageSheet) (facts []fact) {
	for _, field := range p.page.FieldsOnOffer(b.study, b.data) {
		if !slices.Contains(rangeFields, field) && field != study.FitMethod.Field {
			facts = append(facts, fact{field.Label, setting(p, field, b.study.Settings)})
		}
	}
	return facts
}

// setting returns a field's value as it would be typed, without rounding.
func setting(p *pageSheet, field *study.Field, s study.Settings) string {
	switch field.Kind() {
	case study.ChoiceField:
		if len(field.Texts(s)) == 0 {
			return "default"
		}
		return field.Chosen(s).Label
	case study.TextField, study.TextsField:
		return strings.Join(field.Texts(s), "; ")
	case study.SwitchField:
		return map[bool]string{false: "no", true: "yes"}[field.On(s)]
	}
	values := numeric.Map(field.Numbers(s), exactly)
	switch in, used := p.Input(field); {
	case len(values) > 0 || !used:
		return strings.Join(values, ", ")
	case in.Placeholder():
		return exactly(in.Value) + " (placeholder)"
	default:
		return strings.ReplaceAll(view.Format{Notation: view.Exact}.Bare(in.Value), ",", "") + " (default)"
	}
}

func exactly(v float64) string {
	if needsExponent(v) {
		return strconv.FormatFloat(v, 'g', -1, 64)
	}
	return strconv.FormatFloat(v, 'f', -1, 64)
}
