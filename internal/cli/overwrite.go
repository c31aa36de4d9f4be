package cli

import (
	"fmt"
	"io/fs"
	"os"

	"relkit/internal/base/files"
	"relkit/internal/study"
)

// target is a file to write, with the flag that names it.
type target struct{ flag, path string }

// checkTargets refuses a run in which an output would replace an input, or another
// output. args holds the FILE, if there is one.
func checkTargets(env Environment, args []string, source study.Provenance, targets ...target) error {
	if len(args) > 0 && args[0] != "-" {
		source = source.With(args[0]) // A project names its data, but not itself.
	}
	for i, t := range targets {
		info, _ := os.Stat(t.path)
		switch {
		case source.Includes(t.path), isRedirected(env.Stdin, info):
			return fmt.Errorf("%s is an input file, and writing would destroy it: give %s another name", t.path, t.flag)
		case isRedirected(env.Stdout, info), isRedirected(env.Stderr, info):
			return fmt.Errorf("%s also takes what the command prints, which would be lost: give %s another name", t.path, t.flag)
		}
		for _, earlier := range targets[:i] {
			if files.Same(earlier.path, t.path) {
				return fmt.Errorf("%s and %s both name %s, and one would replace the other: give each its own file", earlier.flag, t.flag, t.path)
			}
		}
	}
	return nil
}

// isRedirected reports whether a standard stream is the file, which may be nil.
func isRedirected(stream any, file fs.FileInfo) bool {
	f, ok := stream.(*os.File)
	if !ok || file == nil {
		return false
	}
	info, err := f.Stat()
	return err == nil && files.SameFile(info, file)
}
