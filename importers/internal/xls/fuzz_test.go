package xls

import (
	"bytes"
	"os"
	"testing"

	"relkit/importers/internal/grid"
	"relkit/internal/base/check"
)

// FuzzStream starts behind the compound file, which most changes would only break.
func FuzzStream(f *testing.F) {
	content, err := os.ReadFile("../../testdata/legacy.xls")
	check.NoError(f, err)
	stream, err := workbookStream(bytes.NewReader(content), int64(len(content)))
	check.NoError(f, err)
	f.Add(bytes.TrimRight(stream, "\x00"))
	f.Add(stream)
	f.Fuzz(func(t *testing.T, stream []byte) {
		sheets, _ := readStream(t.Context(), stream, func(float64) {})
		for _, sheet := range sheets {
			if sheet.Grid.Rows() > 1<<16 || sheet.Grid.Columns() > grid.MaxColumns {
				t.Errorf("a sheet of %d rows and %d columns", sheet.Grid.Rows(), sheet.Grid.Columns())
			}
		}
	})
}
