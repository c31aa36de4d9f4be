package study

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"

	"relkit/importers"
	"relkit/internal/base/files"
)

// Open starts a study from a data file.
func Open(ctx context.Context, path string, progress func(done float64)) (Study, error) {
	source := Provenance{Name: filepath.Base(path), Path: absolute(path)}
	hashing, stop := context.WithCancel(ctx)
	defer stop()
	hash := make(chan string, 1)
	if info, err := os.Stat(path); err == nil && !files.IsStream(info) {
		source.Modified = info.ModTime().UTC()
		go func() { hash <- hashFile(hashing, path) }()
	} else {
		hash <- ""
	}
	book, err := importers.Open(ctx, path, importers.OpenOptions{Progress: progress})
	if err != nil {
		return Study{}, err
	}
	source.SHA256 = <-hash
	return Study{Provenance: source, Book: book}, nil
}

func absolute(path string) string {
	if full, err := filepath.Abs(path); err == nil {
		return full
	}
	return path
}

// With returns the source with a further file that the study has read.
func (s Provenance) With(path string) Provenance {
	path = absolute(path)
	if !slices.Contains(s.Others, path) {
		s.Others = append(slices.Clone(s.Others), path)
	}
	return s
}

// WithFile returns the study with a FileField set from a file.
func (s Study) WithFile(ctx context.Context, f *Field, path string, progress func(done float64)) (Study, error) {
	book, err := importers.Open(ctx, path, importers.OpenOptions{Progress: progress})
	if err == nil {
		s.Provenance, err = s.Provenance.With(path), f.File(&s.Settings, book)
	}
	return s, err
}

// WithTable returns the study with the first sheet that has rows of a further file in its book, and the name that it has there.
// Without a name of its own, it takes that of its file.
func (s Study) WithTable(ctx context.Context, path, name string, progress func(done float64)) (Study, string, error) {
	book, err := importers.Open(ctx, path, importers.OpenOptions{Progress: progress})
	if err != nil {
		return s, "", err
	}
	sheets := book.Sheets()
	sheet := sheets[max(slices.IndexFunc(sheets, func(sheet *importers.Sheet) bool { return sheet.Rows() > 1 }), 0)]
	if name == "" {
		name = filepath.Base(path)
		if len(sheets) > 1 {
			name += ", " + sheet.Name()
		}
		// Files of one name may come from several folders.
		if s.Book.Sheet(name) != nil && !s.Provenance.Includes(path) {
			name = filepath.Join(filepath.Base(filepath.Dir(absolute(path))), name)
		}
	}
	s.Provenance, s.Book = s.Provenance.With(path), s.Book.WithSheet(sheet.WithName(name))
	return s, name, nil
}

// Includes reports whether a path leads to one of the files that were read.
func (s Provenance) Includes(path string) bool {
	return slices.ContainsFunc(append([]string{s.Path}, s.Others...), func(read string) bool {
		if read == "" || !files.MayLookAt(read, absolute(path)) {
			return false
		}
		_, err := os.Stat(read)
		return err == nil && files.Same(read, path)
	})
}

// hashFile returns a file's SHA-256, or nothing if it cannot be read to the end.
func hashFile(ctx context.Context, path string) string {
	f, err := files.Open(path)
	if err != nil {
		return ""
	}
	defer f.Close()
	hash := sha256.New()
	for err == nil && ctx.Err() == nil {
		_, err = io.CopyN(hash, f, 1<<22)
	}
	if !errors.Is(err, io.EOF) {
		return ""
	}
	return hex.EncodeToString(hash.Sum(nil))
}

// Read starts a study from a stream, such as standard input.
func Read(ctx context.Context, name string, r io.Reader, progress func(done float64)) (Study, error) {
	hash := sha256.New()
	book, err := importers.DecodeStream(ctx, io.TeeReader(r, hash), importers.OpenOptions{Progress: progress})
	if err != nil {
		return Study{}, err
	}
	return Study{Provenance: Provenance{Name: name, SHA256: hex.EncodeToString(hash.Sum(nil))}, Book: book}, nil
}

// Decode starts a study from the content of a file, or from pasted cells.
func Decode(ctx context.Context, name string, data []byte, progress func(done float64)) (Study, error) {
	book, err := importers.Decode(ctx, data, importers.OpenOptions{Progress: progress})
	if err != nil {
		return Study{}, err
	}
	hash := sha256.Sum256(data)
	return Study{Provenance: Provenance{Name: name, SHA256: hex.EncodeToString(hash[:])}, Book: book}, nil
}
