package workspace

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
	"syscall"
	"time"

	"relkit/internal/base/atomicfile"
	"relkit/internal/project"
	"relkit/internal/study"
)

// recoveryName holds the process that writes the file, and when it started.
const recoveryName = "unsaved-%d-%d" + project.Extension

// Recovery keeps a copy of unsaved work where the next start will find it.
type Recovery struct {
	path   string
	latest atomic.Int64
	mu     sync.Mutex
}

// NewRecovery returns this process's copy in a folder.
func NewRecovery(folder string) *Recovery {
	return &Recovery{path: filepath.Join(folder, fmt.Sprintf(recoveryName, os.Getpid(), time.Now().UnixNano()))}
}

// Keep returns the work of writing a study as the copy, or of removing the copy
// if s is nil. It can run on any goroutine: the last one asked for wins.
func (r *Recovery) Keep(s *study.Study) func() error {
	turn := r.latest.Add(1)
	return func() error {
		r.mu.Lock()
		defer r.mu.Unlock()
		if turn != r.latest.Load() {
			return nil
		}
		if s == nil {
			if err := os.Remove(r.path); !errors.Is(err, fs.ErrNotExist) {
				return err
			}
			return nil
		}
		if err := os.MkdirAll(filepath.Dir(r.path), 0o700); err != nil {
			return err
		}
		return atomicfile.Write(r.path, func(w io.Writer) error { return project.Write(w, *s) })
	}
}

// Orphan is unsaved work whose window has gone.
type Orphan struct {
	Path     string
	Modified time.Time
}

// Orphans returns the copies that no running window owns, the newest first.
func (r *Recovery) Orphans() []Orphan {
	folder := filepath.Dir(r.path)
	entries, _ := os.ReadDir(folder) // no folder, no orphans
	var orphans []Orphan
	for _, entry := range entries {
		path := filepath.Join(folder, entry.Name())
		var pid, started int64
		if _, err := fmt.Sscanf(entry.Name(), recoveryName, &pid, &started); err != nil || path == r.path {
			continue
		}
		if info, err := entry.Info(); err == nil && !anotherProcess(int(pid)) {
			orphans = append(orphans, Orphan{path, info.ModTime()})
		}
	}
	slices.SortFunc(orphans, func(a, b Orphan) int { return b.Modified.Compare(a.Modified) })
	return orphans
}

func anotherProcess(pid int) bool {
	process, err := os.FindProcess(pid)
	if err != nil {
		return false
	}
	defer func() { _ = process.Release() }()
	// On Windows, finding a process proves that it exists.
	return pid != os.Getpid() && (runtime.GOOS == "windows" || process.Signal(syscall.Signal(0)) == nil)
}

// Adopt makes an orphan this process's copy.
func (r *Recovery) Adopt(o Orphan) error {
	r.latest.Add(1)
	r.mu.Lock()
	defer r.mu.Unlock()
	return os.Rename(o.Path, r.path)
}
