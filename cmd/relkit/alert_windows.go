package main

import "golang.org/x/sys/windows"

// alert shows a message box, since a windowed program has no console.
func alert(message string) {
	text, _ := windows.UTF16PtrFromString(message)
	_, _ = windows.MessageBox(0, text, windows.StringToUTF16Ptr("relkit"), windows.MB_ICONERROR)
}
