package cell

import (
	"maps"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/width"

	"relkit/importers/internal/table"
	"relkit/importers/internal/value"
	"relkit/importers/internal/words"
	"relkit/internal/base/prose"
)

// The forms of a key: 0 = failed and, where it is surely one, 0: failed or 0 if failed.
var (
	strictLegend = regexp.MustCompile(`([\pL\pN]+)\s*=\s*([\pL\pN]+(?:[ -]\pL{2,})*)`)
	looseLegend  = regexp.MustCompile(`\b([012])(?:: ?| ?- ?| for | if | is | means | )(\pL+(?: \pL{2,})*)`)
)

func legendEntries(text string, inHeader bool) [][]string {
	if strict := strictLegend.FindAllStringSubmatch(text, 8); strict != nil {
		return strict
	}
	loose := looseLegend.FindAllStringSubmatch(text, 8)
	// Outside the header, "Rig 1: running" is no key.
	pair := len(loose) == 2 && (loose[0][1] == "0") != (loose[1][1] == "0")
	if inHeader || pair || strings.Contains(text, " means ") {
		return loose
	}
	return nil
}

// applyLegend follows a key such as "0 = failed" in the header, or above or
// below the table, and reports whether there is one.
func (r *Reader) applyLegend(s *Statuses) bool {
	c := s.Column
	for i, text := range append([]string{c.Name, c.Hint}, r.table.Remarks...) {
		inHeader := i < 2
		entries := legendEntries(width.Fold.String(text), inHeader)
		for _, m := range entries {
			key, word := m[1], m[2]
			// Elsewhere a lone "Failures = 1" is a count.
			if value.IsNumber(word) && (inHeader || len(entries) > 1 && !strings.HasSuffix(key, "s")) {
				key, word = word, key
			}
			status := statusInKey(word)
			inUse := c.Codes.Counts[table.Code(key)] > 0 || c.Binary() && (key == "0" || key == "1")
			if inUse && (status == words.Failed || status == words.Suspended) {
				s.byCode[table.Code(key)] = status
			}
		}
		if len(s.byCode) > 0 {
			s.completePair(c.Codes.Keys)
			r.report.Note("The codes under %s were read as %s says.", c.Label(), prose.Quote(text))
			return true
		}
	}
	return false
}

// statusInKey returns the status that a key's wording begins with, or that it
// holds, as "the unit is still running" does.
func statusInKey(wording string) words.Status {
	word := wording
	status := words.ReadStatus(word)
	for status == words.Unknown && strings.Contains(word, " ") {
		word = word[:strings.LastIndexByte(word, ' ')]
		status = words.ReadStatus(word)
	}
	if status == words.Unknown && words.SaysRunning(wording) && !words.ReadHeader(wording).Has(words.Failure|words.Negation) {
		return words.Suspended
	}
	return status
}

// completePair gives the second of two codes the opposite meaning to the first.
func (s *Statuses) completePair(codes []string) {
	known := slices.Collect(maps.Values(s.byCode))
	rest := slices.DeleteFunc(slices.Clone(codes), func(k string) bool { return s.byCode[k] != 0 })
	if len(known) == 1 && len(rest) == 1 {
		s.byCode[rest[0]] = opposite(known[0])
	}
}

func opposite(status words.Status) words.Status {
	if status == words.Failed {
		return words.Suspended
	}
	return words.Failed
}
