// Package all lists the pages. The rail, the commands and the sheets all come from this list.
package all

import (
	"slices"

	"relkit/internal/page"
	"relkit/internal/page/forecast"
	"relkit/internal/page/history"
	"relkit/internal/page/inspect"
	"relkit/internal/page/lifemodel"
	"relkit/internal/page/parts"
	"relkit/internal/page/plan"
	"relkit/internal/page/renewals"
	"relkit/internal/page/replace"
	"relkit/internal/page/snapshots"
	"relkit/internal/page/spares"
	"relkit/internal/page/survival"
	"relkit/internal/page/warranty"
)

// Pages has the order of the window's rail.
var Pages = []*page.Page{
	inspect.Page,
	lifemodel.Page,
	survival.Page,
	renewals.Page,
	history.Page,
	parts.Page,
	warranty.Page,
	replace.Page,
	spares.Page,
	forecast.Page,
	snapshots.Page,
	plan.Page,
}

// Named returns the page of a command, or nil if there is none.
func Named(name string) *page.Page {
	if i := slices.IndexFunc(Pages, func(p *page.Page) bool { return p.Name == name }); i >= 0 {
		return Pages[i]
	}
	return nil
}

// Sheets returns the pages in the workbook's order.
func Sheets() []*page.Page {
	return slices.SortedStableFunc(slices.Values(Pages), func(a, b *page.Page) int { return a.Section.Rank - b.Section.Rank })
}
