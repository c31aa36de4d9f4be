package project

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"relkit/internal/base/files"
	"relkit/internal/study"
)

// headSize is enough of a file to tell whether it is a project.
const headSize = 64

// IsFile reports a project file, by its start or by its extension. A stream is never looked into.
func IsFile(path string) bool {
	if info, err := os.Stat(path); err != nil || files.IsStream(info) {
		return false
	}
	f, err := files.Open(path)
	if err != nil {
		return false
	}
	defer f.Close()
	head, _ := bufio.NewReader(f).Peek(headSize)
	return Is(head) || strings.EqualFold(filepath.Ext(path), Extension)
}

// Open returns the study in a project file, or starts one from any other file.
func Open(ctx context.Context, path string, progress func(done float64)) (study.Study, error) {
	if !IsFile(path) {
		return study.Open(ctx, path, progress)
	}
	return readAll(files.Read(path))
}

// OpenStream is Open for a stream, such as standard input.
func OpenStream(ctx context.Context, name string, stream io.Reader, progress func(done float64)) (study.Study, error) {
	r := bufio.NewReader(stream)
	if head, _ := r.Peek(headSize); !Is(head) {
		return study.Read(ctx, name, r, progress)
	}
	return readAll(io.ReadAll(r))
}

func readAll(data []byte, err error) (study.Study, error) {
	if err != nil {
		return study.Study{}, fmt.Errorf("the project cannot be read: %w", err)
	}
	return Read(data)
}
