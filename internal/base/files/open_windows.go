package files

import (
	"os"
	"syscall"
)

// Open opens a file for reading, also while another program has it open. Excel
// holds a workbook in OneDrive with the right to delete it, which os.Open does
// not share.
func Open(path string) (*os.File, error) {
	f, err := os.Open(path)
	if !IsBusy(err) {
		return f, err
	}
	name, failure := syscall.UTF16PtrFromString(path)
	if failure != nil {
		return nil, err
	}
	const shareAll = syscall.FILE_SHARE_READ | syscall.FILE_SHARE_WRITE | syscall.FILE_SHARE_DELETE
	handle, failure := syscall.CreateFile(name, syscall.GENERIC_READ, shareAll, nil, syscall.OPEN_EXISTING, syscall.FILE_ATTRIBUTE_NORMAL, 0)
	if failure != nil {
		return nil, err
	}
	return os.NewFile(uintptr(handle), path), nil
}
