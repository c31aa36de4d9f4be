//go:build !windows

package files

import (
	"net/url"

	"fyne.io/fyne/v2"
)

// launch opens a file in the program that the system has for it.
func launch(path string) error {
	return fyne.CurrentApp().OpenURL(&url.URL{Scheme: "file", Path: path})
}
