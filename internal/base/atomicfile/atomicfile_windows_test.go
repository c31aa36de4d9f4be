package atomicfile

import (
	"io"
	"os"
	"testing"
	"time"

	"relkit/internal/base/check"
)

func TestAFileHeldBrieflyIsReplacedAndOneHeldForGoodIsKept(t *testing.T) {
	path := oldFile(t, 0o644)
	held, err := os.Open(path)
	check.NoError(t, err)
	wantMessage(t, Write(path, writeNew), "open in another program")
	wantContent(t, path, "old")
	check.NoError(t, Write(path, func(w io.Writer) error {
		time.AfterFunc(50*time.Millisecond, func() { _ = held.Close() })
		return writeNew(w)
	}))
	wantContent(t, path, "new")
}
