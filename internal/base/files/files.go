// Package files holds what differs between systems in opening, comparing and
// clearing away files.
package files

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"syscall"
)

// IsStream reports a device, a pipe or a socket, which can be read only once and
// cannot be replaced. Not every other file is regular: Go calls OneDrive's
// placeholders irregular.
func IsStream(info fs.FileInfo) bool {
	return info.Mode()&(fs.ModeDevice|fs.ModeCharDevice|fs.ModeNamedPipe|fs.ModeSocket) != 0
}

// Same reports whether two paths lead to one file, which need not exist yet.
// Writing to a stream replaces nothing, so a stream is never the same.
func Same(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	if errA == nil || errB == nil {
		return errA == nil && errB == nil && SameFile(infoA, infoB)
	}
	folderA, errA := os.Stat(filepath.Dir(a))
	folderB, errB := os.Stat(filepath.Dir(b))
	// Whether a folder tells case apart cannot be known without writing to it.
	return errA == nil && errB == nil && os.SameFile(folderA, folderB) && strings.EqualFold(filepath.Base(a), filepath.Base(b))
}

// SameFile is Same for files that exist.
func SameFile(a, b fs.FileInfo) bool { return os.SameFile(a, b) && !IsStream(a) }

// MayLookAt reports whether a path that a project names is on a local drive, or on
// the server of a path that the user chose. Looking at any other would make
// Windows log in, unasked, to a server of someone else's choice.
func MayLookAt(path, chosen string) bool {
	server := filepath.VolumeName(path)
	return len(server) <= len("C:") || strings.EqualFold(server, filepath.VolumeName(chosen))
}

// Read returns the content of a file, which it opens as Open does.
func Read(path string) ([]byte, error) {
	f, err := Open(path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	return io.ReadAll(f)
}

// IsBusy reports that another program holds a file.
func IsBusy(err error) bool {
	const sharingViolation, lockViolation = 32, 33
	return errors.Is(err, syscall.EBUSY) || IsWindowsError(err, sharingViolation, lockViolation)
}

// IsWindowsError reports one of the error codes that package syscall does not name.
func IsWindowsError(err error, codes ...syscall.Errno) bool {
	code, ok := errors.AsType[syscall.Errno](err)
	return ok && runtime.GOOS == "windows" && slices.Contains(codes, code)
}
