//go:build unix

package cli_test

import (
	"bytes"
	"os"
	"os/exec"
	"syscall"
	"testing"
	"time"

	"relkit/internal/base/check"
)

// An input too large for memory goes to a temporary file, and there the command waits for more.
func TestASignalLeavesNoTemporaryFile(t *testing.T) {
	for _, signal := range []os.Signal{syscall.SIGTERM, syscall.SIGINT} {
		folder := t.TempDir()
		command := exec.CommandContext(t.Context(), "relkit", "fit", "-")
		command.Env = append(os.Environ(), "TMPDIR="+folder)
		input, err := command.StdinPipe()
		check.NoError(t, err)
		check.NoError(t, command.Start())
		temporaries := func() int {
			entries, err := os.ReadDir(folder)
			check.NoError(t, err)
			return len(entries)
		}
		for rows := bytes.Repeat([]byte("120\n"), 1<<20); temporaries() == 0; time.Sleep(time.Millisecond) {
			_, err := input.Write(rows)
			check.NoError(t, err)
		}
		check.NoError(t, command.Process.Signal(signal))
		check.Error(t, command.Wait(), "exit status 1")
		if n := temporaries(); n > 0 {
			t.Errorf("%v leaves %d files", signal, n)
		}
	}
}
