package inspect

import (
	"cmp"
	"strings"

	"relkit/importers"
	"relkit/internal/base/numeric"
	"relkit/internal/base/prose"
	"relkit/internal/view"
)

func codesOf(data *importers.Data) importers.CodeTable {
	if data.Codes == nil {
		return importers.CodeTable{}
	}
	return data.Codes()
}

func meaningOf(c importers.CountedCode, data *importers.Data) string {
	return cmp.Or(c.Meaning.Label(data.Layout == importers.LayoutEventLog), "Not known")
}

func codeTable(codes importers.CodeTable, data *importers.Data) *view.Table {
	const short = 20
	return &view.Table{Title: "Codes", Long: len(codes.Codes) > short, Columns: []*view.Column{
		view.Texts(codes.Column, codes.Codes, func(c importers.CountedCode) string { return c.Value }),
		view.Numbers("Rows", view.Count, codes.Codes, func(c importers.CountedCode) float64 { return float64(c.Rows) }),
		view.Texts("Read as", codes.Codes, func(c importers.CountedCode) string { return meaningOf(c, data) }),
	}}
}

// CodesInWords says what the commonest codes were taken to mean, or nothing if there are none.
func CodesInWords(data *importers.Data) string {
	const most = 30
	codes := codesOf(data).Codes
	return strings.Join(numeric.Map(codes[:min(len(codes), most)], func(c importers.CountedCode) string {
		return prose.Quote(c.Value) + " (" + prose.Plural(c.Rows, "row") + "): " + strings.ToLower(meaningOf(c, data))
	}), "; ")
}
