// Package atomicfile replaces a file in one step, so that a failed or
// interrupted write leaves the old content as it was.
package atomicfile

import (
	"bufio"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"time"

	"relkit/internal/base/files"
)

// Write gives write a temporary file beside path, and renames it to path once
// it is safely on disk. A fault of the file system is returned as an *Error;
// any other error from write is returned as it is.
//
// A symbolic link is followed. An existing file keeps its permissions, except on
// Windows, where it takes those of its folder. A device or a pipe, which cannot
// be replaced, is written directly.
func Write(path string, write func(io.Writer) error) error {
	target := path
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		target = resolved
	}
	old, _ := os.Stat(target)
	return writeOver(path, target, old, write)
}

// writeOver takes what is at the target now, or nil.
func writeOver(path, target string, old fs.FileInfo, write func(io.Writer) error) error {
	switch {
	case old == nil:
	case old.IsDir():
		return &Error{path, errIsFolder}
	case files.IsStream(old):
		file, err := os.OpenFile(target, os.O_WRONLY, 0)
		if err != nil {
			return &Error{path, err}
		}
		defer file.Close()
		return fill(path, file, write)
	case old.Mode().Perm()&0o222 == 0:
		return &Error{path, errReadOnlyFile}
	case openInOffice(target):
		return &Error{path, errLocked}
	}
	return replace(path, target, old, write)
}

func replace(path, target string, old fs.FileInfo, write func(io.Writer) error) error {
	file, err := files.CreateTemporary(filepath.Dir(target), 0o666)
	if err != nil {
		return &Error{path, err}
	}
	defer files.RemoveTemporary(file.Name())
	if old != nil {
		// Some file systems have no permissions to set.
		_ = file.Chmod(old.Mode().Perm())
	}
	if err := fill(path, file, write); err != nil {
		return err
	}
	if err := errors.Join(file.Sync(), file.Close()); err != nil {
		return &Error{path, err}
	}
	if err := whenFree(func() error { return os.Rename(file.Name(), target) }, time.Sleep); err != nil {
		if old != nil && errors.Is(err, fs.ErrPermission) {
			// The folder took the temporary file, so it is the target that refuses.
			err = errors.Join(errLocked, err)
		}
		return &Error{path, err}
	}
	return nil
}

// whenFree tries again, for about two and a half seconds, while a file is held by
// another program: on Windows, scanners and sync clients hold each new one briefly.
func whenFree(try func() error, sleep func(time.Duration)) error {
	for wait := 10 * time.Millisecond; ; wait *= 2 {
		err := try()
		if held := files.IsBusy(err) || files.IsWindowsError(err, windowsAccessDenied); !held || wait > 2*time.Second {
			return err
		}
		sleep(wait)
	}
}

// fill runs write, and tells a fault of the file from one of write itself.
func fill(path string, file io.Writer, write func(io.Writer) error) error {
	buffered := bufio.NewWriterSize(file, 1<<16)
	err := write(buffered)
	// The buffer remembers a fault, even if write has ignored or reworded it.
	if fault := buffered.Flush(); fault != nil {
		return &Error{path, fault}
	}
	return err
}

// openInOffice reports whether LibreOffice has the file open. It locks with a
// marker file, and would overwrite ours at its next save.
func openInOffice(path string) bool {
	_, err := os.Stat(filepath.Join(filepath.Dir(path), ".~lock."+filepath.Base(path)+"#"))
	return err == nil
}
