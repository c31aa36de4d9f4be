package files

import (
	"os"
	"path/filepath"
	"syscall"
	"testing"

	"relkit/internal/base/check"
)

func TestAFileHeldWithTheRightToDeleteItOpens(t *testing.T) {
	const deleteAccess = 0x10000
	path := filepath.Join(t.TempDir(), "Müller.xlsx")
	check.NoError(t, os.WriteFile(path, []byte("cells"), 0o644))
	name, err := syscall.UTF16PtrFromString(path)
	check.NoError(t, err)
	held, err := syscall.CreateFile(name, syscall.GENERIC_READ|syscall.GENERIC_WRITE|deleteAccess, syscall.FILE_SHARE_READ, nil,
		syscall.OPEN_EXISTING, 0, 0)
	check.NoError(t, err)
	defer func() { check.NoError(t, syscall.CloseHandle(held)) }()
	if _, err := os.ReadFile(path); !IsBusy(err) {
		t.Fatalf("the file is not held: %v", err)
	}
	content, err := Read(path)
	check.NoError(t, err)
	check.Contains(t, string(content), "cells")
}
