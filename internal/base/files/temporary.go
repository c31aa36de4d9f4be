package files

import (
	"crypto/rand"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"sync"
)

// temporaries holds every temporary file and folder that exists, so that a program
// that is told to stop can remove them wherever its work has got to.
var temporaries = struct {
	sync.Mutex
	// open holds each path with its file, which is nil for a folder.
	open   map[string]*os.File
	ending bool
}{open: map[string]*os.File{}}

var errEnding = errors.New("the program is closing")

// CreateTemporary makes a file in a folder. Pass its name to RemoveTemporary.
func CreateTemporary(folder string, permissions fs.FileMode) (file *os.File, err error) {
	_, err = track(folder, func(path string) (*os.File, error) {
		file, err = os.OpenFile(path, os.O_RDWR|os.O_CREATE|os.O_EXCL, permissions)
		return file, err
	})
	return file, err
}

// TemporaryFolder makes a folder for a library's own temporary files. Pass it to
// RemoveTemporary.
func TemporaryFolder() (string, error) {
	return track(os.TempDir(), func(path string) (*os.File, error) { return nil, os.Mkdir(path, 0o700) })
}

func track(folder string, create func(path string) (*os.File, error)) (string, error) {
	temporaries.Lock()
	defer temporaries.Unlock()
	if temporaries.ending {
		return "", errEnding
	}
	path := filepath.Join(folder, ".relkit-"+rand.Text()[:10]+".tmp")
	file, err := create(path)
	if err != nil {
		return "", err
	}
	temporaries.open[path] = file
	return path, nil
}

// RemoveTemporary closes and removes a temporary file or folder, if it is still there.
func RemoveTemporary(path string) {
	temporaries.Lock()
	defer temporaries.Unlock()
	remove(path)
}

// RemoveTemporaries removes them all, and allows no more. Call it before exiting.
func RemoveTemporaries() {
	temporaries.Lock()
	defer temporaries.Unlock()
	temporaries.ending = true
	for path := range temporaries.open {
		remove(path)
	}
}

// remove ignores failures: the file may have been closed and renamed already.
func remove(path string) {
	if file, tracked := temporaries.open[path]; tracked {
		_ = file.Close()
		_ = os.RemoveAll(path)
		delete(temporaries.open, path)
	}
}
