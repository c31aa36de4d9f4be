//go:build !windows

package files

import "os"

// Open opens a file for reading, also while another program has it open.
func Open(path string) (*os.File, error) { return os.Open(path) }
