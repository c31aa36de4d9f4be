package atomicfile

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"

	"relkit/internal/base/files"
)

var (
	errIsFolder     = errors.New("that name belongs to a folder; give a file name")
	errReadOnlyFile = errors.New("the file is read-only; choose another name")
	errLocked       = errors.New("the file is open in another program, or protected; close it there or choose another name")
)

// The Windows error codes that package syscall does not name.
const (
	windowsAccessDenied   syscall.Errno = 5
	windowsWriteProtect   syscall.Errno = 19
	windowsHandleDiskFull syscall.Errno = 39
	windowsDiskFull       syscall.Errno = 112
)

// Error is a file that could not be written.
type Error struct {
	Path string
	Err  error
}

// Error names the file, the cause and the remedy.
func (e *Error) Error() string { return "cannot write " + e.Path + ": " + e.cause() }

// Unwrap returns the system's error.
func (e *Error) Unwrap() error { return e.Err }

func (e *Error) cause() string {
	err := e.Err
	switch {
	case errors.Is(err, syscall.ENOSPC), errors.Is(err, syscall.EDQUOT), files.IsWindowsError(err, windowsDiskFull, windowsHandleDiskFull):
		return "the disk is full; free some space or choose another disk"
	case errors.Is(err, errLocked), files.IsBusy(err):
		return errLocked.Error()
	case errors.Is(err, fs.ErrPermission), errors.Is(err, syscall.EROFS), files.IsWindowsError(err, windowsWriteProtect):
		return "the folder is read-only; choose another folder"
	case errors.Is(err, fs.ErrNotExist), errors.Is(err, syscall.ENOTDIR):
		return "the folder " + filepath.Dir(e.Path) + " does not exist; create it or choose another"
	}
	// These two would name the temporary file.
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err.Error()
	}
	if linkErr, ok := errors.AsType[*os.LinkError](err); ok {
		return linkErr.Err.Error()
	}
	return err.Error()
}
