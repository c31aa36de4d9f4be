package atomicfile

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"syscall"
	"testing"
	"time"

	"relkit/internal/base/check"
)

func writeNew(w io.Writer) error {
	_, err := io.WriteString(w, "new")
	return err
}

func oldFile(t *testing.T, mode fs.FileMode) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "report.xlsx")
	if err := os.WriteFile(path, []byte("old"), mode); err != nil {
		t.Fatal(err)
	}
	return path
}

func wantContent(t *testing.T, path, want string) {
	t.Helper()
	if got, err := os.ReadFile(path); err != nil || string(got) != want {
		t.Errorf("content = %q, %v; want %q", got, err, want)
	}
	if left, _ := filepath.Glob(filepath.Join(filepath.Dir(path), "*.tmp")); len(left) > 0 {
		t.Errorf("left behind: %v", left)
	}
}

func wantMessage(t *testing.T, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), ".tmp") {
		t.Errorf("error = %v, want one with %q", err, want)
	}
}

func TestOldContentStaysUntilTheEnd(t *testing.T) {
	path := oldFile(t, 0o600)
	err := Write(path, func(w io.Writer) error {
		_, err := w.Write(make([]byte, 1<<20))
		if got, _ := os.ReadFile(path); string(got) != "old" {
			t.Errorf("during the write the file holds %d bytes", len(got))
		}
		return err
	})
	info, _ := os.Stat(path)
	if err != nil || info.Size() != 1<<20 {
		t.Fatalf("size %d, error %v", info.Size(), err)
	}
	if runtime.GOOS != "windows" && info.Mode().Perm() != 0o600 {
		t.Errorf("permissions became %v", info.Mode())
	}
}

func TestFailedWriteLeavesTheFile(t *testing.T) {
	path := oldFile(t, 0o644)
	failure := errors.New("no estimate")
	err := Write(path, func(w io.Writer) error { return errors.Join(writeNew(w), failure) })
	if !errors.Is(err, failure) {
		t.Errorf("error = %v", err)
	}
	wantContent(t, path, "old")
}

func TestLinkIsFollowed(t *testing.T) {
	path := oldFile(t, 0o644)
	link := filepath.Join(t.TempDir(), "link.xlsx")
	if err := os.Symlink(path, link); err != nil {
		t.Skip(err)
	}
	if err := Write(link, writeNew); err != nil {
		t.Fatal(err)
	}
	wantContent(t, path, "new")
}

func TestRefusals(t *testing.T) {
	readOnly := oldFile(t, 0o444)
	wantMessage(t, Write(readOnly, writeNew), "the file is read-only")
	wantContent(t, readOnly, "old")

	locked := oldFile(t, 0o644)
	if err := os.WriteFile(filepath.Join(filepath.Dir(locked), ".~lock.report.xlsx#"), nil, 0o644); err != nil {
		t.Fatal(err)
	}
	wantMessage(t, Write(locked, writeNew), "open in another program")
	wantContent(t, locked, "old")

	wantMessage(t, Write(t.TempDir(), writeNew), "belongs to a folder")
	wantMessage(t, Write(filepath.Join(t.TempDir(), "missing", "a.xlsx"), writeNew), "does not exist")
}

func TestReadOnlyFolder(t *testing.T) {
	wantMessage(t, &Error{"a.xlsx", &fs.PathError{Path: "b.tmp", Err: syscall.EROFS}}, "the folder is read-only")
	if os.Geteuid() <= 0 {
		return // permissions bind neither root nor, for folders, Windows
	}
	folder := t.TempDir()
	if err := os.Chmod(folder, 0o555); err != nil {
		t.Fatal(err)
	}
	wantMessage(t, Write(filepath.Join(folder, "a.xlsx"), writeNew), "the folder is read-only")
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) {
	return 0, &fs.PathError{Op: "write", Path: "b.tmp", Err: syscall.ENOSPC}
}

func TestFullDiskIsNamedEvenIfTheWriterIgnoresIt(t *testing.T) {
	err := fill("a.xlsx", fullDisk{}, func(w io.Writer) error {
		_, _ = w.Write(make([]byte, 1<<20))
		return nil
	})
	wantMessage(t, err, "the disk is full")
}

// placeholder is a file as Go reports one that OneDrive manages.
type placeholder struct{ fs.FileInfo }

func (p placeholder) Mode() fs.FileMode { return p.FileInfo.Mode() | fs.ModeIrregular }

func TestAPlaceholderIsReplacedLikeAnyFile(t *testing.T) {
	path := oldFile(t, 0o644)
	info, err := os.Stat(path)
	check.NoError(t, err)
	check.Error(t, writeOver(path, path, placeholder{info}, func(w io.Writer) error {
		_, _ = w.Write(make([]byte, 1<<20))
		return errors.New("no estimate")
	}), "no estimate")
	wantContent(t, path, "old")
	check.NoError(t, writeOver(path, path, placeholder{info}, func(w io.Writer) error {
		_, err := io.WriteString(w, "n")
		return err
	}))
	wantContent(t, path, "n")
}

func TestABusyFileIsTriedAgainForAWhile(t *testing.T) {
	for _, c := range []struct {
		fault            error
		lasts, wantTries int
	}{{syscall.EBUSY, 3, 4}, {syscall.EBUSY, 100, 9}, {syscall.ENOENT, 3, 1}} {
		tries := 0
		err := whenFree(func() error {
			tries++
			if tries <= c.lasts {
				return c.fault
			}
			return nil
		}, func(time.Duration) {})
		if tries != c.wantTries || (err == nil) != (tries > c.lasts) {
			t.Errorf("%v for %d tries: %d were made, with the error %v", c.fault, c.lasts, tries, err)
		}
	}
}
