package gui

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime/debug"
	"time"

	"relkit/internal/version"
)

// logFile records the faults of the program. Without a console, it is
// the only trace that one leaves.
type logFile struct{ path string }

func logFileIn(folder string) logFile { return logFile{filepath.Join(folder, "relkit.log")} }

// rotate starts the file afresh once it has grown large.
func (j logFile) rotate() {
	const largest = 1 << 20
	if info, err := os.Stat(j.path); err == nil && info.Size() > largest {
		_ = os.Rename(j.path, j.path+".old") // failing that, it grows on
	}
}

func (j logFile) open() (*os.File, error) {
	if err := os.MkdirAll(filepath.Dir(j.path), 0o700); err != nil {
		return nil, err
	}
	return os.OpenFile(j.path, os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o600)
}

// Write implements io.Writer, for any goroutine.
func (j logFile) Write(p []byte) (int, error) {
	file, err := j.open()
	if err != nil {
		return 0, err
	}
	defer file.Close()
	return file.Write(p)
}

// catchCrashes has the runtime log a crash that ends the process.
func (j logFile) catchCrashes() {
	if file, err := j.open(); err == nil {
		_ = debug.SetCrashOutput(file, debug.CrashOptions{}) // the window works without
		file.Close()
	}
}

// recordPanic logs a panic in a computation, and returns the error to show.
func (j logFile) recordPanic(report string) error {
	const apology = "relkit has met a fault of its own; your data and the other pages are unharmed"
	if _, err := fmt.Fprintf(j, "%s relkit %s\n%s\n", time.Now().Format(time.RFC3339), version.Number, report); err != nil {
		return fmt.Errorf("%s (the details could not be logged: %w)", apology, err)
	}
	return fmt.Errorf("%s. The details are in %s", apology, j.path)
}
